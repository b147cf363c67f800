import { z } from "zod";
import { amount, name, symbol } from "../config-values.js";

const volatilityShock = z
  .strictObject({
    underlying: symbol.optional(),
    relative: z
      .number()
      .gt(-1, "is a decimal: write a fall of 20% as -0.2")
      .max(9, "is a decimal: write a rise of 50% as 0.5")
      .optional(),
    points: z.number().min(-500).max(500).optional(),
  })
  .refine(
    ({ relative, points }) => (relative === undefined) !== (points === undefined),
    "give either relative or points",
  );

const basisPoints = z.number().min(-10_000).max(10_000);

const curveShock = z.union(
  [basisPoints, z.record(z.string(), basisPoints)],
  "expected basis points, such as 100, or basis points by tenor, such as { 2Y: -25, 10Y: 50 }",
);

export const stress = z
  .strictObject({
    shocks: z.record(symbol, amount).optional(),
    volatility: z
      .union(
        [z.array(volatilityShock).min(1), volatilityShock],
        "expected { points: 10 } or { relative: 0.5 }, or a list of them",
      )
      .optional(),
    curves: z.record(name, curveShock).optional(),
    propagate: z.boolean().default(false),
  })
  .refine(({ shocks, volatility, curves }) => shocks ?? volatility ?? curves, "needs shocks, volatility or curves")
  .refine(({ shocks, propagate }) => shocks || !propagate, {
    path: ["propagate"],
    error: "spreads only shocks, so it needs some",
  });

export type StressConfig = z.output<typeof stress>;
