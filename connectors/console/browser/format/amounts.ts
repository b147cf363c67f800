import type { MeasureName } from "../../../../src/limits/limit.js";

/** An unknown figure is never shown as zero. */
export const UNKNOWN = "–";

type Format = (value: number | undefined) => string;

function formatOf(options: Intl.NumberFormatOptions): Format {
  const format = new Intl.NumberFormat("en-US", { signDisplay: "negative", ...options });
  return (value) => (value === undefined ? UNKNOWN : format.format(value).replace(/^-/, "−"));
}

const decimals = (digits: number): Intl.NumberFormatOptions => ({
  minimumFractionDigits: digits,
  maximumFractionDigits: digits,
});

export const count = formatOf(decimals(0));
export const oneDecimal = formatOf(decimals(1));
export const twoDecimals = formatOf(decimals(2));
export const threeDecimals = formatOf(decimals(3));
export const quantity = formatOf({ maximumFractionDigits: 6 });
/** Every digit, for what was booked: a rounded price would hide a mistake, or make one in a correction. */
export const exact = formatOf({ maximumSignificantDigits: 21 });
/** A price or a quantity that was worked out, without the noise of binary fractions. */
export const computed = formatOf({ maximumSignificantDigits: 12 });
export const difference = formatOf({ maximumSignificantDigits: 12, signDisplay: "exceptZero" });
export const price = formatOf({ maximumSignificantDigits: 7 });
export const wholePercent = formatOf({ style: "percent" });
export const percent = formatOf({ style: "percent", ...decimals(2) });
export const finePercent = formatOf({ style: "percent", minimumSignificantDigits: 3, maximumSignificantDigits: 3 });
export const confidenceLevel = formatOf({ style: "percent", maximumFractionDigits: 4 });
export const compact = formatOf({ notation: "compact", maximumSignificantDigits: 4 });

const significant = formatOf({ maximumSignificantDigits: 4 });
const scientific = formatOf({ notation: "scientific", maximumSignificantDigits: 4 });

/** In whole units, with cents below a hundred and more digits below one, where forecasts may be returns. */
export const money: Format = (value) => {
  const size = Math.abs(value ?? 0);
  return (size === 0 || size >= 100 ? count : size >= 1 ? twoDecimals : significant)(value);
};

export const profit: Format = (value) => (value !== undefined && value > 0 ? `+${money(value)}` : money(value));

export const estimate: Format = (value) => (value && Math.abs(value) < 1e-3 ? scientific : significant)(value);

export const pValue: Format = (value) => (value !== undefined && value < 0.001 ? "< 0.001" : threeDecimals(value));

export function formatOfMeasure(measure: MeasureName | undefined): Format {
  return measure === "concentration" ? percent : money;
}

export function counted(amount: number, noun: string): string {
  return `${count(amount)} ${noun}${amount === 1 ? "" : "s"}`;
}

const EXPONENTS: Readonly<Record<string, number>> = { "": 0, k: 3, m: 6, bn: 9, "%": -2 };

/** Reads `1,500`, `-2.5k` or `25%`. A comma anywhere but between thousands might be a decimal mark, and is refused. */
export function parseAmount(text: string): number | undefined {
  const match = /^([+-]?(?:[1-9]\d{0,2}(?:,\d{3})+|\d+|(?=\.))(?:\.\d+)?) ?(k|m|bn|%|)$/.exec(
    text.trim().toLowerCase().replace("−", "-"),
  );
  return match ? Number(`${match[1].replaceAll(",", "")}e${EXPONENTS[match[2]]}`) : undefined;
}
