import { isRecord } from "../../../src/market/json-message.js";
import { addLooseTick } from "../../../src/market/tick-codec.js";
import { HEARTBEAT_TIMEOUT_MS, objectReader, recordsIn, type Venue } from "./venue.js";

/** Kraken spot, version 1. Data is `[channel id, payload, channel name, pair]`; trades have no id, tickers no time. */
export const krakenV1: Venue = {
  url: () => "wss://ws.kraken.com",
  reconnectAfterMs: HEARTBEAT_TIMEOUT_MS,
  start(line, { symbols, prices }) {
    const name = prices === "trades" ? "trade" : "ticker";
    line.send({ event: "subscribe", pair: symbols, subscription: { name } });
    let unconfirmed = symbols.length;
    return objectReader((message, batch) => {
      if (message.errorMessage !== undefined) return line.refuse(message.errorMessage);
      if (message.status === "subscribed" && --unconfirmed === 0) return line.accept();
      if (!Array.isArray(message) || message[2] !== name) return;
      const [, payload, , symbol] = message as unknown[];
      if (prices === "trades") {
        for (const trade of recordsIn(payload, batch))
          addLooseTick(batch, { symbol, price: trade[0], time: trade[2] }, [symbol, trade]);
      } else {
        for (const { b, a } of recordsIn([payload], batch))
          addLooseTick(batch, { symbol, time: line.arrivedMs, bid: priceOf(b), ask: priceOf(a) }, message);
      }
    });
  },
};

function priceOf(level: unknown): unknown {
  return isRecord(level) ? level[0] : undefined;
}
