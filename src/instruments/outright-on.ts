import type { RiskFactor } from "../market/risk-factor.js";
import { Catalogue } from "./catalogue.js";
import { Contract } from "./contract.js";

const NO_INSTRUMENTS = new Catalogue({ instruments: [] });

/** One unit of a risk factor itself, at the latest price. No bar will update it. */
export function outrightOn(riskFactor: RiskFactor, timeMs: number): Contract {
  const { symbol, calendar } = riskFactor;
  // It is its own history, as it stands for what a model sees.
  const surroundings = { riskFactorOf: () => riskFactor, calendar, staleAfterMs: 0, isModelled: () => true };
  return new Contract(NO_INSTRUMENTS.definitionOf(symbol), NO_INSTRUMENTS.productOf(symbol), surroundings, timeMs);
}
