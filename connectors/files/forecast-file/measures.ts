import { plainHeading } from "../table/headings.js";
import { MEASURE_WORDS, NOT_A_FORECAST } from "../vendors/forecast-headings.js";

/** A column of VaR or ES, by its heading. */
export interface Measure {
  readonly column: number;
  /** The confidence that it names. */
  readonly level: number | undefined;
  /** The 1 of "var1" may as well count days or models. */
  readonly isLevelSure: boolean;
  /** Its other words, such as the name of a model. */
  readonly model: string;
}

const HORIZON = /(\d+) ?(?:days?|d)(?![a-z])/;
const NUMBER = /(\d*[.,]?\d+) ?(%|pct)?/;

export function measuresIn(header: readonly string[], name: keyof typeof MEASURE_WORDS): Measure[] {
  return header.flatMap((heading, column) => {
    // The word may be run together with others, as in "NormalVaR99".
    const text = heading
      .replace(/(?<=[a-z]{2})(?=VaR|ES)|(?<=VaR)(?=[A-Z])/g, " ")
      .toLowerCase()
      // R writes the name "alpha(1%)" as "alpha.1..", and "VaR 99" as "VaR.99".
      .replace(/\.([\d.]*\d)\.\.$/, "($1%)")
      .replace(/(?<=[a-z])\./g, " ")
      .replace(/(\d)_(\d)(?!\d* ?d)/, "$1.$2")
      .replace(/[_-]/g, " ");
    const isOther = name === "var" && MEASURE_WORDS.es.test(text);
    if (isOther || !MEASURE_WORDS[name].test(text) || NOT_A_FORECAST.test(text)) return [];
    const rest = text.replace(MEASURE_WORDS[name], " ");
    const days = HORIZON.exec(rest)?.[1];
    const [number, digits, percent] = NUMBER.exec(rest.replace(HORIZON, " ")) ?? [""];
    const level = digits === undefined ? undefined : levelOf(digits, percent !== undefined);
    const words = rest.replace(HORIZON, " ").replace(level === undefined ? "" : number, " ");
    const model = plainHeading(words.replace(/[([].*[)\]]|%|pct/g, "")) + (days ?? "");
    const isLevelSure = level !== undefined && (percent !== undefined || /^(?:0|9\d)|[.,]/.test(digits));
    return [{ column, level, isLevelSure, model }];
  });
}

/** The confidence for 99, 995, 0.99, and for tail probabilities such as 1, 025 and 0.01. */
export function levelOf(digits: string, isPercent: boolean): number | undefined {
  const number = Number(digits.replace(",", "."));
  const isBare = /^\d+$/.test(digits) && !isPercent;
  const share = [
    isBare && /^(?:0|9\d)/.test(digits) ? Number(`0.${digits.replace(/^0(?=9|0[15]$)/, "")}`) : undefined,
    number < 1 && !isPercent ? number : undefined,
  ].find((given) => given !== undefined);
  const level = Math.max(share ?? number / 100, 1 - (share ?? number / 100));
  return level >= 0.8 && level < 1 ? Number(level.toFixed(10)) : undefined;
}

export const isSameLevel = (a: number | undefined, b: number | undefined): boolean =>
  a !== undefined && b !== undefined && Math.abs(a - b) < 1e-9;
