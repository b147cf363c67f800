import { addLooseTick } from "../../../src/market/tick-codec.js";
import { HEARTBEAT_TIMEOUT_MS, objectReader, recordsIn, type Venue } from "./venue.js";

/** Kraken spot, version 2, which answers a subscription symbol by symbol. */
export const kraken: Venue = {
  url: () => "wss://ws.kraken.com/v2",
  reconnectAfterMs: HEARTBEAT_TIMEOUT_MS,
  start(line, { symbols, prices }) {
    const topic = prices === "trades" ? { channel: "trade" } : { channel: "ticker", event_trigger: "bbo" };
    line.send({ method: "subscribe", params: { ...topic, symbol: symbols, snapshot: false } });
    let unconfirmed = symbols.length;
    return objectReader((message, batch) => {
      if (message.success === false) return line.refuse(message.error);
      if (message.method === "subscribe" && --unconfirmed === 0) return line.accept();
      if (message.channel !== topic.channel || message.type !== "update") return;
      for (const item of recordsIn(message.data, batch)) {
        const { symbol, timestamp: time, price, trade_id: id, bid, ask } = item;
        const tick =
          prices === "trades" ? { symbol, time, price, id } : { symbol, time: time ?? line.arrivedMs, bid, ask };
        addLooseTick(batch, tick, item);
      }
    });
  },
};
