import type { RiskFactor } from "../market/risk-factor.js";
import type { Holdings } from "../portfolio/holdings.js";
import type { PriceEvidence } from "./status.js";

export const FRESH_PRICES: PriceEvidence = { unpriced: [], stuck: [], stale: [] };

export function priceEvidenceOf(holdings: Holdings, staleAfterMs: number): PriceEvidence {
  const doubtful = factorsWhere(holdings, (riskFactor) => riskFactor.freshness(staleAfterMs) !== "fresh");
  const [unpriced, stuck, stale] = (["unpriced", "stuck", "stale"] as const).map((freshness) =>
    doubtful.filter((riskFactor) => riskFactor.freshness(staleAfterMs) === freshness).map(withRefusal),
  );
  const doubts = new Set<string>();
  for (const { contract } of holdings) {
    const { doubt } = contract;
    if (doubt) doubts.add(doubt);
  }
  return { unpriced, stuck, stale, ...(doubts.size > 0 && { doubts: [...doubts] }) };
}

/** Among the essential quotes of the holdings that have not expired, each once. */
export function factorsWhere(holdings: Holdings, test: (riskFactor: RiskFactor) => boolean): RiskFactor[] {
  const found: RiskFactor[] = [];
  for (const { contract } of holdings) {
    if (contract.isExpired) continue;
    for (const riskFactor of contract.quotes)
      if (test(riskFactor) && !found.includes(riskFactor)) found.push(riskFactor);
  }
  return found;
}

function withRefusal({ names, state }: RiskFactor): string {
  return state.refusal === undefined ? names.quote : `${names.quote} (${state.refusal})`;
}
