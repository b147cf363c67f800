import { cholesky } from "../../math/matrix/cholesky.js";
import { dot } from "../../math/matrix/products.js";
import { boundedParameter, smoothBlock } from "../../math/optimise/likelihood.js";
import type { Block, Coefficients } from "../dynamics/equation.js";
import type { BekkForm } from "../dynamics/specification.js";
import type { BekkMatrices } from "./bekk.js";
import { zeroMatrices } from "./bekk-likelihood.js";

/** One parameter, and the entries of a matrix that it fills. */
interface Place {
  readonly name: string;
  readonly matrix: keyof BekkMatrices;
  readonly cells: readonly number[];
}

/** A form's parameters. Bounds are for shocks scaled to a mean square of 1. */
export class BekkLayout {
  /** In the order of the blocks' names. */
  readonly places: readonly Place[];
  readonly blocks: readonly Block[];
  private readonly size: number;

  constructor(form: BekkForm, symbols: readonly string[]) {
    const size = symbols.length;
    const pairs = symbols.flatMap((_, i) => symbols.map((_, j) => [i, j]));
    const label = (i: number, j: number): string => `[${symbols[i]},${symbols[j]}]`;
    const weights = (suffix: string, cells: number[]): Place[] => [
      { name: `A${suffix}`, matrix: "a", cells },
      { name: `B${suffix}`, matrix: "b", cells },
    ];
    const intercept = pairs
      .filter(([i, j]) => j <= i)
      .map(
        ([i, j]): Place => ({
          name: `omega${label(i, j)}`,
          matrix: "omega",
          cells: [...new Set([i * size + j, j * size + i])],
        }),
      );
    const free = pairs.filter(([i, j]) => form === "bekk" || i === j);
    const groups =
      form === "scalar-bekk"
        ? [
            weights(
              "",
              free.map(([i]) => i * (size + 1)),
            ),
          ]
        : free.map(([i, j]) => weights(label(i, j), [i * size + j]));
    this.size = size;
    this.places = [...intercept, ...groups.flat()];
    this.blocks = [
      interceptBlock(
        intercept.map(({ name }) => name),
        size,
      ),
      ...groups.flatMap(([a, b]) =>
        form === "bekk" && size > 1
          ? [a, b].map(({ name }) => boundedParameter(name, -MAX_ENTRY, MAX_ENTRY, 0))
          : [stationaryPair(a.name, b.name)],
      ),
    ];
  }

  matricesOf(coefficients: Coefficients): BekkMatrices {
    const matrices = zeroMatrices(this.size);
    for (const { name, matrix, cells } of this.places)
      for (const cell of cells) matrices[matrix][cell] = coefficients[name];
    return matrices;
  }

  coefficientsOf(matrices: BekkMatrices): Coefficients {
    return Object.fromEntries(this.places.map(({ name, matrix, cells }) => [name, matrices[matrix][cells[0]]]));
  }
}

export function namedEntries(matrices: BekkMatrices, symbols: readonly string[]): Coefficients {
  return new BekkLayout("bekk", symbols).coefficientsOf(matrices);
}

/** Symbols that nearly move as one, such as a pegged pair, need large entries that nearly cancel. */
const MAX_ENTRY = 20;
const MIN_PIVOT = 1e-5;

/** A² + B² < 1, searched as a radius and an angle. At an angle of 0 the slope in A would vanish. */
export function stationaryPair(a: string, b: string): Block {
  const toBox = ([x, y]: readonly number[]): number[] => [Math.hypot(x, y), Math.atan2(x, y)];
  return smoothBlock({
    names: [a, b],
    lower: [0.01, 1e-3],
    upper: [Math.sqrt(1 - 1e-6), Math.PI / 2 - 1e-3],
    starts: [toBox([0.2, 0.97])],
    fromBox: ([radius, angle]) => [radius * Math.sin(angle), radius * Math.cos(angle)],
    toBox,
  });
}

/** Ω = C·Cᵀ, searched as the lower triangle of C. */
function interceptBlock(names: readonly string[], size: number): Block {
  const triangle = Array.from({ length: size }, (_, i) => Array.from({ length: i + 1 }, (_, j) => [i, j])).flat();
  const unpack = (values: readonly number[]): Float64Array => {
    const matrix = new Float64Array(size * size);
    for (const [k, [i, j]] of triangle.entries()) matrix[i * size + j] = values[k];
    return matrix;
  };
  return smoothBlock({
    names,
    lower: triangle.map(([i, j]) => (i === j ? MIN_PIVOT : -3)),
    upper: triangle.map(() => 3),
    starts: [triangle.map(([i, j]) => (i === j ? 0.1 : 0))],
    fromBox(x) {
      const factor = unpack(x);
      return triangle.map(([i, j]) => dot(factor, i * size, factor, j * size, j + 1));
    },
    toBox(values) {
      const factor = unpack(values);
      cholesky(factor, size, factor);
      return triangle.map(([i, j]) => factor[i * size + j]);
    },
  });
}
