export interface FetchedRecord {
  readonly offset: string;
  readonly batchContext: { readonly producerId: string; readonly inTransaction: boolean };
  isControlRecord: boolean;
}

export interface AbortedTransaction {
  readonly producerId: string;
  readonly firstOffset: string;
}

/**
 * Marks the records of aborted transactions as control records, which kafkajs steps over. Its own filter lets some
 * through: it takes the list to be sorted by first offset, and any key of four zero bytes to be an abort marker.
 */
export function hideAborted(records: readonly FetchedRecord[], aborted: readonly AbortedTransaction[]): void {
  if (aborted.length === 0) return;
  const upcoming = aborted
    .map(({ producerId, firstOffset }) => ({ producerId, firstOffset: BigInt(firstOffset) }))
    .sort((a, b) => Number(a.firstOffset - b.firstOffset));
  const aborting = new Set<string>();
  let next = 0;
  for (const record of records) {
    while (next < upcoming.length && upcoming[next].firstOffset <= BigInt(record.offset))
      aborting.add(upcoming[next++].producerId);
    const { producerId, inTransaction } = record.batchContext;
    if (record.isControlRecord) aborting.delete(producerId);
    else if (inTransaction && aborting.has(producerId)) record.isControlRecord = true;
  }
}
