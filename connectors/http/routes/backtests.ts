import { z } from "zod";
import { backtestReports } from "../../../src/engine/reports/figures.js";
import { API, type Route, route } from "../route.js";
import { checkSeries, seriesQuery } from "../series-query.js";
import { seriesKey } from "../shapes.js";

const backtest = z.object({
  ...seriesKey,
  observations: z.int(),
  violations: z.int(),
  unscored: z.int(),
  expectedViolations: z.number(),
  tests: z.object({ kupiec: z.object({ statistic: z.number(), pValue: z.number() }).optional() }),
});

export const BACKTEST_ROUTES: readonly Route[] = [
  route({
    name: "getBacktests",
    method: "GET",
    path: `${API}/backtests`,
    summary: "The running backtest of each series",
    access: ["read"],
    kind: "computation",
    query: seriesQuery,
    response: z.object({ backtests: z.array(backtest) }),
    answer: ({ monitor, query }) =>
      monitor.ask((engine) => {
        checkSeries(engine, query);
        return { backtests: backtestReports(engine, query) };
      }),
  }),
];
