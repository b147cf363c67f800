/** Makes a `write` out of one request for each part of a batch. Its retry goes on from the part that failed. */
export function resumingWrite<T, Part>(
  partsOf: (records: readonly T[]) => readonly Part[],
  send: (part: Part) => Promise<void>,
): (records: readonly T[]) => Promise<void> {
  let sentCount = 0;
  return async (records) => {
    for (const part of partsOf(records).slice(sentCount)) {
      await send(part);
      sentCount++;
    }
    sentCount = 0;
  };
}
