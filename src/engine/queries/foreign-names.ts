import type { Estimate } from "../../risk/estimates.js";
import type { EngineParts } from "../parts.js";
import { currentHoldings } from "./portfolios.js";

const WORD_CHARACTER = /[\p{L}\p{N}]/u;

/** One fit serves every book in a market. This keeps the other books, and the symbols only they hold, out of its report. */
export class ForeignNames {
  private readonly own: ReadonlySet<string>;
  private readonly symbols: readonly string[];
  private readonly all: ReadonlySet<string>;

  /** @param among The books that may be shown. */
  constructor(parts: EngineParts, among: ReadonlySet<string>) {
    const holdingsOf = currentHoldings(parts);
    const held = [...among].flatMap((name) => holdingsOf(parts.books.named(name)));
    const factors = held.flatMap(({ contract }) => [...contract.factors, ...contract.quotes]);
    this.own = new Set([...among, ...factors.map(({ symbol }) => symbol)]);
    this.symbols = [...parts.market.state.riskFactors.keys()].filter((symbol) => !this.own.has(symbol));
    const books = parts.books.all.map(({ name }) => name).filter((name) => !among.has(name));
    this.all = new Set([...this.symbols, ...books]);
  }

  /**
   * A line is `SUBJECT: what happened`, or has no subject. Those about a foreign subject go without a trace. One about
   * a part that all share is `withheld` if it mentions a foreign name, as it may still concern the reader.
   */
  sift(lines: readonly string[]): { readonly shown: string[]; readonly withheld: number } {
    const relevant = lines.filter((line) => {
      const subjects = [...line.matchAll(/: /g)].map(({ index }) => line.slice(0, index));
      return !subjects.some((subject) => this.all.has(subject));
    });
    const isOwn = (line: string): boolean => this.own.has(line.split(": ")[0]);
    const shown = relevant.filter((line) => isOwn(line) || !mentionsAny(line, [...this.all]));
    return { shown, withheld: relevant.length - shown.length };
  }

  /** A symbol's row may hold its terms with each of the others. */
  trim(estimate: Estimate): Estimate {
    const values = Object.entries(estimate.values).filter(([name]) => !mentionsAny(name, this.symbols));
    return { ...estimate, values: Object.fromEntries(values) };
  }
}

function mentionsAny(text: string, names: readonly string[]): boolean {
  return names.some((name) => {
    for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + 1))
      if (!WORD_CHARACTER.test(text.charAt(at - 1) + text.charAt(at + name.length))) return true;
    return false;
  });
}
