import type { Definition } from "../definition/definition.js";
import { catalogueOf } from "../definition/market-setup.js";
import type { Catalogue, InstrumentDefinition } from "../instruments/catalogue.js";
import { termsIn } from "../instruments/terms.js";
import { symbolsOf } from "../portfolio/book.js";
import { listed } from "../wording.js";
import type { Refuse } from "./define.js";
import { historyFaults } from "./history-checks.js";
import type { Config } from "./schema.js";

export function checkInstruments(config: Config, definition: Definition, refuse: Refuse): void {
  const catalogue = catalogueOf(definition);
  for (const instrument of definition.instruments) {
    const { symbol } = instrument;
    const kinds = termsIn(config.instruments[symbol] ?? {}).map(({ kind }) => kind);
    const faults = [
      ...quotingFaults(instrument),
      ...(kinds.length > 1 ? [`give either ${kinds.join(" or ")}`] : []),
      ...productFaults(instrument, catalogue),
      ...exchangeRateFaults(instrument, catalogue),
      ...historyFaults(instrument, catalogue, definition),
    ];
    for (const fault of faults) refuse(["instruments", symbol], fault);
  }
}

export function checkWeights(definition: Definition, refuse: Refuse): void {
  const catalogue = catalogueOf(definition);
  for (const { name, composition } of definition.portfolios) {
    if (composition.kind === "units") continue;
    const unfit = symbolsOf(composition).filter(
      (symbol) =>
        !isPlainPrice(symbol, catalogue) ||
        (composition.kind !== "weights" && catalogue.definitionOf(symbol).exchangeRate),
    );
    if (unfit.length > 0)
      refuse(
        ["portfolios", name],
        `cannot set a weight for ${listed(unfit)}: hold options and differences, and in an optimised book foreign instruments, as positions`,
      );
  }
}

export function checkShocks(definition: Definition, refuse: Refuse): void {
  const catalogue = catalogueOf(definition);
  for (const { name, shocks } of definition.stress) {
    for (const [symbol, move] of shocks) {
      const { isOutright, noun } = catalogue.productOf(symbol);
      const path = ["stress", name, "shocks", symbol];
      if (!isOutright) refuse(path, `is ${noun}: shock its underlying`);
      else if (move <= -1 && !catalogue.definitionOf(symbol).differences)
        refuse(path, "is a return as a decimal: write a fall of 20% as -0.2");
    }
  }
}

function quotingFaults({ differences, inverted, actions }: InstrumentDefinition): string[] {
  const faults: string[] = [];
  if (differences && inverted) faults.push("cannot be both inverted and in differences");
  if (differences && actions.some(({ ratio }) => ratio !== 1))
    faults.push("a price in differences cannot split: give adjusted prices instead");
  return faults;
}

function productFaults(instrument: InstrumentDefinition, catalogue: Catalogue): string[] {
  const { symbol, differences, inverted, session, actions } = instrument;
  const product = catalogue.productOf(symbol);
  const faults: string[] = [];
  if (!product.isOutright && (differences || inverted || session || actions.length > 0))
    faults.push(`${product.noun} follows its underlying: set session, splits and the like there`);
  const derived = product.factors.map((factor) => catalogue.productOf(factor)).find(({ isOutright }) => !isOutright);
  if (derived) faults.push(`the underlying cannot itself be ${derived.noun}`);
  return [...faults, ...(product.faults?.((factor) => catalogue.moveKindOf(factor)) ?? [])];
}

function exchangeRateFaults({ exchangeRate }: InstrumentDefinition, catalogue: Catalogue): string[] {
  if (!exchangeRate || isPlainPrice(exchangeRate.symbol, catalogue)) return [];
  return [`its exchange rate ${exchangeRate.symbol} must be a plain price`];
}

/** Quoted under its own symbol, and always above zero. */
function isPlainPrice(symbol: string, catalogue: Catalogue): boolean {
  return catalogue.productOf(symbol).isOutright && !catalogue.definitionOf(symbol).differences;
}
