import { z } from "zod";
import { name, positiveAmount, symbol, text } from "../config-values.js";

const tag = z.int().min(1);

/** How a desk's execution reports name its books and instruments. */
export const fixSettings = z
  .strictObject({
    /** The book of each account. Null passes over an account that is not monitored. */
    accounts: z.record(text, name.nullable()),
    /** The book of a report that names no account. */
    portfolio: name,
    accountTag: tag,
    /** The PartyRole (452) whose PartyID (448) is the account. */
    partyRole: z.int().min(1),
    /** The tags whose values, joined by spaces, name the instrument. */
    symbolTags: z.array(tag).min(1),
    symbols: z.record(text, symbol),
    /** By symbol, what turns the venue's price into the feed's. */
    priceFactors: z.record(symbol, positiveAmount),
    /** Which of a spread's reports are booked. */
    spreads: z.enum(["legs", "summary"]),
    /** Whether a sender may use an ExecID again on another day. */
    execIds: z.enum(["daily", "unique"]),
    /** The only senders whose reports are booked. */
    senders: z.array(text).min(1),
  })
  .partial()
  .refine(({ accountTag, partyRole }) => accountTag === undefined || partyRole === undefined, {
    path: ["partyRole"],
    error: "cannot go with accountTag; remove one of the two",
  });

export type FixSettings = z.output<typeof fixSettings>;
