import { plainHeading } from "../table/headings.js";
import { BROKERS, type Broker, TRADE_HEADINGS } from "../vendors/trade-headings.js";

const withoutUnit = (heading: string): string => heading.replace(/\s?(?:\([^()]*\)|\p{Sc})$/u, "");

/** The columns that brokers head so, the likeliest first. */
export function headed(header: readonly string[], name: keyof typeof TRADE_HEADINGS): number[] {
  const forms = header.map((heading) => [plainHeading(heading), plainHeading(withoutUnit(heading))]);
  const spellings = TRADE_HEADINGS[name].split(/\s+/);
  // "Currency (Total)" is not that of the price.
  const tried = name === "priceCurrency" ? 1 : 2;
  return spellings.flatMap((spelling) => [...forms.keys()].filter((i) => forms[i].slice(0, tried).includes(spelling)));
}

export function brokerOf(header: readonly string[]): Broker | undefined {
  const plain = header.map(plainHeading);
  return BROKERS.find(({ marks }) => marks.split(" ").every((mark) => plain.includes(mark)));
}
