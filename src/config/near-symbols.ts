import { distance } from "fastest-levenshtein";
import { remembered } from "../math/remembered.js";

/** In shorter symbols, one letter's difference is no sign of a slip. */
const SHORTEST_MISSPELT = 4;

/** Finds the first of the symbols that differs from a given one only in case, or by one letter. */
export function nearSymbols(symbols: readonly string[]): (given: string) => string | undefined {
  // Two words that are one edit apart are equal once each has lost at most one letter.
  const places = new Map<string, number[]>();
  for (const [place, symbol] of symbols.entries())
    for (const key of shortenings(symbol.toUpperCase())) remembered(places, key, () => []).push(place);
  return (given) => {
    const [upper, most] = [given.toUpperCase(), given.length < SHORTEST_MISSPELT ? 0 : 1];
    const near = shortenings(upper)
      .flatMap((key) => places.get(key) ?? [])
      .filter((place) => distance(upper, symbols[place].toUpperCase()) <= most);
    return near.length > 0 ? symbols[Math.min(...near)] : undefined;
  };
}

function shortenings(word: string): string[] {
  return [word, ...word.split("").map((_, i) => word.slice(0, i) + word.slice(i + 1))];
}
