/**
 * Runs a row beside its peer, turn by turn, and gives the ratio of their median times.
 *
 * Each file in `rows/` exports a `row`, which is `{ target, prepare({ quick }) }`. `prepare` resolves to a trial, with:
 * - `warmUps` and `rounds`: how many turns are thrown away, and how many count;
 * - `ours(turn)`: does the work once, and resolves to `{ ms, answer }`;
 * - `peers`: such functions by name, of which the one with the least median sets the ratio;
 * - `check(ours, theirs)`: throws unless the answers agree, which is asked on every turn;
 * - `close()`, if it holds anything.
 */
export async function measure(trial) {
  const ourTimes = [];
  const peerTimes = new Map(Object.keys(trial.peers).map((peer) => [peer, []]));
  for (let turn = 0; turn < trial.warmUps + trial.rounds; turn++) {
    const ours = await trial.ours(turn);
    ourTimes.push(ours.ms);
    for (const [peer, times] of peerTimes) {
      const theirs = await trial.peers[peer](turn);
      trial.check(ours.answer, theirs.answer);
      times.push(theirs.ms);
    }
  }
  const typical = (times) => median(times.slice(trial.warmUps));
  const oursMs = typical(ourTimes);
  const [[peer, peerMs]] = [...peerTimes].map(([key, times]) => [key, typical(times)]).sort((a, b) => a[1] - b[1]);
  return { ratio: peerMs / oursMs, oursMs, peerMs, peer };
}

/** In CPU time of all the process's threads, so that collecting garbage counts and waiting for a core does not. */
export function timed(work) {
  const start = process.cpuUsage();
  const answer = work();
  const { user, system } = process.cpuUsage(start);
  return { ms: (user + system) / 1000, answer };
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
