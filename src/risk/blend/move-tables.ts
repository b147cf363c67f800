import { MAX_LOG_MOVE } from "../../market/move-kinds.js";
import { boundedAffine } from "../../math/kernels/elementwise.js";
import { Resident } from "../../math/kernels/heap.js";
import { meanSquare, sum } from "../../math/moments.js";
import { remembered } from "../../math/remembered.js";
import { goldenPoint } from "../../math/sampling/golden-sequence.js";
import type { DccWeights } from "../../models/correlation/dcc-target.js";
import { MAX_RESIDUAL } from "../../models/joint/joint-filter.js";
import type { ForecastRequest } from "../forecast.js";
import { highestResidual } from "../scenarios/residual-scenarios.js";
import type { BlendForecast, FactorMoves, Gaps } from "./blend-forecast.js";
import type { Past } from "./state.js";

interface SymbolForecast {
  readonly past: Past;
  readonly volatility: number;
  readonly leverage: number;
  readonly nextMean: number;
  readonly lastingMean: number;
}

interface Source {
  readonly window: number;
  readonly firstBar: number;
  readonly correlationWeights: DccWeights;
  symbolAt(asset: number): SymbolForecast;
  /** Room for a window of each symbol, which the next bar's forecast overwrites. */
  space(name: "joint" | "past"): Float64Array;
}

const UNBOUNDED = Number.POSITIVE_INFINITY;

/** A row is made when it is first asked for. */
export class MoveTables implements BlendForecast {
  readonly kind = "blend";
  readonly window: number;
  readonly correlationWeights: DccWeights;
  readonly bars: number;
  readonly gapShare: number;
  private readonly rows = new Map<number, FactorMoves>();

  constructor(
    private readonly request: ForecastRequest,
    private readonly source: Source,
  ) {
    this.window = source.window;
    this.correlationWeights = source.correlationWeights;
    const isOpen = (step: number): boolean => request.scales.some((own) => own[step] > 0);
    this.bars = request.scales[0].filter((_, step) => isOpen(step)).length;
    this.gapShare = this.bars > 1 ? Math.min(...request.scales.map(largestShare)) - 1 / this.bars : 0;
  }

  movesOf(asset: number): FactorMoves {
    return remembered(this.rows, asset, () => this.makeRow(asset));
  }

  /** Each past bar's move is put at one moment in the horizon, so two stretches covary over just the time that they share. */
  firstPartOf(whole: FactorMoves, share: number): FactorMoves {
    const isInside = (t: number): boolean => goldenPoint(this.source.firstBar + t) < share;
    const part = ({ values }: Resident): Resident => new Resident(values.map((move, t) => (isInside(t) ? move : 0)));
    const { joint, past, compounded, expected, duration } = whole;
    return {
      ...whole,
      joint: part(joint),
      past: part(past),
      compounded: compounded && new Resident(compounded.values.map((move) => share * move)),
      expected: share * expected,
      duration: share * duration,
    };
  }

  private makeRow(asset: number): FactorMoves {
    const { request, source, window } = this;
    const { past, volatility, leverage, nextMean, lastingMean } = source.symbolAt(asset);
    const scales = request.scales[asset];
    const isPrice = !request.differences[asset];
    const duration = scales.length * meanSquare(scales);
    // Over several bars, compounding one bar's return at the horizon's size would part an index from its members.
    const [barScale, stretch] = this.bars > 1 ? [1, Math.sqrt(duration)] : [Math.sqrt(duration), 1];
    const simpleMoves = (
      name: "joint" | "past",
      from: Float64Array,
      spread: number,
      lowest: number,
      highest: number,
    ): Resident => {
      const moves = source.space(name).subarray(asset * window, (asset + 1) * window);
      boundedAffine(from, { lowest, highest, centre: 0, spread }, moves, isPrice ? MAX_LOG_MOVE : undefined);
      if (stretch !== 1) for (let t = 0; t < window; t++) moves[t] *= stretch;
      return new Resident(moves);
    };
    const spread = barScale * volatility;
    const pastMoves = simpleMoves("past", past.returns, barScale, -UNBOUNDED, UNBOUNDED);
    return {
      joint: simpleMoves("joint", past.residuals, spread, -MAX_RESIDUAL, highestResidual(isPrice ? spread : 0)),
      past: pastMoves,
      compounded:
        this.bars > 1 ? new Resident(isPrice ? productsOf(pastMoves.values) : new Float64Array(window)) : undefined,
      expected: scales[0] * (nextMean - lastingMean) + sum(scales) * lastingMean,
      leverage,
      isPrice,
      duration,
      gaps: past.observed.includes(0) ? gapsIn(past.observed, pastMoves.values) : undefined,
    };
  }
}

function gapsIn(observed: Uint8Array, moves: Float64Array): Gaps {
  const bars: number[] = [];
  for (let t = 0; t < observed.length; t++) if (!observed[t]) bars.push(t);
  return { bars, size: Math.sqrt(meanSquare(moves)) };
}

/** Of each move and the one two bars before, which lead and lag do not reach. */
function productsOf(moves: Float64Array): Float64Array {
  const products = new Float64Array(moves.length);
  for (let t = 2; t < moves.length; t++) products[t] = moves[t] * moves[t - 2];
  return products;
}

/** 1 for a symbol that is shut throughout. */
function largestShare(scales: Float64Array): number {
  return Math.max(...scales) ** 2 / (scales.length * meanSquare(scales)) || 1;
}
