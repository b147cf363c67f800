import fc from "fast-check";
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { beforeEach, expect, test } from "vitest";
import { combineRows } from "../../../../src/math/kernels/combinations.js";
import {
  blendOuterProduct,
  boundedAffine,
  boundedExpm1,
  scaleBothSides,
} from "../../../../src/math/kernels/elementwise.js";
import { evictResidents, heap, Resident } from "../../../../src/math/kernels/heap.js";
import { blockedCholesky, multiplyTransposed, solveResident } from "../../../../src/math/kernels/panels.js";
import { selectLargest } from "../../../../src/math/kernels/selection.js";
import { quadraticForm, stackedProducts } from "../../../../src/math/kernels/sparse-forms.js";
import { noise } from "../../../support/simulate.js";
import { expectSame, flat, randomCorrelation, square } from "../matrix/matrices.js";

/** Around the widths of a vector, a panel and a block. */
const SIZES = [1, 2, 3, 4, 5, 7, 8, 17, 46, 67];

// No result may depend on what an earlier call has left behind.
beforeEach(() => {
  evictResidents();
  heap.begin();
  heap.put(new Float64Array(2 ** 17).fill(Number.NaN));
});

const plainSum = (length, term) => Array.from({ length }, (_, k) => term(k)).reduce((total, x) => total + x, 0);

test.each(SIZES.flatMap((size) => [false, true].map((isLower) => [size, isLower])))(
  "a product with %i rows has the bits of the plain loop (lower: %s)",
  (size, isLower) => {
    const a = noise(size * size, 1).map((value, k) => (isLower && k % size > k / size ? 0 : value));
    const b = noise(13 * size, 2);
    const out = new Float64Array(size * 13);
    multiplyTransposed(a, b, size, out, isLower);
    const entry = (i, j) => plainSum(size, (k) => a[i * size + k] * b[j * size + k]);
    expect(out).toEqual(out.map((_, k) => entry(Math.floor(k / 13), k % 13)));
  },
);

test.each(SIZES)("the blocked factor of size %i is ml-matrix's, and reads only the lower triangle", (size) => {
  const matrix = randomCorrelation(size, 2 * size + 2, size);
  const lower = flat(matrix).map((value, k) => (k % size > k / size ? Number.NaN : value));
  expect(blockedCholesky(lower, size, lower, 1e-10)).toBe(true);
  expectSame(lower, new CholeskyDecomposition(Matrix.add(matrix, matrix.transpose()).div(2)).lowerTriangularMatrix);
});

test.each([0, 1, 2, 3, 4, 21])("a repeat of row %i gets a zero column in the blocked factor", (twin) => {
  const source = randomCorrelation(22, 50, 1);
  const order = [...Array(22).keys()].toSpliced(twin, 0, twin);
  const matrix = source.selection(order, order);
  const lower = new Float64Array(23 * 23);
  expect(blockedCholesky(flat(matrix), 23, lower, 1e-10)).toBe(false);
  expectSame(square(lower).getColumn(twin + 1), new Float64Array(23), 0);
  expectSame(square(lower).mmul(square(lower).transpose()), matrix);
});

test.each(SIZES)("the updates of a matrix of size %i have the bits of their formulas", (size) => {
  const [matrix, target, v] = [noise(size * size, 1), noise(size * size, 2), noise(size, 3)];
  const outer = (k) => v[Math.floor(k / size)] * v[k % size];
  expect(scaleBothSides(matrix, v, matrix.slice())).toEqual(matrix.map((value, k) => outer(k) * value));
  const expected = matrix.map((value, k) => 0.02 * target[k] + 0.03 * outer(k) + 0.95 * value);
  blendOuterProduct(matrix, target, v, { pull: 0.02, push: 0.03, keep: 0.95 });
  expect(matrix).toEqual(expected);
});

test("expm1 is the library's to a few units in the last place, within its bound", () => {
  const values = noise(20_001, 1).map((value, k) => value * 10 ** (1 - (k % 20)));
  values.set([0, 1e-300, Math.LN2 / 2, -Math.LN2 / 2, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY]);
  const expected = values.map((value) => Math.expm1(Math.max(-20, Math.min(value, 20))));
  boundedExpm1(values, 20);
  expect(values.filter((value, k) => !(Math.abs(value - expected[k]) <= 1e-15 * Math.abs(expected[k])))).toHaveLength(
    0,
  );
  const unknown = Float64Array.of(Number.NaN);
  boundedExpm1(unknown, 20);
  expect(unknown[0]).toBeNaN();
});

test.each([0, ...SIZES])("a combination of %i rows has the bits of the plain loop", (count) => {
  for (const length of [1, 2, 37]) {
    const rows = Array.from({ length: count }, (_, k) => new Resident(noise(length, k)));
    const weights = noise(count, 99);
    const out = combineRows(rows, weights, new Float64Array(length));
    expect(out).toEqual(out.map((_, s) => plainSum(count, (k) => weights[k] * rows[k].values[s])));
  }
});

test.each([0, ...SIZES])("a quadratic form in %i entries, unsorted and repeated, is the double sum", (count) => {
  const matrix = randomCorrelation(19, 30, 1);
  const indexes = Array.from({ length: count }, (_, k) => (7 * k + 3) % 19);
  const weights = noise(count, 2);
  const row = (k) => plainSum(count, (m) => weights[k] * weights[m] * matrix.get(indexes[k], indexes[m]));
  const quadratic = quadraticForm(new Resident(flat(matrix)), 19, { indexes, weights });
  expect(quadratic).toBeCloseTo(plainSum(count, row), 10);
});

test.each([0, ...SIZES])(
  "a stack times %i entries, unsorted and repeated, is each of its matrices times them",
  (count) => {
    const matrices = [1, 2, 3, 4].map((seed) => randomCorrelation(19, 30, seed).mul(seed));
    const stack = [...Array(19).keys()].flatMap((i) =>
      [...Array(i + 1).keys()].flatMap((j) => matrices.map((matrix) => matrix.get(i, j))),
    );
    const indexes = Array.from({ length: count }, (_, k) => (7 * k + 3) % 19);
    const weights = noise(count, 2);
    const products = stackedProducts(new Resident(Float64Array.from(stack)), { indexes, weights });
    const expected = indexes.flatMap((i) =>
      matrices.map((matrix) =>
        expect.closeTo(
          plainSum(count, (m) => matrix.get(i, indexes[m]) * weights[m]),
          10,
        ),
      ),
    );
    expect([...products]).toEqual(expected);
  },
);

test("the largest values are those of a sort, with ties, infinities and any order", () => {
  const shapes = {
    plain: (value) => value,
    tied: (value) => Math.round(value) + 0.5,
    equal: () => 7,
    rising: (_, k) => k,
    falling: (_, k) => 1 - k,
    periodic: (value, k) => (k % 8 === 0 ? 100 + value : value),
    infinite: (value) => (Math.abs(value) > 1.5 ? value * Number.POSITIVE_INFINITY : value),
    wild: (value) => Math.exp(100 * value),
  };
  const shape = fc.constantFrom(...Object.keys(shapes));
  const share = fc.constantFrom(0.001, 0.01, 0.026, 0.2, 0.5, 1);
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 2000 }), share, shape, (length, part, name) => {
      const sample = noise(length, length).map(shapes[name]);
      const count = Math.ceil(part * length);
      expect(selectLargest(sample, count).join()).toBe(sample.toSorted().reverse().slice(0, count).join());
    }),
    { numRuns: 400 },
  );
});

test.each([0, 63, 64, 999])("a NaN at place %i is not passed over", (place) => {
  expect([...selectLargest(noise(1000, 1).with(place, Number.NaN), 2)]).toEqual([Number.NaN, Number.NaN]);
});

test("a resident outlasts other calls, the memory's growth and its own eviction", () => {
  const row = new Resident(noise(9, 1));
  const read = () => combineRows([row], [1], new Float64Array(9));
  expect(read()).toEqual(row.values);
  selectLargest(new Float64Array(heap.doubles.length), 1);
  expect(read()).toEqual(row.values);
  evictResidents();
  combineRows([new Resident(noise(9, 2))], [1], new Float64Array(9));
  expect(read()).toEqual(row.values);
});

test.each(SIZES)("%i values are capped, stretched and shifted to the bit, and NaN stays NaN", (length) => {
  const values = noise(length, 3).with(length >> 1, Number.NaN);
  const step = { lowest: -0.3, highest: 0.2, centre: 0.01, spread: 1.7 };
  const expected = values.map((value) => 0.01 + 1.7 * Math.max(-0.3, Math.min(value, 0.2)));
  const [linear, simple] = [new Float64Array(length), new Float64Array(length)];
  boundedAffine(values, step, linear);
  expect(linear).toEqual(expected);
  boundedAffine(values, step, simple, 0.4);
  boundedExpm1(expected, 0.4);
  expect(simple).toEqual(expected);
});

test.each(SIZES)("solving with a factor of size %i undoes multiplying by it", (size) => {
  const lower = new Float64Array(size * size);
  blockedCholesky(flat(randomCorrelation(size, 2 * size + 2, 4)), size, lower, 1e-10);
  const expected = noise(size, 5);
  const x = expected.map((_, i) => plainSum(size, (k) => lower[i * size + k] * expected[k]));
  solveResident(new Resident(lower), x);
  for (const [i, value] of x.entries()) expect(value).toBeCloseTo(expected[i], 8);
  const ones = new Float64Array(size).fill(1);
  solveResident(new Resident(new Float64Array(size * size)), ones);
  expect(ones).toEqual(new Float64Array(size));
});
