import type { ReturnWindow } from "../../models/return-window.js";
import { grossOf, type Holding, type Holdings } from "../../portfolio/holdings.js";
import type { BandModel, BandRequest } from "../bands/band.js";
import { type BandOptions, DEFAULT_BANDS } from "../bands/settings.js";
import type { LossModel } from "../losses/loss-model.js";
import type { Forecaster } from "../method.js";
import { LaggedLosses } from "./lagged-losses.js";
import { Lags } from "./lead-lag.js";
import { PastProfits } from "./past-profits.js";
import { type PegFinder, pegFinder } from "./pegs.js";

/** Of a book's gross exposure. Among hundreds of symbols one has nearly always jumped, and moves the figure little. */
const MATERIAL_SHARE = 0.02;

/** What a forecast was made from. */
interface Source {
  readonly forecaster: Forecaster;
  readonly window: ReturnWindow;
  readonly methodSettings: BandOptions;
  readonly isDaily: boolean;
}

/** A forecast's losses and bands, corrected or doubted where the window shows what its model cannot see. */
export function checked(
  request: BandRequest,
  { forecaster, window, methodSettings, isDaily }: Source,
): { losses: LossModel; bands: BandModel | undefined; pegOf: PegFinder | undefined } {
  const { count, tailProbabilities } = request.forecastRequest;
  const past = new PastProfits(window);
  const pegOf = pegFinder(past, forecaster.symbols, tailProbabilities);
  const losses = withDoubts(request.losses, forecaster.doubts?.());
  const bands = forecaster.bands?.(request);
  // Intraday bars end at the same time for all symbols, and `blend` has a rule of its own.
  if (!isDaily || count === 1 || request.forecast.kind === "blend") return { losses, bands, pegOf };
  const { mean = "zero", bands: { confidence } = DEFAULT_BANDS } = methodSettings;
  const lagged = new LaggedLosses(losses, new Lags(past, count), mean !== "zero" && mean !== "constant");
  return { losses: lagged, bands: bands && lagged.bands(bands, confidence), pegOf };
}

function withDoubts(losses: LossModel, bySymbol: ReadonlyMap<string, string> | undefined): LossModel {
  if (!bySymbol?.size) return losses;
  const doubtsOf = (holdings: Holdings): string[] => {
    const doubtsAbout = ({ contract }: Holding): string[] =>
      contract.factors.flatMap(({ symbol }) => bySymbol.get(symbol) ?? []);
    const doubted = holdings.filter((holding) => doubtsAbout(holding).length > 0);
    return grossOf(doubted) >= MATERIAL_SHARE * grossOf(holdings) ? doubted.flatMap(doubtsAbout) : [];
  };
  return {
    tails: (holdings) => losses.tails(holdings),
    volatility: (holdings) => losses.volatility(holdings),
    marginals: (holdings, level) => losses.marginals(holdings, level),
    law: (holdings, spare) => losses.law?.(holdings, spare),
    doubt: (holdings) => losses.doubt?.(holdings) ?? doubtsOf(holdings)[0],
  };
}
