import { World } from "../world/world.mjs";

const MEASURES = ["gross", "net", "dayLoss", "var"];

/** Limits that the desk's true figures cross now and then. */
export function drawLimits(random, scenario) {
  const { expected, ledger, bounds } = new World({ ...scenario, limits: [], faults: [] });
  const { timeline } = ledger;
  return MEASURES.map((measure) => {
    const portfolio = random.pick(ledger.books).name;
    const highs = Array.from({ length: 8 }, () => {
      const bar = random.integer(0, timeline.last - 1);
      return expected.served(portfolio, bar, timeline.endOf(bar))[measure]?.[1] ?? 0;
    });
    // Only a VaR limit that is far too low is breached whatever the error of the estimate.
    const scale = measure === "var" ? random.pick([0.8 / bounds.varFactor ** 2, 1.1 / bounds.varFactor]) : 1;
    const max = Math.max(20, Math.round(scale * highs.sort((a, b) => a - b)[random.integer(3, 7)]));
    return { id: `${portfolio}-${measure}`, portfolio, measure, max, ...(random.chance(0.3) && { warnAt: 0.9 }) };
  });
}
