import { addLooseTick } from "../../../src/market/tick-codec.js";
import { HEARTBEAT_TIMEOUT_MS, objectReader, type Venue } from "./venue.js";

/** Coinbase Exchange. A trade comes as both `match` and `ticker`, so only one of the two is ever read. */
export const coinbase: Venue = {
  url: () => "wss://ws-feed.exchange.coinbase.com",
  reconnectAfterMs: HEARTBEAT_TIMEOUT_MS,
  start(line, { symbols, prices }) {
    const channels = [prices === "trades" ? "matches" : "ticker", "heartbeat"];
    line.send({ type: "subscribe", product_ids: symbols, channels });
    // Like `last_match`, a product's first ticker repeats a trade from before the subscription.
    const awaitingFirstTicker = new Set<unknown>(symbols);
    return objectReader((message, batch) => {
      const { type, product_id: symbol, time } = message;
      if (type === "error") line.refuse(message.message, message.reason);
      else if (type === "subscriptions") line.accept();
      else if (type === "match" && prices === "trades")
        addLooseTick(batch, { symbol, time, price: message.price, id: message.trade_id }, message);
      else if (type === "ticker" && prices === "quotes" && !awaitingFirstTicker.delete(symbol))
        addLooseTick(batch, { symbol, time, bid: message.best_bid, ask: message.best_ask }, message);
    });
  },
};
