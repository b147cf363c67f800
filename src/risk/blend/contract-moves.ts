import type { Contract } from "../../instruments/contract.js";
import { SharedWork } from "../../instruments/scenarios.js";
import type { Revaluation } from "../../instruments/sensitivity.js";
import { firstOrder } from "../../instruments/treatments.js";
import type { RiskFactor } from "../../market/risk-factor.js";
import { combineRows } from "../../math/kernels/combinations.js";
import { Resident } from "../../math/kernels/heap.js";
import { addScaled } from "../../math/matrix/vectors.js";
import { remembered } from "../../math/remembered.js";
import type { LossSetting } from "../losses/loss-model.js";
import type { BlendForecast, FactorMoves } from "./blend-forecast.js";
import { crossMovesOf } from "./cross-moves.js";
import { type LinearBook, linearBookOf, withSeries } from "./linear-book.js";

/** The start of a horizon, for a contract that is settled before its end. */
interface FirstPart {
  readonly whole: FactorMoves;
  readonly share: number;
}

/** What each contract's factors do over its part of the horizon, and its revaluation under that, once for all books. */
export class ContractMoves {
  private readonly parts = new Map<string, FactorMoves>();
  private readonly origins = new Map<FactorMoves, FirstPart>();
  private readonly crosses = new Map<Contract, FactorMoves>();
  private readonly crossOwners = new Map<FactorMoves, Contract>();
  private readonly alone = new Map<FactorMoves, Resident>();
  private readonly curvatures = new Map<Contract, Resident>();
  private readonly shared = new SharedWork();

  /** @param profitsOf A linear book's scenarios. */
  constructor(
    private readonly forecast: BlendForecast,
    private readonly setting: LossSetting,
    private readonly profitsOf: (book: LinearBook) => Float64Array,
  ) {}

  factorOf(contract: Contract, riskFactor: RiskFactor): FactorMoves {
    const asset = this.setting.factorIndex.placeOf(riskFactor);
    const whole = this.forecast.movesOf(asset);
    const untilExpiry = this.setting.untilExpiryOf(contract);
    if (untilExpiry?.forecast.kind !== "blend" || whole.duration === 0) return whole;
    const { forecast, bars } = untilExpiry;
    return remembered(this.parts, `${asset} ${bars}`, () => {
      const share = forecast.movesOf(asset).duration / whole.duration;
      const part = this.forecast.firstPartOf(whole, share);
      this.origins.set(part, { whole, share });
      return part;
    });
  }

  /** For a linear contract whose profit is no multiple of one move. An exposure to it is a quantity. */
  crossOf(contract: Contract): FactorMoves {
    return remembered(this.crosses, contract, () => {
      const cross = crossMovesOf(this.factorsOf(contract), this.beyondDeltas(contract), this.forecast.bars);
      this.crossOwners.set(cross, contract);
      return cross;
    });
  }

  /** The factor's move in each scenario, as a book that held nothing else would have it. */
  movesAlone(factor: FactorMoves): Resident {
    const owner = this.crossOwners.get(factor);
    if (owner) return this.curvatureOf(owner);
    return remembered(this.alone, factor, () => {
      const { window, bars } = this.forecast;
      const { whole, share } = this.origins.get(factor) ?? { whole: factor, share: 1 };
      const size = Math.sqrt(share);
      const book = linearBookOf(new Map([[whole, 1]]), window);
      const shortened = withSeries(book, (series) => series.map((move) => size * move));
      const moves = this.profitsOf({ ...shortened, expected: factor.expected });
      if (bars <= 1) return new Resident(moves.map((move) => (factor.isPrice ? Math.max(move, -1) : move)));
      // The factors keep the dependence of their residuals. A first part is a Brownian bridge to the whole.
      const order = book.joint.map(
        (move, t) => size * move + Math.sqrt(1 - share) * book.joint[(t + (window >> 1)) % window],
      );
      return new Resident(inOrderOf(order, moves));
    });
  }

  /** One unit's profit in each scenario, less what its deltas give. */
  curvatureOf(contract: Contract): Resident {
    return remembered(this.curvatures, contract, () => {
      const rows = this.factorsOf(contract).map((factor) => this.movesAlone(factor));
      const { untilMs, optionTreatment } = this.setting;
      const curvature = contract.profitsIn(
        rows.map(({ values }) => values),
        untilMs,
        optionTreatment,
        this.shared,
      );
      const deltas = contract.sensitivities.map(({ delta }) => delta);
      addScaled(curvature, -1, combineRows(rows, deltas, new Float64Array(curvature.length)));
      return new Resident(curvature);
    });
  }

  private factorsOf(contract: Contract): FactorMoves[] {
    return contract.factors.map((riskFactor) => this.factorOf(contract, riskFactor));
  }

  private beyondDeltas(contract: Contract): Revaluation {
    const whole = contract.revaluation(this.setting.untilMs, this.setting.optionTreatment);
    const byDeltas = firstOrder(contract.sensitivities.map(({ delta }) => delta));
    return (moves) => whole(moves) - byDeltas(moves);
  }
}

/** The ascending values, arranged to have the ranks of `order`. */
export function inOrderOf(order: Float64Array, ascending: Float64Array): Float64Array {
  const places = Uint32Array.from(order.keys()).sort((a, b) => order[a] - order[b]);
  const arranged = new Float64Array(order.length);
  for (let rank = 0; rank < places.length; rank++) arranged[places[rank]] = ascending[rank];
  return arranged;
}
