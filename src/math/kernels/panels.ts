import { heap, type Resident } from "./heap.js";
import { kernels } from "./instance.js";

const PANEL_ROWS = 4;
/** A block of A's panels has about this many entries, which leaves room for its results in a second-level cache. */
const BLOCK_ENTRIES = 16_384;
const MAX_BLOCK_PANELS = 16;

/** out = A·Bᵀ, where the rows of both have `width` entries. For a lower-triangular A the zeros are skipped. */
export function multiplyTransposed(
  a: Float64Array,
  b: Float64Array,
  width: number,
  out: Float64Array,
  aIsLower: boolean = false,
): void {
  const [rows, columns] = [a.length / width, b.length / width];
  const [aPanels, bPanels] = [panelsFor(rows), panelsFor(columns)];
  const panelLength = PANEL_ROWS * width;
  const blockPanels = Math.min(aPanels, MAX_BLOCK_PANELS, Math.ceil(BLOCK_ENTRIES / panelLength));
  const stride = PANEL_ROWS * bPanels;
  heap.begin();
  const staging = heap.allot(panelLength);
  const packedA = heap.allot(blockPanels * panelLength);
  const packedB = heap.allot(bPanels * panelLength);
  const block = heap.allot(blockPanels * PANEL_ROWS * stride);
  for (let j = 0; j < bPanels; j++) pack(b, width, j, width, staging, packedB + 8 * j * panelLength);
  for (let first = 0; first < aPanels; first += blockPanels) {
    const count = Math.min(blockPanels, aPanels - first);
    const reach = aIsLower ? PANEL_ROWS * (first + 1) : width;
    for (let i = 0; i < count; i++)
      pack(a, width, first + i, Math.min(reach + PANEL_ROWS * i, width), staging, packedA + 8 * i * panelLength);
    kernels.multiplyPanels(packedA, count, packedB, bPanels, width, reach, block);
    for (let row = PANEL_ROWS * first, i = 0; i < PANEL_ROWS * count && row < rows; i++, row++)
      out.set(heap.view(block + 8 * i * stride, columns), row * columns);
  }
}

/** As `cholesky`, four rows at a time. */
export function blockedCholesky(a: Float64Array, size: number, lower: Float64Array, tolerance: number): boolean {
  const count = panelsFor(size);
  const startOf = (panel: number): number => (PANEL_ROWS ** 2 * panel * (panel + 1)) / 2;
  heap.begin();
  const staging = heap.allot(PANEL_ROWS * (size + 1));
  const inverses = heap.allot(PANEL_ROWS * count);
  const panels = heap.allot(startOf(count));
  for (let index = 0; index < count; index++) {
    const panel = panels + 8 * startOf(index);
    const first = PANEL_ROWS * index;
    const columns = Math.min(first + PANEL_ROWS, size);
    pack(a, size, index, first + PANEL_ROWS, staging, panel);
    kernels.factorPanel(panels, index, inverses, tolerance);
    const rows = heap.view(staging, (columns - first) * size).fill(0);
    kernels.unpackPanel(panel, columns, staging, 8 * size);
    lower.set(rows, first * size);
  }
  return !heap.view(inverses, size).includes(0);
}

/** As `solveLower`, for a factor that many vectors meet. */
export function solveResident(lower: Resident, x: Float64Array): void {
  heap.begin();
  lower.settle();
  const address = heap.put(x);
  kernels.solveLower(lower.address, x.byteLength, address);
  x.set(heap.view(address, x.length));
}

function panelsFor(rows: number): number {
  return Math.ceil(rows / PANEL_ROWS);
}

/** Rows beyond the matrix's last are zero. */
function pack(matrix: Float64Array, width: number, index: number, columns: number, staging: number, to: number): void {
  const length = PANEL_ROWS * width;
  const rows = matrix.subarray(index * length, (index + 1) * length);
  heap.write(staging, rows);
  if (rows.length < length) heap.view(staging, length).fill(0, rows.length);
  kernels.packPanel(staging, 8 * width, columns, to);
}
