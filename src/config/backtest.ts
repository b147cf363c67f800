import { z } from "zod";
import { DEFAULT_BACKTEST, MIN_THRESHOLD } from "../backtest/settings.js";

export const backtestKeys = {
  window: z.int().min(20).max(10_000),
  falseAlarmsPerYear: z.number().min(1e-6).max(1e6),
  threshold: z.number().min(MIN_THRESHOLD).max(1e18),
  costOfCapital: z.number().min(0).max(1, "is a rate a year, such as 0.05"),
};

export const backtest = z
  .strictObject(backtestKeys)
  .partial()
  .refine(
    ({ threshold, falseAlarmsPerYear }) => threshold === undefined || falseAlarmsPerYear === undefined,
    "give only one of falseAlarmsPerYear and threshold",
  )
  .transform((given) => ({
    window: given.window ?? DEFAULT_BACKTEST.window,
    falseAlarmsPerYear: given.falseAlarmsPerYear ?? DEFAULT_BACKTEST.falseAlarmsPerYear,
    threshold: given.threshold,
    costOfCapital: given.costOfCapital ?? DEFAULT_BACKTEST.costOfCapital,
  }));
