import type { BacktestSettings } from "../backtest/settings.js";
import type { Aliases } from "../instruments/aliases.js";
import type { InstrumentDefinition } from "../instruments/catalogue.js";
import type { CurveDefinition } from "../instruments/rates/curve-definition.js";
import type { OptionTreatment } from "../instruments/treatments.js";
import type { LimitDefinition } from "../limits/limit.js";
import type { Session } from "../market/hours/session.js";
import type { BookDefinition } from "../portfolio/book.js";
import type { MethodSettings } from "../risk/method.js";
import type { MethodName } from "../risk/methods.js";
import type { StressDefinition } from "../risk/stress.js";

/** Everything that decides a figure, as plain data with the defaults filled in. It holds no secret, and is journalled. */
export interface Definition {
  readonly barMs: number;
  readonly staleAfterMs: number;
  readonly escalateAfterMs: number;
  readonly currency: string;
  readonly session: Session;
  readonly instruments: readonly InstrumentDefinition[];
  /** By name, and absent if there are none. */
  readonly curves?: readonly CurveDefinition[];
  /** Absent if there are none. */
  readonly aliases?: Aliases;
  /** By name. */
  readonly models: readonly ModelDefinition[];
  readonly officialModel: string;
  readonly confidences: readonly number[];
  readonly horizons: readonly Horizon[];
  readonly portfolios: readonly BookDefinition[];
  /** By id. */
  readonly limits: readonly LimitDefinition[];
  readonly stress: readonly StressDefinition[];
  readonly backtest: BacktestSettings;
  /** Whether the last bars of a history are backtested, besides warming the models. */
  readonly backtestsHistory?: boolean;
  /** The least share of the market's price by which a fill's is doubted. Absent for the default. */
  readonly offMarketFill?: number;
}

export interface ModelDefinition {
  readonly name: string;
  readonly method: MethodName;
  readonly methodSettings: MethodSettings;
  readonly window: number;
  readonly refitEvery: number;
  readonly refitDelay: number;
  readonly seasonality: boolean;
  readonly optionTreatment: OptionTreatment | undefined;
  /** Undefined for every symbol held. */
  readonly universe: readonly string[] | undefined;
}

export interface Horizon {
  /** As the config spells it. */
  readonly label: string;
  /** Where there are `days`, those of a market that never shuts. */
  readonly bars: number | "close";
  /** Trading days, by each book's own hours. Absent on daily bars. */
  readonly days?: number;
}
