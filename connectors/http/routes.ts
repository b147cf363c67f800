import type { Route } from "./route.js";
import { AUDIT_ROUTES } from "./routes/audit.js";
import { BACKTEST_ROUTES } from "./routes/backtests.js";
import { CONSOLE_ROUTES } from "./routes/console.js";
import { FILL_ROUTES } from "./routes/fills.js";
import { INCIDENT_ROUTES } from "./routes/incidents.js";
import { LIMIT_ROUTES } from "./routes/limits.js";
import { MODEL_ROUTES } from "./routes/models.js";
import { PORTFOLIO_ROUTES } from "./routes/portfolios.js";
import { POSITION_ROUTES } from "./routes/positions.js";
import { RISK_ROUTES } from "./routes/risk.js";
import { SERVICE_ROUTES } from "./routes/service.js";
import { STREAM_ROUTES } from "./routes/stream.js";
import { TRADE_ROUTES } from "./routes/trades.js";
import { WHAT_IF_ROUTES } from "./routes/what-if.js";

/** The table that routing, validation, roles, rates and the OpenAPI document are all made from. */
export const ROUTES: readonly Route[] = [
  ...CONSOLE_ROUTES,
  ...SERVICE_ROUTES,
  ...RISK_ROUTES,
  ...PORTFOLIO_ROUTES,
  ...POSITION_ROUTES,
  ...BACKTEST_ROUTES,
  ...MODEL_ROUTES,
  ...INCIDENT_ROUTES,
  ...LIMIT_ROUTES,
  ...AUDIT_ROUTES,
  ...FILL_ROUTES,
  ...TRADE_ROUTES,
  ...WHAT_IF_ROUTES,
  ...STREAM_ROUTES,
];
