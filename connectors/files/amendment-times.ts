import type { TradeMessage } from "../../src/portfolio/trade-codec.js";
import { type Trade, targetOf } from "../../src/portfolio/trades.js";

/** A file is put in order of time, so a cancel or correction without one takes that of the trade that it refers to. */
export function withTimes(messages: readonly TradeMessage[]): TradeMessage[] {
  const byId = new Map<string | undefined, Trade>();
  for (const { trade } of messages) if (typeof trade !== "string" && !byId.has(trade.id)) byId.set(trade.id, trade);
  const found = new Map<Trade, number | undefined>();
  const timeOf = (trade: Trade): number | undefined => {
    const chain: Trade[] = [];
    let link: Trade | undefined = trade;
    for (; link && link.timeMs === undefined && !found.has(link); link = byId.get(targetOf(link))) {
      found.set(link, undefined);
      chain.push(link);
    }
    const timeMs = link && (link.timeMs ?? found.get(link));
    for (const untimed of chain) found.set(untimed, timeMs);
    return timeMs;
  };
  return messages.map((message) => {
    const { trade } = message;
    if (typeof trade === "string" || trade.timeMs !== undefined) return message;
    const [timeMs, target] = [timeOf(trade), targetOf(trade)];
    if (timeMs !== undefined) return { ...message, trade: { ...trade, timeMs } };
    const cause = target === undefined ? "time is missing" : `the file does not say when ${target} was traded`;
    return { ...message, trade: cause };
  });
}
