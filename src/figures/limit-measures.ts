import type { Definition } from "../definition/definition.js";
import { catalogueOf } from "../definition/market-setup.js";
import type { SensitivityName } from "../instruments/sensitivities/names.js";
import type { Contributor } from "../limits/alert.js";
import type { LimitDefinition } from "../limits/limit.js";
import type { Book } from "../portfolio/book.js";
import { type Holdings, valuationOf } from "../portfolio/holdings.js";
import { Budget } from "../risk/budget.js";
import { type StressDefinition, stressedGain } from "../risk/stress.js";
import type { Figure } from "./figure.js";
import { lapseOf } from "./lapses.js";
import type { Models } from "./models.js";
import { sizeOf } from "./sensitivity-limits.js";
import { type FigureStatus, judge, withDoubtedJump, withMissedFills, withOutage } from "./status.js";
import type { StressTests } from "./stress-tests.js";

export interface Measurement extends FigureStatus {
  /** Undefined while unknown. */
  readonly value: number | undefined;
  /** The value by symbol, worked out only when asked for. */
  parts(): Contributor[];
  /** Where the value is the largest of several, which. */
  readonly place?: string;
}

type Amount = Pick<Measurement, "value" | "parts" | "place">;

const UNKNOWN: Amount = { value: undefined, parts: () => [] };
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
      case "gross":
      case "net":
      case "concentration":
        return this.exposure(limit.measure, holdings);
      default:
        return this.sensitivity(limit.measure, limit, holdings);
    }
  }

  /** @param isBetweenBars Only then does the state of the feeds count, which a bar's own judgement must not depend on. */
  asJudged(measurement: Measurement, book: Book, holdings: Holdings, isBetweenBars: boolean): Measurement {
    const lapse = isBetweenBars ? lapseOf(this.models.allLapses, book, () => holdings) : undefined;
    const confirmed = withMissedFills(measurement, book.unconfirmedBy(holdings !== book.holdings));
    const jump = this.models.doubtedJumpOf(() => holdings);
    return withOutage(withDoubtedJump(confirmed, jump), lapse);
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
    const { evidence, tails, bands, horizonRisk } = figure;
    const parts = (): Contributor[] =>
      horizonRisk
        ? new Budget(horizonRisk.losses, holdings, level)
            .byPosition()
            .map((part) => ({ symbol: part.symbol, amount: measure === "es" ? part.es : part.var }))
        : [];
    const tail = tails?.[level];
    const measured = (value: number | undefined, omission: string | undefined = evidence.omission): Measurement => ({
      ...judge({ ...evidence, omission }, confidence),
      value,
      parts,
    });
    if (!tail || measure !== "varHigh") return measured(measure === "es" ? tail?.mean : tail?.quantile);
    if (bands) return measured(bands[level].high);
    if (tail.quantile === 0 && tail.mean === 0) return measured(tail.quantile);
    // The bound is at least VaR, which as an incomplete figure can raise the limit's level but never clear it.
    return measured(tail.quantile, evidence.omission ?? "VaR has no band, so VaR itself stands in");
  }

  private dayLoss(book: Book, holdings: Holdings): Measurement {
    const { dayPnl } = book;
    if (dayPnl !== undefined) return this.ofPrices(holdings, () => ({ value: -dayPnl, parts: () => dayLosses(book) }));
    const omission =
      "today an instrument's terms were changed, a fill could not be valued, or the last close or some fills were missed";
    return this.ofPrices(holdings, () => UNKNOWN, omission);
  }

  private exposure(measure: "gross" | "net" | "concentration", holdings: Holdings): Measurement {
    return this.ofPrices(holdings, ({ gross, net }) => {
      const amountOf = (exposure: number): number =>
        measure === "net" ? exposure * Math.sign(net) : Math.abs(exposure) / (measure === "gross" ? 1 : gross || 1);
      // Instruments with the same underlying are one concentration.
      const parts = (): Contributor[] =>
        totalsBySymbol(
          holdings.map(({ contract, quantity }) => [
            measure === "concentration" ? contract.underlying : contract.symbol,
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

  private sensitivity(name: SensitivityName, limit: LimitDefinition, holdings: Holdings): Measurement {
    const { omission, ...size } = sizeOf(holdings, name, limit, catalogueOf(this.definition));
    return this.ofPrices(holdings, () => size, omission);
  }

  private stressLoss(scenarios: readonly StressDefinition[], holdings: Holdings): Measurement {
    const results = scenarios.map((scenario) => ({ scenario, ...this.stress.run(scenario, holdings) }));
    const unknown = results.find(({ pnl }) => pnl === undefined);
    const [worst] = results.filter(({ pnl }) => pnl !== undefined).sort((a, b) => (a.pnl ?? 0) - (b.pnl ?? 0));
    const measure = (): Amount => {
      const moves = worst && this.stress.movesOf(worst.scenario, holdings);
      const parts = (): Contributor[] =>
        moves
          ? holdings.map((holding) => ({
              symbol: holding.contract.symbol,
              amount: -stressedGain(holding, moves, this.stress.timeMs),
            }))
          : [];
      return { value: worst?.pnl === undefined ? undefined : -worst.pnl, parts };
    };
    const omission = unknown && `the official model does not yet cover the symbols of scenario ${unknown.name}`;
    return this.ofPrices(holdings, measure, omission ?? results.find((result) => result.omission)?.omission);
  }

  private ofPrices(
    holdings: Holdings,
    measure: (valuation: { gross: number; net: number }) => Amount,
    omission?: string,
  ): Measurement {
    const valuation = valuationOf(holdings);
    return {
      ...judge({ prices: this.models.pricesOf(holdings), omission }),
      ...(valuation ? measure(valuation) : UNKNOWN),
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
