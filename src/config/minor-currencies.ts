/** Units in which exchanges quote prices: the currency that each is a part of, and how many make one of it. */
const MINOR_UNITS: readonly (readonly [currency: string, parts: number, codes: readonly string[]])[] = [
  ["GBP", 100, ["GBX", "GBp", "GBx"]],
  ["ZAR", 100, ["ZAC", "ZAc", "ZAX", "ZAr"]],
  ["ILS", 100, ["ILA", "ILa", "ILX", "ILs"]],
  ["USD", 100, ["USX", "USc", "USd"]],
  ["EUR", 100, ["EUX", "EUc", "EUr"]],
  ["AUD", 100, ["AUX", "AUc", "AUd"]],
  ["CAD", 100, ["CAX", "CAc", "CAd"]],
  ["BWP", 100, ["BWX", "BWp"]],
  ["KWD", 1000, ["KWF", "KWf", "KWd"]],
];

export interface CurrencyUnit {
  readonly currency: string;
  /** How many of the unit make one of the currency. */
  readonly parts: number;
}

const UNITS = new Map<string, CurrencyUnit>(
  MINOR_UNITS.flatMap(([currency, parts, codes]) => codes.map((code) => [code, { currency, parts }] as const)),
);

/** A minor unit's first code, so that GBp is GBX and never GBP. Any other stays as it is. */
export function inCapitals(code: string): string {
  return MINOR_UNITS.find(([, , codes]) => codes.includes(code))?.[2][0] ?? code;
}

export function unitOf(code: string): CurrencyUnit {
  return UNITS.get(code) ?? { currency: code, parts: 1 };
}
