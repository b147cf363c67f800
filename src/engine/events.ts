import type { Status } from "../figures/status.js";
import type { Alert } from "../limits/alert.js";
import type { Rejection } from "../market/ticks.js";

export interface Stamp {
  /** The bar's end, in ISO 8601 and UTC. */
  readonly time: string;
  /** The bar's trading date. */
  readonly date: string;
}

export interface SeriesKey {
  readonly portfolio: string;
  readonly model: string;
  readonly confidence: number;
  readonly horizon: string;
}

/** VaR and ES are losses in the books' currency. An unknown figure is absent. */
export interface RiskEvent extends Stamp, SeriesKey {
  readonly type: "risk";
  readonly id: string;
  readonly status: Status;
  /** Why the status is not `ok`. */
  readonly reason?: string;
  /** What the figures leave out by the config's own choice, such as vega under a constant volatility. */
  readonly notes?: readonly string[];
  readonly value?: number;
  readonly var?: number;
  readonly es?: number;
  readonly varLow?: number;
  readonly varHigh?: number;
  readonly esLow?: number;
  readonly esHigh?: number;
  /** The actual profit on the trading day, with fills. */
  readonly dayPnl?: number;
  /** For a parent: the VaR of its parts taken one by one, less its own. */
  readonly diversification?: number;
  /** Under a method that learns from outcomes: what VaR and ES have been multiplied by for a lasting bias. */
  readonly correction?: number;
  /** It follows a fill or an outage between two bars, and so depends on when those happened to arrive. */
  readonly provisional?: true;
}

/** What became of a forecast. `pnl` is hypothetical: that of the positions held at `forecastTime`. */
export interface OutcomeEvent extends Stamp, SeriesKey {
  readonly type: "outcome";
  readonly id: string;
  readonly forecastTime: string;
  /** Of the forecast. */
  readonly status: Status;
  readonly pnl: number;
  readonly var: number;
  readonly es: number;
  readonly violation: boolean;
}

export interface AlertEvent extends Stamp, Alert {
  readonly type: "alert";
  readonly id: string;
}

export type MonitorEvent = RiskEvent | OutcomeEvent | AlertEvent;

/** A line of the audit trail. */
export interface AuditRecord {
  /** On the wall clock. */
  readonly at: string;
  readonly actor: string;
  readonly action: string;
  /** The id of the incident or limit. */
  readonly subject: string;
  readonly detail: string;
  /** The book that it is about. A line without one is the firm's, and no token with `portfolios` reads it. */
  readonly portfolio?: string;
}

/** What one input gave. */
export interface Output {
  readonly events: MonitorEvent[];
  readonly audit: AuditRecord[];
  /** For the log. */
  readonly notes: string[];
  /** The quotes of a bar that passed the screens and still could not be used. */
  readonly rejections?: readonly Rejection[];
}
