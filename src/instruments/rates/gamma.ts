import type { Levels, UnitValue } from "../pricer.js";

type FirstOrder = Omit<UnitValue, "gamma">;

/** Adds gamma as central differences of delta, which are taken only if it is read. */
export function withGamma(at: (levels: Levels) => FirstOrder, levels: Levels, steps: readonly number[]): UnitValue {
  return new LazyGamma(at, levels, steps);
}

class LazyGamma implements UnitValue {
  readonly price: number;
  readonly delta: readonly number[];
  readonly equivalent: UnitValue["equivalent"];
  private known: number[][] | undefined;

  constructor(
    private readonly at: (levels: Levels) => FirstOrder,
    private readonly levels: Levels,
    private readonly steps: readonly number[],
  ) {
    const { price, delta, equivalent } = at(levels);
    this.price = price;
    this.delta = delta;
    this.equivalent = equivalent;
  }

  get gamma(): number[][] {
    this.known ??= this.differences();
    return this.known;
  }

  private differences(): number[][] {
    const { at, levels, steps } = this;
    const rows = levels.map((level, i) => {
      if (Number.isNaN(level)) return levels.map(() => 0);
      const [up, down] = [at(levels.with(i, level + steps[i])), at(levels.with(i, level - steps[i]))];
      return up.delta.map((delta, j) => (delta - down.delta[j]) / (2 * steps[i]));
    });
    return rows.map((row, i) => row.map((value, j) => (value + rows[j][i]) / 2));
  }
}
