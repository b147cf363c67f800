import type { Admission } from "../../../src/engine/queries/reports.js";
import { isRecord } from "../../../src/market/json-message.js";
import { readTrade } from "../../../src/portfolio/trade-codec.js";
import { noSuchBook, type Rights } from "./rights.js";

/** The messages that name a book beyond the rights, whether or not they could be read as trades. */
export function trespasses(messages: readonly unknown[], rights: Rights): Admission["refused"] {
  return messages.flatMap((message, index) => {
    const portfolio = bookOf(message);
    return portfolio === undefined || rights.has(portfolio) ? [] : [{ index, refusal: noSuchBook(portfolio) }];
  });
}

/** The book that the text of a refused trade names. Only JSON says so for certain. */
export function bookOfRaw(raw: string): string | undefined {
  try {
    return bookOf(JSON.parse(raw));
  } catch {
    return undefined;
  }
}

function bookOf(message: unknown): string | undefined {
  const trade = readTrade(message);
  if (typeof trade !== "string") return trade.portfolio;
  return isRecord(message) && typeof message.portfolio === "string" ? message.portfolio : undefined;
}
