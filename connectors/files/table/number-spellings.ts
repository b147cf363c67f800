import { readNumber } from "../../../src/market/json-message.js";
import type { Cell } from "./rows.js";

export const DECIMAL_MARKS = [".", ","] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

const MAX_NUMBER_LENGTH = 64;
const CODES = "USD|EUR|GBP|GBX|GBp|JPY|CHF|CAD|AUD|NZD|CNY|HKD|SGD|INR|KRW|SEK|NOK|DKK|PLN|CZK|HUF|BRL|MXN|ZAR|zł|kr";
const CURRENCY = new RegExp(`(?:US|CA|AU|NZ|HK|[ACRS])?\\p{Sc}|${CODES}`, "u");

/** Groups are of three digits, or of two in India. A leading group never starts with 0. */
const SPELLINGS: Readonly<Record<DecimalMark, RegExp>> = {
  ".": /^(?:\d*|[1-9]\d{0,2}(?:[, '’]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?(?:e[+-]?\d+)?$/i,
  ",": /^(?:\d*|[1-9]\d{0,2}(?:[. '’]\d{3})+)(?:,\d*)?(?:e[+-]?\d+)?$/i,
};

/** Reads thousands separators, a currency, and a minus sign written before, after or as brackets. */
export function parseNumber(cell: Cell, mark: DecimalMark): number | undefined {
  if (typeof cell === "number") return readNumber(cell);
  if (cell.length > MAX_NUMBER_LENGTH) return undefined;
  const plain =
    mark === "." || !cell.includes(".") ? readNumber(mark === "." ? cell : cell.replace(",", ".")) : undefined;
  if (plain !== undefined || !/\p{Nd}/u.test(cell)) return plain;
  const signed = cell.normalize("NFKC").replace(CURRENCY, "").replace(/[−–]/, "-").trim();
  const negative = /^\((.*)\)$|^-(.*)$|^(.*)-$/.exec(signed);
  const digits = (negative ? (negative[1] ?? negative[2] ?? negative[3]) : signed.replace(/^\+/, "")).trim();
  if (!SPELLINGS[mark].test(digits)) return undefined;
  const ungrouped = digits.replace(mark === "." ? /[, '’]/g : /[. '’]/g, "");
  return readNumber((negative ? "-" : "") + ungrouped.replace(",", "."));
}

export function isNumeric(cell: Cell): boolean {
  return (parseNumber(cell, ".") ?? parseNumber(cell, ",")) !== undefined;
}

export function namesCurrency(cell: Cell): boolean {
  return typeof cell === "string" && CURRENCY.test(cell);
}
