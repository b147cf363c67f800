// A contract as the sum of simpler ones, which any loss model can value: time alone, and each kind of factor alone.

import { remembered } from "../../math/remembered.js";
import type { Contract } from "../contract.js";
import type { Levels, Pricer, UnitValue } from "../pricer.js";
import type { FactorKind } from "../product.js";

export interface ContractPart {
  readonly kind: FactorKind | "time";
  readonly contract: Contract;
}

/** Loss models keep what they work out for a contract, so the parts are made once for each mark. */
const known = new WeakMap<Levels, readonly ContractPart[]>();

/** At today's exchange rate. Their profits add up to its own, but for what two kinds do together. */
export function partsByKind(whole: Contract): readonly ContractPart[] {
  return remembered(known, whole.levels, () => {
    const { product, links } = whole;
    const partOf = (kind: ContractPart["kind"], narrowed: (pricer: Pricer) => Pricer): ContractPart => ({
      kind,
      contract: whole.atTodaysRate(`${whole.symbol}\n${kind}`, {
        ...product,
        isOutright: false,
        isNeverNegative: undefined,
        pricer: () => narrowed(whole.pricer),
      }),
    });
    const moved = [...new Set(links.map((link) => whole.roleOf(link).kind))].map((kind) => {
      const moves = product.factors.map((_, index) => whole.roleOf({ index }).kind === kind);
      return partOf(kind, (pricer) => movedOnly(pricer, moves));
    });
    return whole.isLinear ? moved : [...moved, partOf("time", agedOnly)];
  });
}

/** What the chosen factors add by the end of a horizon, over what time does alone. */
function movedOnly(pricer: Pricer, moves: readonly boolean[]): Pricer {
  const { profits } = pricer;
  return {
    ...withSlopesIn(pricer, moves),
    profit(levels, timeMs, untilMs) {
      const profit = pricer.profit(levels, timeMs, untilMs);
      const aged = profit(levels);
      return (next) => profit(levels.map((level, i) => (moves[i] ? next[i] : level))) - aged;
    },
    profits:
      profits &&
      ((levels, timeMs, untilMs, scenarios) => {
        const { count, shared } = scenarios;
        const still = (level: number): Float64Array =>
          shared.once(`still at ${level}`, [], () => new Float64Array(count).fill(level));
        const columns = scenarios.levels.map((column, i) => (column && !moves[i] ? still(levels[i]) : column));
        const aged = pricer.profit(levels, timeMs, untilMs)(levels);
        const all = profits.call(pricer, levels, timeMs, untilMs, { ...scenarios, levels: columns });
        return all.map((profit) => profit - aged);
      }),
  };
}

function agedOnly(pricer: Pricer): Pricer {
  return {
    ...withSlopesIn(pricer, []),
    profit(levels, timeMs, untilMs) {
      const aged = pricer.profit(levels, timeMs, untilMs)(levels);
      return () => aged;
    },
  };
}

function withSlopesIn(pricer: Pricer, moves: readonly boolean[]): Omit<Pricer, "profit"> {
  return {
    expiryMs: pricer.expiryMs,
    isMarked: pricer.isMarked,
    needs: pricer.needs?.bind(pricer),
    value(levels, timeMs): UnitValue {
      const unit = pricer.value(levels, timeMs);
      return {
        price: unit.price,
        equivalent: unit.equivalent,
        delta: unit.delta.map((delta, i) => (moves[i] ? delta : 0)),
        get gamma() {
          return unit.gamma.map((row, i) => row.map((gamma, j) => (moves[i] && moves[j] ? gamma : 0)));
        },
      };
    },
  };
}
