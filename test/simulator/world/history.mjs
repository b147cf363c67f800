import { acknowledged, TickBatch } from "./product.mjs";

/** The `history` of a config: each bar's closes, up to the first start or, if it is refreshed, up to now. */
export function historyOf({ ledger, desk }) {
  const { timeline } = ledger;
  const end = desk.isHistoryRefreshed ? Math.floor(timeline.at(Date.now())) : 0;
  const batch = new TickBatch(true);
  for (let bar = timeline.first; bar < end; bar++) {
    for (const [symbol, prices] of ledger.prices) {
      const tick = prices.closingTick(bar);
      if (tick?.bar === bar && prices.isQuotedIn(bar)) batch.addTrade(symbol, tick.timeMs, prices.quoteOf(tick));
    }
  }
  const source = "history";
  const play = async (emit) => {
    await emit({ kind: "connected", source, partitions: [0] });
    await emit({ kind: "batch", source, partition: 0, batch, backlog: true });
    await emit({ kind: "ended", source, partition: 0 });
  };
  return { name: source, open: (signal) => acknowledged(play, signal) };
}
