import { useEffect, useRef, useState } from "preact/hooks";
import { messageOf } from "../../../../src/errors.js";
import { type Answers, type Query, queryString } from "./api.js";
import type { Revisions, Stream } from "./stream.js";

export interface Answer<T> {
  /** Undefined until the first comes. It is never the answer to an earlier query. */
  readonly data?: T;
  /** Why the last attempt failed. `data` is then older. */
  readonly fault?: string;
}

/** Well under the shortest bar, or a panel would stay one bar behind the streamed figures beside it. */
const MIN_REST_MS = 400;
const MAX_REST_MS = 15_000;
/** An answer takes the engine's time, so the next is asked for only after this many times as long. */
const REST_PER_WAIT = 10;
/** These are only read off, and a breach must not wait. */
const FREE_OF_CHARGE: readonly (keyof Answers)[] = ["limits", "incidents"];
/** The title of a hidden tab still counts the incidents. Nothing else is read for it. */
const READ_WHILE_HIDDEN: readonly (keyof Answers)[] = ["portfolios", "incidents"];

/** Reads a route, and again whenever one of the revisions that it follows has moved. */
export function useAnswer<Path extends keyof Answers>(
  stream: Stream,
  path: Path,
  query: Query,
  follows: readonly (keyof Revisions)[],
): Answer<Answers[Path]> {
  const address = path + queryString(query);
  const [known, setKnown] = useState<Answer<Answers[Path]> & { address?: string }>({});
  const [, wake] = useState({});
  const last = useRef({ address: "", revision: -1, urgency: -1, isBusy: false });
  const { revisions } = stream;
  const revision = follows.reduce((total, kind) => total + revisions[kind], revisions.snapshot);
  const urgency = revisions.snapshot + stream.actions;

  useEffect(() => {
    const before = last.current;
    const isUrgent = before.address !== address || before.urgency !== urgency;
    if (stream.state !== "live" || (document.hidden && !READ_WHILE_HIDDEN.includes(path))) return;
    if (!isUrgent && (before.isBusy || before.revision === revision)) return;
    const attempt = { address, revision, urgency, isBusy: true };
    const startMs = performance.now();
    const settle = (answer: Answer<Answers[Path]>): void => {
      if (last.current !== attempt) return;
      setKnown((old) => ({ address, data: old.address === address ? old.data : undefined, ...answer }));
      const costMs = FREE_OF_CHARGE.includes(path) ? 0 : performance.now() - startMs;
      const restMs = Math.min(MAX_REST_MS, Math.max(MIN_REST_MS, REST_PER_WAIT * costMs));
      window.setTimeout(() => {
        Object.assign(attempt, { isBusy: false, revision: answer.fault ? -1 : revision });
        wake({});
      }, restMs);
    };
    last.current = attempt;
    stream.api.get(path, query).then(
      (data) => settle({ data }),
      (error: unknown) => settle({ fault: messageOf(error) }),
    );
  });
  return known.address === address ? known : {};
}
