import { BINARY } from "./binary.generated.js";

type Address = number;

/** What `assembly/index.ts` exports. */
interface Kernels {
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): void };
  packPanel(rows: Address, rowBytes: number, columns: number, panel: Address): void;
  unpackPanel(panel: Address, columns: number, rows: Address, rowBytes: number): void;
  multiplyPanels(
    a: Address,
    aPanels: number,
    b: Address,
    bPanels: number,
    width: number,
    reach: number,
    out: Address,
  ): void;
  factorPanel(panels: Address, index: number, inverses: Address, tolerance: number): void;
  solveLower(lower: Address, rowBytes: number, x: Address): void;
  combineRows(rows: Address, weights: Address, count: number, rowBytes: number, out: Address): void;
  quadraticForm(matrix: Address, rowBytes: number, indexes: Address, weights: Address, count: number): number;
  stackedProducts(stack: Address, indexes: Address, weights: Address, count: number, out: Address): void;
  blendOuterProduct(
    matrix: Address,
    target: Address,
    u: Address,
    v: Address,
    rows: number,
    rowBytes: number,
    pull: number,
    push: number,
    keep: number,
  ): void;
  scaleByOuterProduct(matrix: Address, u: Address, v: Address, rows: number, rowBytes: number): void;
  boundedAffine(values: Address, bytes: number, lowest: number, highest: number, centre: number, spread: number): void;
  boundedExpm1(values: Address, bytes: number, bound: number): void;
  leadersFloor(values: Address, length: number, count: number, maxima: Address, hands: number): number;
  gatherAbove(values: Address, length: number, level: number, out: Address): number;
  sortByRank(values: Address, length: number, out: Address): void;
}

/** TypeScript declares this only together with the browser's globals. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Kernels };
};

/** One instance for each thread. It keeps nothing that a result depends on from one call to the next. */
export const kernels: Kernels = new WebAssembly.Instance(new WebAssembly.Module(BINARY)).exports;
