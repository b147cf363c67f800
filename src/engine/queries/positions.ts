import { type FigureStatus, judge } from "../../figures/status.js";
import { SENSITIVITY_UNITS, type SensitivityName } from "../../instruments/sensitivities/names.js";
import type { Slope } from "../../instruments/sensitivities/of-unit.js";
import { formatTime } from "../../market/time.js";
import { remembered } from "../../math/remembered.js";
import type { Book } from "../../portfolio/book.js";
import { compareText, type Holding, type Holdings, type Valuation, valuationOf } from "../../portfolio/holdings.js";
import { byUnderlying, type Sensitivities, sensitivitiesOf, totalOf } from "../../portfolio/sensitivities.js";
import type { EngineParts } from "../parts.js";
import { currentHoldings } from "./portfolios.js";
import type { ServedStatus } from "./served-status.js";

interface InUnits {
  /** The quantity of the underlying, as it is traded, that has the same delta. */
  readonly deltaUnits?: number;
}

export interface PositionReport extends FigureStatus {
  readonly symbol: string;
  readonly underlying: string;
  /** Zero for one that was closed today, and still has a part in the day's profit. */
  readonly quantity: number;
  readonly expired?: true;
  /** Of one unit, in its own currency and before its multiplier. */
  readonly price?: number;
  readonly value?: number;
  readonly dayPnl?: number;
  readonly sensitivities: Sensitivities & InUnits;
}

export interface UnderlyingReport extends Pick<Sensitivities, "delta" | "gamma" | "vega">, InUnits {
  readonly underlying: string;
}

export interface PositionsReport extends FigureStatus, Partial<Valuation> {
  readonly portfolio: string;
  /** The end of the bar whose prices it is at. */
  readonly time?: string;
  /** Whether it counts fills that no bar has yet taken. The day's profit never does. */
  readonly provisional: boolean;
  readonly notes?: readonly string[];
  readonly currency: string;
  readonly units: Readonly<Record<SensitivityName, string>>;
  readonly dayPnl?: number;
  readonly sensitivities: Sensitivities;
  readonly underlyings: readonly UnderlyingReport[];
  readonly positions: readonly PositionReport[];
}

export function positionsReport(parts: EngineParts, portfolio: string, served: ServedStatus): PositionsReport {
  const { books, contracts, definition, market, models } = parts;
  const book = books.named(portfolio);
  const holdings = currentHoldings(parts)(book);
  const valuation = valuationOf(holdings);
  const gains = dayGainsOf(book);
  const statusOf = (part: Holdings): FigureStatus =>
    served.of(judge({ prices: models.pricesOf(part) }), book, holdings, part);
  const unitDeltas = new Map<string, number>();
  const inUnits = (part: Holdings, symbol: string): number | undefined => {
    const ofUnit = remembered(unitDeltas, symbol, () => {
      const contract = contracts.peek(symbol);
      return totalOf([{ contract, quantity: 1 / contract.splitFactor }], "delta") ?? 0;
    });
    const delta = totalOf(part, "delta", isOn(symbol));
    return delta === undefined || ofUnit === 0 ? undefined : delta / ofUnit;
  };
  const reportOf = (holding: Holding): PositionReport => {
    const { contract, quantity } = holding;
    const { symbol, underlying } = contract;
    const part = quantity === 0 ? [] : [holding];
    const value = valuationOf(part)?.value;
    const prices = byUnderlying(part);
    return {
      symbol,
      underlying,
      quantity: quantity * contract.splitFactor,
      ...statusOf(part),
      ...(contract.isExpired && { expired: true }),
      price: contract.quotedPrice,
      value,
      dayPnl: gains && value !== undefined ? (gains.get(symbol) ?? 0) : undefined,
      sensitivities: {
        ...sensitivitiesOf(part),
        deltaUnits: prices.length === 1 ? inUnits(part, prices[0][0]) : undefined,
      },
    };
  };
  const held = new Set(holdings.map(({ contract }) => contract.symbol));
  const closed = [...(gains ?? [])].flatMap(([symbol, gain]) =>
    gain === 0 || held.has(symbol) ? [] : [{ contract: contracts.peek(symbol), quantity: 0 }],
  );
  return {
    portfolio,
    time: market.state.span && formatTime(market.state.span.endMs),
    ...statusOf(holdings),
    provisional: holdings !== book.holdings,
    notes: models.caveatsOf(holdings).notes,
    currency: definition.currency,
    units: SENSITIVITY_UNITS,
    ...valuation,
    dayPnl: valuation && book.dayPnl,
    sensitivities: sensitivitiesOf(holdings),
    underlyings: byUnderlying(holdings).map(([underlying, part]) => ({
      underlying,
      delta: totalOf(part, "delta", isOn(underlying)),
      deltaUnits: inUnits(part, underlying),
      gamma: totalOf(part, "gamma", isOn(underlying)),
      vega: totalOf(part, "vega", isOn(underlying)),
    })),
    positions: [...holdings, ...closed].map(reportOf).sort((a, b) => compareText(a.symbol, b.symbol)),
  };
}

function isOn(symbol: string): (slope: Slope) => boolean {
  return ({ underlying }) => underlying === symbol;
}

/** By symbol. Undefined while the day's profit is unknown. */
function dayGainsOf(book: Book): Map<string, number> | undefined {
  if (!book.isDayKnown) return undefined;
  const gains = new Map<string, number>();
  book.forEachDayGain((symbol, gain) => gains.set(symbol, (gains.get(symbol) ?? 0) + gain));
  return gains;
}
