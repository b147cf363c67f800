import { plainHeading } from "../table/headings.js";
import {
  BOND_NAME,
  CASH_CLASS,
  CASH_WORDS,
  CURRENCY_CODES,
  MONEY_FUND_NAME,
  MONEY_FUND_TICKER,
  MONEY_MARKET_CLASS,
  PENDING,
  PLAIN_FUND_NAME,
  WORDS_BESIDE_CASH,
} from "../vendors/cash-words.js";
import type { Entry } from "./entries.js";

export type CashKind = "cash" | "money market" | "pending";

const CORE = new Set(CASH_WORDS.split(/\s+/));
const PAIR = /^[A-Z]{3}[./-]?([A-Z]{3})(?:=X)?$/;
const BESIDE = new Set(WORDS_BESIDE_CASH.split(/\s+/));

/** "Cash & Cash Investments" and "US DOLLAR", but not "Cash Converters" or "Dollar General". */
function saysCash(text: string): boolean {
  const words = (text.match(/[\p{L}\p{N}]+/gu) ?? []).map(plainHeading);
  const isKnown = (word: string): boolean =>
    CORE.has(word) || BESIDE.has(word) || CURRENCY_CODES.has(word.toUpperCase());
  return words.some((word) => CORE.has(word)) && words.every(isKnown);
}

/** CASH is a bank's ticker, and USD a fund's. */
export function mayBeCash(symbol: string): boolean {
  return symbol.toUpperCase() === "CASH" || CURRENCY_CODES.has(symbol);
}

/** A unit is worth 1. Funds round the units of a large balance to a whole number. */
function isAtPar({ quantity, price, value }: Entry): boolean {
  if (price !== undefined) return price === 1;
  return quantity !== undefined && value !== undefined && Math.abs(value - quantity) < (quantity >= 1000 ? 1 : 0.011);
}

const isUnpriced = ({ price, value }: Entry): boolean => price === undefined && value === undefined;
const hasOnlyPar = ({ price = 1 }: Entry): boolean => price === 1;
const isMoneyOnly = (entry: Entry): boolean =>
  entry.quantity === undefined && entry.amount !== undefined && hasOnlyPar(entry);
const isUndescribed = ({ description, symbol }: Entry): boolean => description === "" || description === symbol;
const isLabel = (symbol: string): boolean => !/^[A-Za-z]+(?:[./=-][A-Z]+)?$/.test(symbol) || symbol === "Cash";

function namesFund({ description, symbol }: Entry): boolean {
  const hasTicker = /^[A-Z.]{1,6}$/.test(symbol);
  const isOfFund = (name: string): boolean => name.includes(" ") && MONEY_FUND_NAME.test(name) && !BOND_NAME.test(name);
  return [description, symbol].some((name) => isOfFund(name) && (!hasTicker || PLAIN_FUND_NAME.test(name)));
}

/** A class of "Cash" may be the kind of account, or a broker's word for a pair of currencies. */
function isClassedAsCash(entry: Entry): boolean {
  const { assetClass, symbol, description } = entry;
  if (!CASH_CLASS.test(assetClass) || PAIR.test(symbol)) return false;
  return symbol === "" || mayBeCash(symbol) || isAtPar(entry) || isMoneyOnly(entry) || /\bcash\b/i.test(description);
}

/** The first that fits. A ticker alone never makes cash of a row that has units. */
const RULES: readonly (readonly [CashKind, (entry: Entry) => boolean])[] = [
  ["pending", ({ symbol, description }) => PENDING.test(symbol || description)],
  ["money market", ({ assetClass }) => MONEY_MARKET_CLASS.test(assetClass)],
  ["cash", ({ symbol }) => isLabel(symbol) && saysCash(symbol)],
  ["cash", (entry) => entry.quantity === undefined && /^cash\b/i.test(entry.symbol) && hasOnlyPar(entry)],
  ["cash", ({ symbol, description }) => (symbol === "" || mayBeCash(symbol)) && saysCash(description)],
  ["cash", (entry) => mayBeCash(entry.symbol) && (isMoneyOnly(entry) || (isAtPar(entry) && isUndescribed(entry)))],
  ["money market", (entry) => MONEY_FUND_TICKER.test(entry.symbol) && (isMoneyOnly(entry) || isAtPar(entry))],
  ["money market", (entry) => namesFund(entry) && isAtPar(entry)],
  ["money market", (entry) => /money market/i.test(entry.description) && (isMoneyOnly(entry) || isUnpriced(entry))],
  ["cash", (entry) => saysCash(entry.description) && (isMoneyOnly(entry) || isAtPar(entry))],
  ["cash", ({ isFlaggedAsCash }) => isFlaggedAsCash],
  ["cash", isClassedAsCash],
];

function isCurrencyHeld({ symbol, description, assetClass, quantity }: Entry): boolean {
  const isCurrency = CURRENCY_CODES.has(symbol) || CURRENCY_CODES.has(PAIR.exec(symbol)?.[1] ?? "") || saysCash(symbol);
  return quantity !== undefined && isCurrency && !/cash/i.test(`${symbol} ${description} ${assetClass}`);
}

/** Where most holdings are currencies, they are what the book is at risk from. */
export function isCurrencyBook(entries: readonly Entry[]): boolean {
  const currencies = entries.filter(isCurrencyHeld).length;
  return currencies > 1 && 2 * currencies > entries.filter(({ quantity }) => quantity !== undefined).length;
}

export function cashKindOf(entry: Entry, isOfCurrencies: boolean): CashKind | undefined {
  return isOfCurrencies && isCurrencyHeld(entry) ? undefined : RULES.find(([, fits]) => fits(entry))?.[0];
}
