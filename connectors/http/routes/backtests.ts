import { z } from "zod";
import { RESULTS } from "../../../src/backtest/finding.js";
import { TEST_NAMES } from "../../../src/backtest/test-names.js";
import { ZONES } from "../../../src/backtest/var/traffic-light.js";
import { byPortfolio } from "../merge.js";
import { API, type Route, route } from "../route.js";
import { seriesQuery } from "../series-query.js";
import { choiceKey, seriesKey } from "../shapes.js";

const ifKnown = z.number().optional();
const counts = { observations: z.int(), violations: z.int() };

const finding = z.object({
  result: z.enum(RESULTS),
  verdict: z.string(),
  statistic: ifKnown,
  pValue: ifKnown,
  degreesOfFreedom: ifKnown,
});

const side = {
  ...counts,
  expectedViolations: z.number(),
  scores: z.object({ tick: ifKnown, lopez: ifKnown, opportunityCost: ifKnown, fz0: ifKnown }),
  esErrors: z.object({
    me: ifKnown,
    mae: ifKnown,
    mape: ifKnown,
    v1: ifKnown,
    v2: ifKnown,
    v: ifKnown,
    note: z.string().optional(),
  }),
};

const assessment = z.object({
  ...side,
  tests: z.record(z.enum(TEST_NAMES), finding),
  trafficLight: z.object({ zone: z.enum(ZONES).optional(), cumulativeProbability: ifKnown, verdict: z.string() }),
  byTimeOfDay: z.array(z.object({ slot: z.string(), ...counts, pValue: z.number() })),
  short: z.object({ ...side, tests: z.object({ kupiec: finding, mcNeilFrey: finding }) }),
});

const sequential = z.object({ evidence: finding, detector: z.number(), alarms: z.int(), firing: z.boolean() });

const backtest = z.object({
  ...seriesKey,
  ...assessment.shape,
  unscored: z.int(),
  fromHistory: z.int(),
  rolling: assessment.optional(),
  sequential: z.object({ threshold: z.number(), var: sequential, es: sequential, caution: sequential }),
});

const placing = z.object({
  model: z.string(),
  official: z.boolean(),
  rank: z.int().optional(),
  fz0: ifKnown,
  dieboldMariano: finding.optional(),
});

const ranking = z.object({ ...seriesKey, observations: z.int(), models: z.array(placing) }).omit({ model: true });

const outcome = z.object({
  time: z.string(),
  pnl: z.number(),
  var: z.number(),
  es: ifKnown,
  varLow: ifKnown,
  varHigh: ifKnown,
  violation: z.boolean(),
  logWealth: z.number(),
  esLogWealth: ifKnown,
});

const light = z.object({
  portfolio: z.string(),
  ...counts,
  zone: z.enum(ZONES).optional(),
  firing: z.boolean(),
  tooCautious: z.boolean(),
});

export const BACKTEST_ROUTES: readonly Route[] = [
  route({
    name: "getBacktests",
    method: "GET",
    path: `${API}/backtests`,
    summary: "The running backtest of each series, and the ranking of the models",
    access: ["read"],
    kind: "computation",
    query: seriesQuery.extend({ simulate: z.enum(["true", "false"]).optional() }),
    response: z.object({ backtests: z.array(backtest), rankings: z.array(ranking), note: z.string().optional() }),
    answeredBy: "owners",
    merge: (answers) => ({
      backtests: byPortfolio(answers.map(({ backtests }) => backtests)),
      rankings: byPortfolio(answers.map(({ rankings: ofShard }) => ofShard)),
      note: answers.find(({ note }) => note !== undefined)?.note,
    }),
    answer: ({ monitor, query: { simulate, ...filter } }) =>
      monitor.ask((engine) => ({
        ...engine.liveBacktests(filter, simulate === "true"),
        rankings: engine.rankings(filter),
      })),
    // Chosen in the engine, as the effort and the note depend on how many series there are.
    scope: ({ monitor, rights, query: { simulate, ...filter } }) =>
      monitor.ask((engine) => ({
        ...engine.liveBacktests({ ...filter, among: rights.books }, simulate === "true"),
        rankings: engine.rankings({ ...filter, among: rights.books }),
      })),
  }),
  route({
    name: "getHistory",
    method: "GET",
    path: `${API}/history`,
    summary: "The outcomes in the rolling window of one series, oldest first",
    access: ["read"],
    kind: "computation",
    query: seriesQuery.required({ portfolio: true }),
    response: z.object({ ...seriesKey, outcomes: z.array(outcome) }),
    answeredBy: "owners",
    answer: ({ monitor, query: { portfolio, ...choice } }) =>
      monitor.ask((engine) => engine.history(portfolio, choice)),
    scope: "named book",
  }),
  route({
    name: "getTrafficLights",
    method: "GET",
    path: `${API}/traffic-lights`,
    summary: "Each portfolio's traffic light over the rolling window, and whether a sequential alarm stands",
    access: ["read"],
    kind: "computation",
    query: seriesQuery.omit({ portfolio: true }),
    response: z.object({ ...choiceKey, lights: z.array(light) }),
    answeredBy: "owners",
    merge: (answers) => ({ ...answers[0], lights: byPortfolio(answers.map(({ lights }) => lights)) }),
    answer: ({ monitor, query }) => monitor.ask((engine) => engine.lights(query)),
    async scope(call, whole) {
      const { lights, ...choice } = await whole(call);
      return { ...choice, lights: call.rights.own(lights) };
    },
  }),
];
