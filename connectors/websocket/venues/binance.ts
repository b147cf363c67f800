import { isRecord } from "../../../src/market/json-message.js";
import { addLooseTick } from "../../../src/market/tick-codec.js";
import { HOUR_MS } from "../../../src/market/time.js";
import { objectReader, type Venue } from "./venue.js";

/** Binance does not answer a message of over 4,088 bytes. This leaves room for the rest of one. */
const MAX_STREAM_LIST_BYTES = 4000;
/** It hangs up at more than five messages a second, pings and pongs included. */
const REQUEST_GAP_MS = 500;
/** It ends a connection after 24 hours. This leaves time to try again. */
const RENEW_AFTER_MS = 23.5 * HOUR_MS;

export const binance: Venue = { url: () => "wss://stream.binance.com:9443/stream", start: starter("trade") };

/** USD-margined futures, whose trades and quotes have an address each. */
export const binanceFutures: Venue = {
  url: (prices) => `wss://fstream.binance.com/${prices === "trades" ? "market" : "public"}/stream`,
  start: starter("aggTrade"),
};

function starter(tradeStream: string): Venue["start"] {
  return (line, { symbols, prices }) => {
    const stream = prices === "trades" ? tradeStream : "bookTicker";
    const requests = requestsFor(symbols.map((symbol) => `${symbol.toLowerCase()}@${stream}`));
    line.send(requests[0]);
    for (let i = 1; i < requests.length; i++) line.sendLater(requests[i], i * REQUEST_GAP_MS);
    line.renew(RENEW_AFTER_MS);
    let unconfirmed = requests.length;
    // Frames name a symbol in capitals, however it was asked for.
    const spellings = new Map<unknown, string>(symbols.map((symbol) => [symbol.toUpperCase(), symbol]));
    return objectReader((message, batch) => {
      const error = isRecord(message.error) ? message.error : message;
      if (error.msg !== undefined) return line.refuse(error.code, error.msg);
      if (message.result === null && --unconfirmed === 0) return line.accept();
      const data = isRecord(message.data) ? message.data : message;
      if (data.e === "serverShutdown") return line.renew();
      const symbol = spellings.get(data.s) ?? data.s;
      // `a` is an aggregate trade's id and a quote's ask. A spot quote has neither a type nor a time.
      if (prices === "trades") {
        const id = data.e === "trade" ? data.t : data.a;
        if ((data.e === "trade" || data.e === "aggTrade") && line.isNew(symbol, id))
          addLooseTick(batch, { symbol, time: data.T, price: data.p, id }, data);
      } else if (
        (data.e === "bookTicker" || (data.e === undefined && data.u !== undefined)) &&
        line.isNew(symbol, data.u)
      )
        addLooseTick(batch, { symbol, time: data.T ?? line.arrivedMs, bid: data.b, ask: data.a }, data);
    });
  };
}

function requestsFor(streams: readonly string[]): object[] {
  const longestBytes = Math.max(...streams.map((stream) => Buffer.byteLength(`"${stream}",`)));
  const each = Math.max(1, Math.floor(MAX_STREAM_LIST_BYTES / longestBytes));
  return Array.from({ length: Math.ceil(streams.length / each) }, (_, i) => ({
    method: "SUBSCRIBE",
    params: streams.slice(i * each, (i + 1) * each),
    id: i + 1,
  }));
}
