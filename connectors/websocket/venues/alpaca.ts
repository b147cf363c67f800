import { addLooseTick } from "../../../src/market/tick-codec.js";
import { recordsIn, type Venue } from "./venue.js";

/**
 * Sale conditions whose price is not the market's at the time: average and derived prices, special settlement,
 * contingent trades, reports out of sequence, and official opens and closes. Alpaca's own minute bars leave them out.
 * They leave out odd lots too, which are kept here because they trade at the market.
 */
const NOT_AT_MARKET: ReadonlySet<unknown> = new Set("CGHMNPQRUVWZ479");

/** Alpaca market data. The default address is the free feed of US stocks, from IEX alone. */
export const alpaca: Venue = {
  url: () => "wss://stream.data.alpaca.markets/v2/iex",
  start(line, { symbols, prices, auth }) {
    line.send({ action: "auth", ...auth });
    return (message, batch) => {
      for (const item of recordsIn(message, batch)) {
        const { T: type, S: symbol, t: time } = item;
        if (type === "error") line.refuse(item.code, item.msg);
        else if (type === "success" && item.msg === "authenticated")
          line.send({ action: "subscribe", [prices]: symbols });
        else if (type === "subscription") line.accept();
        else if (type === "t" && prices === "trades" && isAtMarket(item))
          addLooseTick(batch, { symbol, time, price: item.p, id: tradeId(item) }, item);
        else if (type === "q" && prices === "quotes")
          addLooseTick(batch, { symbol, time, bid: item.bp, ask: item.ap }, item);
      }
    };
  },
};

/** `B` is an average price on tapes A and B, and an ordinary bunched trade on Nasdaq's tape C. */
function isAtMarket({ c: conditions, z: tape }: Record<string, unknown>): boolean {
  if (!Array.isArray(conditions)) return true;
  return !conditions.some((code) => NOT_AT_MARKET.has(code) || (code === "B" && tape !== "C"));
}

/** Each exchange numbers its own trades. */
function tradeId({ x: exchange, i: id }: Record<string, unknown>): string | undefined {
  return typeof id === "number" ? `${typeof exchange === "string" ? exchange : ""}:${id}` : undefined;
}
