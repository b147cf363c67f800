import { COLUMN, multiplyTile } from "./panels";

const TILE = memory.data(128, 16);

/**
 * Turns panel number `index` of a symmetric matrix into that of its lower factor, given the factor's earlier panels.
 * Each panel ends at the diagonal. `inverses` collects the pivots' reciprocals, with 0 for a dependent row.
 */
export function factorPanel(panels: usize, index: usize, inverses: usize, tolerance: f64): void {
  const own = panelAt(panels, index);
  for (let block: usize = 0; block <= index; block++) {
    const other = panelAt(panels, block);
    const first: usize = 4 * block;
    multiplyTile(other, own, first, TILE, COLUMN);
    for (let c: usize = 0; c < 4; c++) {
      const column = own + (first + c) * COLUMN;
      let upper = f64x2.sub(v128.load(column), v128.load(TILE + c * COLUMN));
      let lower = f64x2.sub(v128.load(column, 16), v128.load(TILE + c * COLUMN, 16));
      for (let k = first; k < first + c; k++) {
        const factor = v128.load64_splat(other + k * COLUMN + 8 * c);
        upper = f64x2.sub(upper, f64x2.mul(factor, v128.load(own + k * COLUMN)));
        lower = f64x2.sub(lower, f64x2.mul(factor, v128.load(own + k * COLUMN, 16)));
      }
      const inverse = inverses + 8 * (first + c);
      if (block < index) {
        v128.store(column, f64x2.mul(upper, v128.load64_splat(inverse)));
        v128.store(column, f64x2.mul(lower, v128.load64_splat(inverse)), 16);
      } else {
        const least = tolerance * abs(f64.load(column + 8 * c));
        v128.store(column, upper);
        v128.store(column, lower, 16);
        f64.store(inverse, takePivot(column, c, least));
      }
    }
  }
}

/** Scales a column of the diagonal block by the root of its remainder in `row`, and returns that scale. */
function takePivot(column: usize, row: usize, least: f64): f64 {
  const remainder = f64.load(column + 8 * row);
  const pivot = remainder > least ? sqrt(remainder) : 0;
  const inverse = pivot > 0 ? 1 / pivot : 0;
  for (let r: usize = 0; r < 4; r++)
    f64.store(column + 8 * r, r < row ? 0 : r === row ? pivot : inverse * f64.load(column + 8 * r));
  return inverse;
}

/** x ← L⁻¹·x for a row-major L, with 0 where L has a zero column. */
export function solveLower(lower: usize, rowBytes: usize, x: usize): void {
  for (let end: usize = 0; end < rowBytes; end += 8, lower += rowBytes) {
    let first = f64x2.splat(0);
    let second = first;
    let at: usize = 0;
    for (; at + 32 <= end; at += 32) {
      first = f64x2.add(first, f64x2.mul(v128.load(lower + at), v128.load(x + at)));
      second = f64x2.add(second, f64x2.mul(v128.load(lower + at, 16), v128.load(x + at, 16)));
    }
    const both = f64x2.add(first, second);
    let known = f64x2.extract_lane(both, 0) + f64x2.extract_lane(both, 1);
    for (; at < end; at += 8) known += f64.load(lower + at) * f64.load(x + at);
    const pivot = f64.load(lower + end);
    f64.store(x + end, pivot === 0 ? 0 : (f64.load(x + end) - known) / pivot);
  }
}

function panelAt(panels: usize, index: usize): usize {
  return panels + 2 * index * (index + 1) * COLUMN;
}
