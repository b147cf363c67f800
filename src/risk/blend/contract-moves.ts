import type { Contract } from "../../instruments/contract.js";
import type { RiskFactor } from "../../market/risk-factor.js";
import { Resident } from "../../math/kernels/heap.js";
import { remembered } from "../../math/remembered.js";
import type { LossSetting } from "../losses/loss-model.js";
import type { BlendForecast, FactorMoves } from "./blend-forecast.js";
import { type LinearBook, linearBookOf } from "./linear-book.js";

/** The start of a horizon, for a contract that is settled before its end. */
interface FirstPart {
  readonly whole: FactorMoves;
  readonly share: number;
}

/** What each contract's factors do over its part of the horizon, and its revaluation under that, once for all books. */
export class ContractMoves {
  private readonly parts = new Map<string, FactorMoves>();
  private readonly origins = new Map<FactorMoves, FirstPart>();
  private readonly alone = new Map<FactorMoves, Resident>();
  private readonly curvatures = new Map<Contract, Resident>();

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

  /** The factor's move in each scenario, as a book that held nothing else would have it. */
  movesAlone(factor: FactorMoves): Resident {
    return remembered(this.alone, factor, () => {
      const { window, bars } = this.forecast;
      const { whole, share } = this.origins.get(factor) ?? { whole: factor, share: 1 };
      const size = Math.sqrt(share);
      const book = linearBookOf(new Map([[whole, 1]]), window);
      const moves = this.profitsOf({
        ...book,
        past: book.past.map((move) => size * move),
        joint: book.joint.map((move) => size * move),
        expected: factor.expected,
      });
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
      const { sensitivities } = contract;
      const columns = sensitivities.map(
        ({ riskFactor }) => this.movesAlone(this.factorOf(contract, riskFactor)).values,
      );
      const profitAt = contract.revaluation(this.setting.untilMs, this.setting.optionTreatment);
      const moves = new Float64Array(columns.length);
      const curvature = new Float64Array(this.forecast.window);
      for (let s = 0; s < curvature.length; s++) {
        for (let k = 0; k < columns.length; k++) {
          moves[k] = columns[k][s];
          curvature[s] -= sensitivities[k].delta * moves[k];
        }
        curvature[s] += profitAt(moves);
      }
      return new Resident(curvature);
    });
  }
}

/** The ascending values, arranged to have the ranks of `order`. */
export function inOrderOf(order: Float64Array, ascending: Float64Array): Float64Array {
  const places = Uint32Array.from(order.keys()).sort((a, b) => order[a] - order[b]);
  const arranged = new Float64Array(order.length);
  for (let rank = 0; rank < places.length; rank++) arranged[places[rank]] = ascending[rank];
  return arranged;
}
