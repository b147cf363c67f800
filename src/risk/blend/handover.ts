import { recursionOf } from "../../models/volatility/forms.js";
import type { BlendState, Handover } from "./state.js";

const HANDOVER_BARS = 20;

/** Leaves `next` giving the figures that `previous` gave, for the symbols that both have. */
export function handOver(previous: BlendState, next: BlendState): void {
  const placesBefore = new Map(previous.filter.model.margins.map(({ symbol }, place) => [symbol, place]));
  const before = next.filter.model.margins.map(({ symbol }) => placesBefore.get(symbol));
  const volatilityRatios = new Float64Array(before.length).fill(1);
  const leverages = Float64Array.from(before, (was, place) =>
    was === undefined ? leverageOf(next, place) : leverageOf(previous, was),
  );
  const residuals = before.map((was, place) => {
    const ratio = was === undefined ? 0 : volatilityOf(previous, was) / volatilityOf(next, place);
    if (was === undefined || !(ratio > 0 && Number.isFinite(ratio))) return next.pasts[place].residuals.slice();
    volatilityRatios[place] = ratio;
    // They differ only in the draws for missing returns.
    next.pasts[place].returns.set(previous.pasts[was].returns);
    return residualsOf(previous, was).slice();
  });
  next.handover = {
    barsLeft: HANDOVER_BARS,
    volatilityRatios,
    leverages,
    residuals,
  };
  const places = before.filter((was) => was !== undefined);
  if (places.length === before.length && !next.filter.model.bekk) keepCorrelations(previous, next, places);
}

/** The DCC's own recursion then takes them to the new target, and an optimised book's weights with them. */
function keepCorrelations({ filter: old }: BlendState, { filter }: BlendState, places: readonly number[]): void {
  if (old.model.bekk) return;
  for (const [i, row] of places.entries())
    for (const [j, column] of places.entries())
      filter.q[i * places.length + j] = old.q[row * old.margins.length + column];
}

/** After the bar has been recorded. */
export function advanceHandover(state: BlendState): void {
  const { handover, pasts } = state;
  if (!handover) return;
  for (const [place, column] of handover.residuals.entries())
    column.copyWithin(0, 1)[column.length - 1] = pasts[place].residuals[column.length - 1];
  if (--handover.barsLeft === 0) state.handover = undefined;
}

/** The volatility in use over the filter's own. */
export function volatilityRatioOf({ handover }: BlendState, place: number): number {
  return handover ? handover.volatilityRatios[place] ** shareOf(handover) : 1;
}

export function residualsOf({ handover, pasts }: BlendState, place: number): Float64Array {
  const { residuals } = pasts[place];
  if (!handover) return residuals;
  const [share, old] = [shareOf(handover), handover.residuals[place]];
  const mixed = new Float64Array(residuals.length);
  for (let t = 0; t < mixed.length; t++) mixed[t] = residuals[t] + share * (old[t] - residuals[t]);
  return mixed;
}

/** The leverage in use, from −1 to 1. */
export function leverageOf({ handover, filter }: BlendState, place: number): number {
  const { parameters } = filter.model.margins[place];
  const fitted = recursionOf(parameters).leverage(parameters);
  return handover ? fitted + shareOf(handover) * (handover.leverages[place] - fitted) : fitted;
}

function shareOf({ barsLeft }: Handover): number {
  return barsLeft / HANDOVER_BARS;
}

/** Zero where the variance has died away. */
function volatilityOf(state: BlendState, place: number): number {
  const { variance } = state.filter.margins[place];
  const isFlat = variance <= state.filter.model.margins[place].minVariance;
  return isFlat ? 0 : Math.sqrt(variance) * volatilityRatioOf(state, place);
}
