import type { Day } from "../../market/hours/calendar.js";
import type { Freshness } from "../../market/risk-factor.js";
import type { Need } from "../pricer.js";
import { firstAfter } from "./dates.js";
import type { CashFlows } from "./discount-curve.js";

/** A tenor that bears this share of the flows' undiscounted duration is as essential as those around the last. */
const MATERIAL_SHARE = 0.2;

/** @param dates Of each tenor, counted from `day`. */
export function tenorNeeds(dates: readonly Day[], freshness: readonly Freshness[], flows: CashFlows, day: Day): Need[] {
  const lastDay = flows.days[flows.days.length - 1];
  const reaching = dates.findIndex((date) => date >= lastDay);
  const quotedReaching = dates.findIndex((date, k) => date >= lastDay && freshness[k] !== "unpriced");
  // If no quoted tenor reaches the last flow, the price waits for the first that would.
  const last = [quotedReaching, reaching, dates.length - 1].find((place) => place >= 0) ?? 0;
  const used = [...dates.keys()].filter((k) => k === last || (k < last && freshness[k] !== "unpriced"));
  const shares = durationShares(
    used.map((k) => dates[k]),
    flows,
    day,
  );
  const bracketing = dates[last] > lastDay ? 2 : 1;
  const needs = dates.map((): Need => "none");
  for (const [i, k] of used.entries()) {
    if (i >= used.length - bracketing || shares[i] >= MATERIAL_SHARE) needs[k] = "essential";
    else if (freshness[k] === "fresh") needs[k] = "useful";
  }
  return needs;
}

/** Each flow counts by its size and its time, and is split between the dates on either side of it. */
function durationShares(dates: readonly Day[], { days, amounts }: CashFlows, day: Day): number[] {
  const durations = dates.map(() => 0);
  let [total, k] = [0, 0];
  for (let i = firstAfter(days, day); i < days.length; i++) {
    while (k < dates.length - 1 && days[i] > dates[k]) k++;
    const duration = Math.abs(amounts[i]) * (days[i] - day);
    const share = k === 0 ? 1 : Math.min(1, (days[i] - dates[k - 1]) / (dates[k] - dates[k - 1]));
    durations[k] += share * duration;
    if (k > 0) durations[k - 1] += (1 - share) * duration;
    total += duration;
  }
  return durations.map((duration) => duration / total);
}
