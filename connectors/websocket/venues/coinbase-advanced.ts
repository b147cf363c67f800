import { isRecord } from "../../../src/market/json-message.js";
import { addLooseTick } from "../../../src/market/tick-codec.js";
import { HEARTBEAT_TIMEOUT_MS, objectReader, recordsIn, type Venue } from "./venue.js";

/** Coinbase Advanced Trade. Events of type `snapshot` are from before the subscription. */
export const coinbaseAdvanced: Venue = {
  url: () => "wss://advanced-trade-ws.coinbase.com",
  reconnectAfterMs: HEARTBEAT_TIMEOUT_MS,
  start(line, { symbols, prices }) {
    const channel = prices === "trades" ? "market_trades" : "ticker";
    line.send({ type: "subscribe", channel, product_ids: symbols });
    line.send({ type: "subscribe", channel: "heartbeats" });
    return objectReader((message, batch) => {
      if (message.type === "error") return line.refuse(message.message);
      if (message.channel !== channel && message.channel !== "subscriptions") return;
      for (const event of recordsIn(message.events, batch)) {
        if (isRecord(event.subscriptions) && channel in event.subscriptions) line.accept();
        if (event.type !== "update") continue;
        if (prices === "trades") {
          // They come newest first, and of two ticks with the same time the later arrival sets the price.
          for (const trade of recordsIn(event.trades, batch).toReversed()) {
            const { product_id: symbol, time, price, trade_id: id } = trade;
            addLooseTick(batch, { symbol, time, price, id }, trade);
          }
        } else {
          for (const ticker of recordsIn(event.tickers, batch)) {
            const { product_id: symbol, best_bid: bid, best_ask: ask } = ticker;
            addLooseTick(batch, { symbol, time: message.timestamp, bid, ask }, ticker);
          }
        }
      }
    });
  },
};
