// The shapes of the queries' answers.
export type { Admission } from "../trading/admission.js";
export type { HistoryPoint, Ranking, SeriesBacktest } from "./backtests.js";
export { historyPointOf } from "./backtests.js";
export type { BudgetReport, StressReport } from "./budget.js";
export type { BookCorrection } from "./corrections.js";
export type { BarDeadlines, FollowedMarket } from "./deadlines.js";
export type { BacktestCounts, BookLight } from "./lights.js";
export type { IncidentReport, LimitReport, RemarkReport, TemporaryLimitReport } from "./limits.js";
export { incidentReport } from "./limits.js";
export type { ModelReport } from "./model.js";
export { MAX_REPORTED_SYMBOLS } from "./model.js";
export type { PositionReport, PositionsReport } from "./positions.js";
export type { BookSensitivities } from "./sensitivities.js";
export { TRADE_STATES, type TradeReport } from "./trades.js";
export type { ProposedTrade, WhatIfReport } from "./what-if.js";
