import type { BacktestReport, BacktestSummary } from "../../../../src/backtest/running-backtest.js";
import type { Role } from "../../../../src/config/server.js";
import type { AuditRecord, SeriesKey } from "../../../../src/engine/events.js";
import type {
  BookLight,
  BudgetReport,
  HistoryPoint,
  IncidentReport,
  LimitReport,
  ModelReport,
  PositionsReport,
  Ranking,
  StressReport,
  TemporaryLimitReport,
  TradeReport,
} from "../../../../src/engine/queries/reports.js";
import type { Overview } from "../../../http/routes/portfolios.js";

/** What each route that the console reads answers with. */
export interface Answers {
  me: { name?: string; roles: Role[] };
  portfolios: Overview;
  limits: { limits: LimitReport[]; temporary: TemporaryLimitReport[] };
  incidents: { incidents: IncidentReport[] };
  trades: { trades: TradeReport[]; count: number; next?: number; completeSince?: string };
  "traffic-lights": { lights: BookLight[] };
  history: { outcomes: HistoryPoint[] };
  contributions: BudgetReport;
  positions: PositionsReport;
  stress: StressReport;
  backtests: { backtests: (SeriesKey & BacktestSummary & Partial<BacktestReport>)[]; rankings: Ranking[] };
  model: ModelReport;
  audit: { records: (AuditRecord & { number: number })[] };
}

export type Query = Readonly<Record<string, string | number | boolean | undefined>>;

const PATIENCE_MS = 20_000;

export class Refused extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export function queryString(query: Query): string {
  const given = Object.entries(query).flatMap(([name, value]) => (value === undefined ? [] : [[name, String(value)]]));
  return given.length > 0 ? `?${new URLSearchParams(given)}` : "";
}

/** The monitor that served the page. */
export class Api {
  constructor(private readonly token: string | undefined) {}

  async get<Path extends keyof Answers>(path: Path, query: Query = {}): Promise<Answers[Path]> {
    return (await this.send(path + queryString(query))).json();
  }

  async post<Answer>(path: string, body: object): Promise<Answer> {
    return (await this.send(path, JSON.stringify(body))).json();
  }

  /** A link could not carry the token. */
  async download(path: string, name: string): Promise<void> {
    const href = URL.createObjectURL(await (await this.send(path)).blob());
    Object.assign(document.createElement("a"), { href, download: name }).click();
    window.setTimeout(() => URL.revokeObjectURL(href), PATIENCE_MS);
  }

  stream(): WebSocket {
    const address = new URL("api/v1/stream", location.href).href.replace(/^http/, "ws");
    return new WebSocket(address, ["tailwatch", ...(this.token ? [`bearer.${this.token}`] : [])]);
  }

  private async send(path: string, body?: string): Promise<Response> {
    const response = await fetch(`api/v1/${path}`, {
      method: body ? "POST" : "GET",
      headers: {
        ...(this.token && { authorization: `Bearer ${this.token}` }),
        ...(body && { "content-type": "application/json" }),
      },
      body,
      signal: AbortSignal.timeout(PATIENCE_MS),
    }).catch(() => {
      throw new Error(`The monitor did not answer${body ? ", so check whether this took effect" : ""}`);
    });
    if (response.ok) return response;
    const failure: { error?: { message: string } } = await response.json().catch(() => ({}));
    throw new Refused(response.status, failure.error?.message ?? `The answer had status ${response.status}`);
  }
}
