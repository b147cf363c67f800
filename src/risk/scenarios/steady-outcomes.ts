// Equally likely outcomes for paths to draw on, laid out so that one more bar changes few of them. A path takes fixed
// places, so outcomes that shifted along on each bar would give a new sample of paths each time.
import { Random } from "../../math/sampling/random.js";

/** `count` evenly spread ranks of one series, whose order in time then no longer matters. */
export function byRank(values: Float64Array, count: number): Float64Array {
  const sorted = values.toSorted();
  return Float64Array.from({ length: count }, (_, k) => sorted[Math.floor(((k + 0.5) * sorted.length) / count)]);
}

/** Only a decay so slow that all slots are about equally likely leaves places free after this many turns of the ring. */
const MAX_TURNS = 20;

/**
 * For each place, a slot of a ring, each `decay` times as likely as the next newer one. Every slot claims the same few
 * random places for as long as it lasts, and the newest claim holds, so a new bar takes a share of 1 − decay of them.
 */
export function slotsByAge(decay: number, length: number, newest: number): Int32Array {
  const slots = new Int32Array(length).fill(-1);
  const randoms: Random[] = [];
  const meanClaims = -length * Math.log(decay);
  for (let age = 0, free = length; free > 0 && age < MAX_TURNS * length; age++) {
    const slot = (newest - (age % length) + length) % length;
    randoms[slot] ??= new Random(slot);
    for (let claims = Math.floor(meanClaims + randoms[slot].uniform()); claims > 0; claims--) {
      const place = randoms[slot].index(length);
      if (slots[place] >= 0) continue;
      slots[place] = slot;
      free--;
    }
  }
  return slots.map((slot, place) => (slot < 0 ? place : slot));
}
