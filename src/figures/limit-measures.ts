import type { Definition } from "../definition/definition.js";
import type { Contributor } from "../limits/alert.js";
import type { LimitDefinition } from "../limits/limit.js";
import type { Book } from "../portfolio/book.js";
import { type Holdings, valuationOf } from "../portfolio/holdings.js";
import { Budget } from "../risk/budget.js";
import { type StressDefinition, stressedGain } from "../risk/stress.js";
import type { Figure, Models } from "./models.js";
import type { FigureStatus } from "./status.js";
import type { StressTests } from "./stress-tests.js";

export interface Measurement extends FigureStatus {
  /** Undefined while unknown. */
  readonly value: number | undefined;
  /** The value by symbol, worked out only when asked for. */
  parts(): Contributor[];
}

const TOP_CONTRIBUTORS = 5;

export function topContributors({ parts }: Measurement): Contributor[] {
  return parts()
    .sort((a, b) => b.amount - a.amount)
    .slice(0, TOP_CONTRIBUTORS);
}

/** Measures what a limit limits, for any holdings. */
export class LimitMeasures {
  constructor(
    private readonly definition: Definition,
    private readonly models: Models,
    private readonly stress: StressTests,
  ) {}

  measure(limit: LimitDefinition, book: Book, holdings: Holdings): Measurement {
    switch (limit.measure) {
      case "var":
      case "es":
      case "varHigh":
        return this.risk(limit, book, holdings);
      case "dayLoss":
        return this.dayLoss(book, holdings);
      case "stressLoss":
        return this.stressLoss(
          limit.scenario === undefined ? this.stress.scenarios : [this.stress.named(limit.scenario)],
          holdings,
        );
      default:
        return this.exposure(limit.measure, holdings);
    }
  }

  /** As `measure`, but never `ok` during an outage, which a bar's own judgement must not depend on. */
  measureNow(limit: LimitDefinition, book: Book, holdings: Holdings): Measurement {
    return this.models.withOutage(this.measure(limit, book, holdings));
  }

  private risk(
    { model, horizon: label, confidence, measure }: LimitDefinition,
    book: Book,
    holdings: Holdings,
  ): Measurement {
    const { horizons, confidences } = this.definition;
    const level = confidences.indexOf(confidence);
    const figure: Figure = this.models.figure(
      this.models.named(model),
      holdings,
      horizons.find((horizon) => horizon.label === label) ?? horizons[0],
      book,
    );
    const { status, reason, tails, bands, horizonRisk } = figure;
    const parts = (): Contributor[] =>
      horizonRisk
        ? new Budget(horizonRisk.losses, holdings, level)
            .byPosition()
            .map((part) => ({ symbol: part.symbol, amount: measure === "es" ? part.es : part.var }))
        : [];
    const value = tails?.[level][measure === "es" ? "mean" : "quantile"];
    if (measure !== "varHigh" || value === undefined) return { status, reason, value, parts };
    if (bands) return { status, reason, value: bands[level].high, parts };
    if (value === 0 && tails?.[level].mean === 0) return { status, reason, value, parts };
    // The bound is at least VaR, which as an incomplete figure can raise the limit's level but never clear it.
    return { status: "incomplete", reason: reason ?? "VaR has no band, so VaR itself stands in", value, parts };
  }

  private dayLoss(book: Book, holdings: Holdings): Measurement {
    const { dayPnl } = book;
    if (dayPnl !== undefined) return this.ofPrices(holdings, () => ({ value: -dayPnl, parts: () => dayLosses(book) }));
    const reason = "today an instrument's terms were changed, or a fill could not be valued";
    return { status: "incomplete", reason, value: undefined, parts: () => [] };
  }

  private exposure(measure: "gross" | "net" | "concentration", holdings: Holdings): Measurement {
    return this.ofPrices(holdings, ({ gross, net }) => {
      const amountOf = (exposure: number): number =>
        measure === "net" ? exposure * Math.sign(net) : Math.abs(exposure) / (measure === "gross" ? 1 : gross || 1);
      // An option and its underlying are one concentration.
      const parts = (): Contributor[] =>
        totalsBySymbol(
          holdings.map(({ contract, quantity }) => [
            measure === "concentration" ? contract.underlying.symbol : contract.symbol,
            quantity * contract.exposure,
          ]),
        ).map(({ symbol, amount }) => ({ symbol, amount: amountOf(amount) }));
      return {
        value:
          measure === "gross"
            ? gross
            : measure === "net"
              ? Math.abs(net)
              : Math.max(0, ...parts().map(({ amount }) => amount)),
        parts,
      };
    });
  }

  private stressLoss(scenarios: readonly StressDefinition[], holdings: Holdings): Measurement {
    const results = scenarios.map((scenario) => ({ scenario, ...this.stress.run(scenario, holdings) }));
    const unknown = results.find(({ pnl }) => pnl === undefined);
    const [worst] = results.filter(({ pnl }) => pnl !== undefined).sort((a, b) => (a.pnl ?? 0) - (b.pnl ?? 0));
    const measurement = this.ofPrices(holdings, () => {
      const moves = worst && this.stress.movesOf(worst.scenario, holdings);
      const parts = (): Contributor[] =>
        moves
          ? holdings.map((holding) => ({
              symbol: holding.contract.symbol,
              amount: -stressedGain(holding, moves, this.stress.timeMs),
            }))
          : [];
      return { value: worst?.pnl === undefined ? undefined : -worst.pnl, parts };
    });
    if (!unknown || measurement.status === "incomplete") return measurement;
    return {
      ...measurement,
      status: "incomplete",
      reason: `the official model does not yet cover the symbols of scenario ${unknown.name}`,
    };
  }

  private ofPrices(
    holdings: Holdings,
    measure: (valuation: { gross: number; net: number }) => Pick<Measurement, "value" | "parts">,
  ): Measurement {
    const valuation = valuationOf(holdings);
    return {
      ...this.models.priceStanding(holdings),
      ...(valuation ? measure(valuation) : { value: undefined, parts: () => [] }),
    };
  }
}

function dayLosses(book: Book): Contributor[] {
  const losses: [string, number][] = [];
  book.forEachDayGain((symbol, gain) => losses.push([symbol, -gain]));
  return totalsBySymbol(losses);
}

function totalsBySymbol(amounts: readonly (readonly [symbol: string, amount: number])[]): Contributor[] {
  const totals = new Map<string, number>();
  for (const [symbol, amount] of amounts) totals.set(symbol, (totals.get(symbol) ?? 0) + amount);
  return [...totals].map(([symbol, amount]) => ({ symbol, amount }));
}
