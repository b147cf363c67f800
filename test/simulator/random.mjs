import { createHash } from "node:crypto";
import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";

/** Each purpose has a stream of its own, so that taking one thing out of a scenario leaves the rest as it was. */
export class Random {
  #generator;

  constructor(seed, purpose) {
    this.#generator = xoroshiro128plus(createHash("sha256").update(`${seed} ${purpose}`).digest().readInt32LE());
  }

  uniform() {
    return uniformFloat64(this.#generator);
  }

  /** To three decimals, as scenarios are for reading. */
  between(low, high) {
    return Number((low + (high - low) * this.uniform()).toFixed(3));
  }

  /** Both ends included. */
  integer(low, high) {
    return low + Math.floor((high - low + 1) * this.uniform());
  }

  chance(probability) {
    return this.uniform() < probability;
  }

  pick(items) {
    return items[this.integer(0, items.length - 1)];
  }

  normal() {
    return Math.sqrt(-2 * Math.log(1 - this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }
}
