// A panel is four rows of a matrix, stored column by column, so that a product reads both of its operands in sequence.

/** The size of one column of a panel. */
export const COLUMN: usize = 32;

export function packPanel(rows: usize, rowBytes: usize, columns: usize, panel: usize): void {
  for (const end = rows + 8 * columns; rows < end; rows += 8, panel += COLUMN) {
    f64.store(panel, f64.load(rows));
    f64.store(panel, f64.load(rows + rowBytes), 8);
    f64.store(panel, f64.load(rows + 2 * rowBytes), 16);
    f64.store(panel, f64.load(rows + 3 * rowBytes), 24);
  }
}

export function unpackPanel(panel: usize, columns: usize, rows: usize, rowBytes: usize): void {
  for (const end = rows + 8 * columns; rows < end; rows += 8, panel += COLUMN) {
    f64.store(rows, f64.load(panel));
    f64.store(rows + rowBytes, f64.load(panel, 8));
    f64.store(rows + 2 * rowBytes, f64.load(panel, 16));
    f64.store(rows + 3 * rowBytes, f64.load(panel, 24));
  }
}

/** The 4 × 4 product A·Bᵀ of two panels' first columns. Its sixteen sums stay in eight registers. */
export function multiplyTile(a: usize, b: usize, columns: usize, out: usize, outRowBytes: usize): void {
  let left0 = f64x2.splat(0);
  let left1 = left0;
  let left2 = left0;
  let left3 = left0;
  let right0 = left0;
  let right1 = left0;
  let right2 = left0;
  let right3 = left0;
  for (const end = a + COLUMN * columns; a < end; a += COLUMN, b += COLUMN) {
    const left = v128.load(b);
    const right = v128.load(b, 16);
    let factor = v128.load64_splat(a);
    left0 = f64x2.add(left0, f64x2.mul(factor, left));
    right0 = f64x2.add(right0, f64x2.mul(factor, right));
    factor = v128.load64_splat(a, 8);
    left1 = f64x2.add(left1, f64x2.mul(factor, left));
    right1 = f64x2.add(right1, f64x2.mul(factor, right));
    factor = v128.load64_splat(a, 16);
    left2 = f64x2.add(left2, f64x2.mul(factor, left));
    right2 = f64x2.add(right2, f64x2.mul(factor, right));
    factor = v128.load64_splat(a, 24);
    left3 = f64x2.add(left3, f64x2.mul(factor, left));
    right3 = f64x2.add(right3, f64x2.mul(factor, right));
  }
  storeRow(out, left0, right0);
  storeRow(out + outRowBytes, left1, right1);
  storeRow(out + 2 * outRowBytes, left2, right2);
  storeRow(out + 3 * outRowBytes, left3, right3);
}

function storeRow(row: usize, left: v128, right: v128): void {
  v128.store(row, left);
  v128.store(row, right, 16);
}

/**
 * A·Bᵀ for a block of A's panels, which stays in the cache while B's pass by. The block's first panel is zero beyond
 * `reach` columns, and each later one reaches four further.
 */
export function multiplyPanels(
  a: usize,
  aPanels: usize,
  b: usize,
  bPanels: usize,
  width: usize,
  reach: usize,
  out: usize,
): void {
  const outRowBytes = COLUMN * bPanels;
  for (let j: usize = 0; j < bPanels; j++) {
    for (let i: usize = 0; i < aPanels; i++) {
      const tile = out + 4 * i * outRowBytes + j * COLUMN;
      multiplyTile(a + i * width * COLUMN, b + j * width * COLUMN, min(reach + 4 * i, width), tile, outRowBytes);
    }
  }
}
