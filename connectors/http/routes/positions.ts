import { z } from "zod";
import {
  SENSITIVITIES,
  SENSITIVITY_UNITS,
  type SensitivityName,
} from "../../../src/instruments/sensitivities/names.js";
import { API, type Route, route } from "../route.js";
import { seriesQuery } from "../series-query.js";
import { figure, figureStatus, notes, time } from "../shapes.js";

const unitOf = (name: SensitivityName): string => `In the books' currency, ${SENSITIVITY_UNITS[name]}`;

const sensitivities = z.object({
  delta: figure.describe(unitOf("delta")),
  gamma: figure.describe(unitOf("gamma")),
  vega: figure.describe(unitOf("vega")),
  theta: figure.describe(`${unitOf("theta")}, with coupons as income`),
  dv01: figure.describe(`${unitOf("dv01")} in every quote of every curve`),
  keyRateDv01: z
    .record(z.string(), z.record(z.string(), z.number()))
    .optional()
    .describe(`${unitOf("keyRateDv01")}, by curve and then by tenor`),
  spreadDv01: figure.describe(unitOf("spreadDv01")),
});

const deltaUnits = figure.describe("The quantity of the underlying, as it is traded, that has the same delta");

const position = z.object({
  symbol: z.string(),
  underlying: z.string(),
  quantity: z.number().describe("Zero for one that was closed today"),
  ...figureStatus,
  expired: z.literal(true).optional(),
  price: figure.describe("Of one unit, in its own currency and before its multiplier"),
  value: figure,
  dayPnl: figure,
  sensitivities: sensitivities.extend({ deltaUnits }),
});

export const POSITION_ROUTES: readonly Route[] = [
  route({
    name: "getPositions",
    method: "GET",
    path: `${API}/positions`,
    summary: "A portfolio's positions with their prices, values, profits and sensitivities, and its totals",
    access: ["read"],
    kind: "computation",
    query: seriesQuery.pick({ portfolio: true }).required(),
    response: z.object({
      portfolio: z.string(),
      time: time.optional().describe("The end of the bar whose prices it is at"),
      ...figureStatus,
      provisional: z.boolean().describe("It counts pending fills, which dayPnl leaves to their bar"),
      notes,
      currency: z.string(),
      units: z.record(z.enum(SENSITIVITIES), z.string()).describe("Words to follow an amount of the currency"),
      value: figure,
      gross: figure,
      net: figure,
      dayPnl: figure,
      sensitivities,
      underlyings: z.array(
        sensitivities.pick({ delta: true, gamma: true, vega: true }).extend({ underlying: z.string(), deltaUnits }),
      ),
      positions: z.array(position),
    }),
    answeredBy: "owners",
    answer: ({ monitor, query }) => monitor.ask((engine) => engine.positions(query.portfolio)),
    scope: "named book",
  }),
];
