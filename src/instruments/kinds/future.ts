import { z } from "zod";
import { text as configText } from "../../config-values.js";
import { text } from "../../schema/scalars.js";
import { expiry, expiryMsOf, storedExpiry } from "../expiry.js";
import type { InstrumentKind } from "../product.js";
import { outright } from "./outright.js";

const config = z.strictObject({ root: configText.max(32), expiry });

/** One contract of a chain. It is worth its own quoted price, and is settled at that when it expires. */
export const future: InstrumentKind<typeof config> = {
  config,
  stored: { root: text, expiry: storedExpiry },
  product(terms, symbol) {
    const plain = outright(symbol);
    return {
      ...plain,
      noun: "a future",
      isMargined: true,
      chain: terms,
      payoffTerms: [terms.expiry],
      pricer: (calendarOf, setting) => ({
        ...plain.pricer(calendarOf, setting),
        expiryMs: expiryMsOf(terms.expiry, calendarOf(symbol)),
      }),
    };
  },
};
