import type { Holding } from "../../portfolio/holdings.js";
import type { EllipticalForecast, Sensitivity } from "../forecast.js";
import type { LossSetting, PartialHorizon } from "./loss-model.js";

/** A sensitivity to a factor's move over the whole horizon, or else until its instrument expires. */
export interface Exposure extends Sensitivity {
  readonly untilExpiry: PartialHorizon | undefined;
}

/** One for each of the contract's factors, in their order. */
export function sensitivitiesOf({ contract, quantity }: Holding, { factorIndex }: LossSetting): Sensitivity[] {
  return contract.sensitivities.map(({ riskFactor, delta }) => ({
    asset: factorIndex.placeOf(riskFactor),
    amount: quantity * delta,
  }));
}

export function exposuresOf(holding: Holding, setting: LossSetting): Exposure[] {
  const untilExpiry = setting.untilExpiryOf(holding.contract);
  return sensitivitiesOf(holding, setting).map(({ asset, amount }) => ({ asset, amount, untilExpiry }));
}

export function meanOf(whole: EllipticalForecast, { asset, untilExpiry }: Exposure): number {
  return momentsOver(whole, untilExpiry).mean[asset];
}

/** Two moves covary over the bars that both of them cover. */
export function covarianceOf(whole: EllipticalForecast, first: Exposure, second: Exposure): number {
  const shared = shorter(first.untilExpiry, second.untilExpiry);
  return momentsOver(whole, shared).covariance[first.asset * whole.mean.length + second.asset];
}

function shorter(first: PartialHorizon | undefined, second: PartialHorizon | undefined): PartialHorizon | undefined {
  return !first || (second && second.bars < first.bars) ? second : first;
}

function momentsOver(whole: EllipticalForecast, part: PartialHorizon | undefined): EllipticalForecast {
  return part?.forecast.kind === "elliptical" ? part.forecast : whole;
}
