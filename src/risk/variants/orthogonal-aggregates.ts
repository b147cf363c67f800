// The two ways from principal components to a book's risk.

import { addCombination, addScaled } from "../../math/matrix/vectors.js";
import { clamp, sum } from "../../math/moments.js";
import { hypercubeColumn } from "../../math/sampling/fixed-draws.js";
import { type Tail, upperTails } from "../../math/tails/empirical-tail.js";
import type { OrthogonalState } from "../../models/orthogonal/fit-orthogonal.js";
import { splicedTails } from "../../models/tails/pareto-tail.js";
import { splicedQuantiles } from "../../models/tails/spliced-law.js";
import { momentsAhead } from "../book/garch-series.js";
import type { SeriesRisk } from "../book/series-model.js";
import { negated } from "../book/series-risk.js";
import { createBuffers } from "../buffers.js";
import type { Forecast, ForecastRequest, Sensitivity } from "../forecast.js";
import { simulatePaths, toScenarios } from "../scenarios/paths.js";
import { highestResidual } from "../scenarios/residual-scenarios.js";

export type Aggregate = (state: OrthogonalState, paths: number) => (request: ForecastRequest) => Forecast;

/** Scenarios in which each component's residuals are drawn independently of the others'. */
export const simulateComponents: Aggregate = ({ model: { components, covered }, next }, paths) => {
  const draws = components.map(({ law }, k) => hypercubeColumn(splicedQuantiles(law, paths), k));
  const buffer = createBuffers();
  const hasMean = components.some(({ dynamics }) => dynamics.mu !== 0);
  return (request) => {
    const moves = buffer(`moves ${request.key}`, covered.length * paths).fill(0);
    const totals = covered.map((_, i) => moves.subarray(i * paths, (i + 1) * paths));
    const reaches = request.scales.map((scales, i) => (request.differences[i] ? 0 : Math.max(...scales)));
    const sources = components.map(({ dynamics, loadings }, k) => {
      const largestLoading = Math.max(...loadings.map((loading, i) => Math.abs(loading) * reaches[i]));
      const cap = highestResidual(largestLoading * Math.sqrt(next[k].variance));
      const residuals = buffer(`residuals ${k}`, paths);
      for (let path = 0; path < paths; path++) residuals[path] = clamp(draws[k][path], -cap, cap);
      return { parameters: dynamics, start: next[k], residuals };
    });
    for (const { pattern, members } of sources.length > 0 ? byPattern(request.scales) : []) {
      const ofComponents = {
        ...request,
        partOf: request.partOf ?? request.scales,
        scales: sources.map(() => pattern),
        differences: sources.map(() => true),
      };
      const summed = simulatePaths(sources, ofComponents, buffer("components", sources.length * paths)).moves;
      for (const { asset, amount } of members)
        addCombination(
          totals[asset],
          components.map(({ loadings }) => amount * loadings[asset]),
          summed,
        );
    }
    return toScenarios(totals, request, hasMean);
  };
};

/** Symbols whose scales over the bars ahead are multiples of one pattern can share the components' paths. */
function byPattern(scales: readonly Float64Array[]): { pattern: Float64Array; members: Sensitivity[] }[] {
  const groups = new Map<string, { pattern: Float64Array; members: Sensitivity[] }>();
  for (const [asset, own] of scales.entries()) {
    const amount = Math.max(...own);
    if (amount === 0) continue;
    const pattern = own.map((scale) => scale / amount);
    const key = Float32Array.from(pattern).join();
    const group = groups.get(key) ?? { pattern, members: [] };
    group.members.push({ asset, amount });
    groups.set(key, group);
  }
  return [...groups.values()];
}

/** The paper's sum of each component's VaR and ES on the side that hurts: the risk if all ranks moved together. */
export const sumComponents: Aggregate = ({ model: { components }, next }, paths) => {
  const sides = components.map(({ law }) => {
    const rising = splicedQuantiles(law, paths);
    return {
      long: { tail: law.lower, losses: negated(law.sorted), profits: rising },
      short: { tail: law.upper, losses: law.sorted, profits: negated(rising).reverse() },
    };
  });
  return ({ count, scales, tailProbabilities }) => {
    const tails = sides.map((own) => {
      const [long, short] = [own.long, own.short].map(({ tail, losses }) =>
        tail ? splicedTails(tail, losses, tailProbabilities) : upperTails(losses, tailProbabilities),
      );
      return { long, short };
    });
    const riskOf = (positions: readonly Sensitivity[]): SeriesRisk => {
      const parts = components.map(({ dynamics, loadings }, k) => {
        const exposures = new Float64Array(count);
        for (const { asset, amount } of positions) addScaled(exposures, amount * loadings[asset], scales[asset]);
        return { ...momentsAhead(dynamics, next[k], exposures), isLong: sum(exposures) >= 0 };
      });
      const expected = sum(parts.map(({ mean }) => mean));
      const spreads = parts.map(({ volatility }) => volatility);
      const sideOf = (k: number, isReversed: boolean): "long" | "short" =>
        parts[k].isLong === isReversed ? "short" : "long";
      const tailsOf = (isReversed: boolean): Tail[] =>
        tailProbabilities.map((_, level) => {
          const added = (measure: keyof Tail): number =>
            sum(spreads.map((spread, k) => spread * tails[k][sideOf(k, isReversed)][level][measure])) +
            (isReversed ? expected : -expected);
          return { quantile: added("quantile"), mean: added("mean") };
        });
      const volatility = Math.hypot(...spreads);
      return {
        volatility,
        tails: tailsOf(false),
        law() {
          const scenarios = new Float64Array(paths).fill(expected);
          addCombination(
            scenarios,
            spreads,
            sides.map((own, k) => own[sideOf(k, false)].profits),
          );
          return { volatility, scenarios, shortTails: tailsOf(true) };
        },
      };
    };
    return { kind: "book", riskOf: (positions) => ({ factor: 1, risk: riskOf(positions) }) };
  };
};
