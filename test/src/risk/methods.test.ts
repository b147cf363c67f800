import { CholeskyDecomposition, EigenvalueDecomposition, inverse, Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { Random } from "../../../src/math/sampling/random.js";
import { logReturns, randomPrices, sortedTail, TestDesk } from "../../support/desk.js";
import { expectRelative } from "../../support/numbers.js";

const SYMBOLS = ["A", "B", "C"];
const positions = { A: 300, B: -200, C: 150 };
const rows = randomPrices(SYMBOLS, 401);
const exposures = SYMBOLS.map((symbol) => positions[symbol] * rows.at(-1)[symbol]);
const returns = new Matrix(SYMBOLS.map((symbol) => logReturns(rows, symbol))).transpose();
const NORMAL_99 = { var: 2.3263478740408408, es: 2.665214220345808 };

async function fitted(model, extra = {}) {
  const desk = new TestDesk({
    models: { main: { window: 400, ...model } },
    portfolios: { book: { positions } },
    ...extra,
  });
  await desk.bars(rows);
  return desk;
}

const volatilityUnder = (covariance) =>
  Math.sqrt(Matrix.rowVector(exposures).mmul(covariance).mmul(Matrix.columnVector(exposures)).get(0, 0));
const lossOf = (logMoves) => -logMoves.reduce((total, move, i) => total + exposures[i] * Math.expm1(move), 0);

function symmetricRoot(matrix) {
  const { eigenvectorMatrix: vectors, realEigenvalues } = new EigenvalueDecomposition(matrix, {
    assumeSymmetric: true,
  });
  return vectors.mmul(Matrix.diag(realEigenvalues.map(Math.sqrt))).mmul(vectors.transpose());
}

/** GJR and cDCC written out with whole matrices, at the parameters that the engine fitted. */
function plainFilter(desk, rootOf = symmetricRoot) {
  const { margins, joint } = desk.parts.models.official.main.forecaster.parameters;
  const target = Matrix.from1DArray(3, 3, [...joint.target]);
  let q = target;
  let variances = margins.map(
    ({ parameters: p }, i) =>
      p.omega + ((p.alpha + p.gamma / 2 + p.beta) * returns.getColumnVector(i).norm() ** 2) / 400,
  );
  const correlation = () => {
    const scaled = Matrix.diag(q.diag().map((value) => value ** -0.5))
      .mmul(q)
      .mmul(Matrix.diag(q.diag().map((value) => value ** -0.5)));
    return Matrix.add(scaled, scaled.transpose()).div(2);
  };
  const whitened = returns.to2DArray().map((y) => {
    const z = y.map((value, i) => value / Math.sqrt(variances[i]));
    const eta = inverse(rootOf(correlation())).mmul(Matrix.columnVector(z));
    const v = Matrix.columnVector(z.map((value, i) => value * Math.sqrt(q.get(i, i))));
    q = Matrix.mul(target, 1 - joint.a - joint.b)
      .add(v.mmul(v.transpose()).mul(joint.a))
      .add(Matrix.mul(q, joint.b));
    variances = margins.map(
      ({ parameters: p }, i) => p.omega + (p.alpha + (y[i] < 0 ? p.gamma : 0)) * y[i] ** 2 + p.beta * variances[i],
    );
    return eta;
  });
  const root = Matrix.diag(variances.map(Math.sqrt)).mmul(rootOf(correlation()));
  return { whitened, root, volatility: volatilityUnder(root.mmul(root.transpose())), nu: joint.nu };
}

function expectRisk(figure, expected, tolerance = 1e-9) {
  expectRelative(figure.var, expected.var, tolerance, "VaR");
  expectRelative(figure.es, expected.es, tolerance, "ES");
}

describe("against the definitions, written out plainly", () => {
  test.each([
    ["symmetric", symmetricRoot],
    ["cholesky", (matrix) => new CholeskyDecomposition(matrix).lowerTriangularMatrix],
  ])("fhs with the %s root", async (root, rootOf) => {
    const desk = await fitted({ root });
    const plain = plainFilter(desk, rootOf);
    expectRisk(
      desk.risk(),
      sortedTail(
        plain.whitened.map((eta) => lossOf(plain.root.mmul(eta).to1DArray())),
        0.01,
      ),
    );
  });

  test("spherical", async () => {
    const desk = await fitted({ method: "spherical" });
    const { whitened, volatility } = plainFilter(desk);
    const tail = sortedTail(
      whitened.flatMap((eta) => eta.to1DArray().map(Math.abs)),
      0.02,
    );
    expectRisk(desk.risk(), { var: volatility * tail.var, es: volatility * tail.es });
  });

  test("parametric", async () => {
    const desk = await fitted({ method: "parametric" });
    const { volatility } = plainFilter(desk);
    expectRisk(desk.risk(), { var: volatility * NORMAL_99.var, es: volatility * NORMAL_99.es });
  });

  test("parametric with a t of five degrees of freedom", async () => {
    const desk = await fitted({ method: "parametric", distribution: "t" });
    desk.parts.models.official.main.forecaster.parameters.joint.nu = 5;
    desk.restart();
    const { volatility } = plainFilter(desk);
    expectRisk(desk.queries.budget("book"), { var: volatility * 2.606464, es: volatility * 3.448837 }, 1e-6);
  });

  test("riskmetrics, and its square root of time", async () => {
    const desk = await fitted({ method: "riskmetrics" }, { horizons: [1, 10] });
    const covariance = returns
      .to2DArray()
      .reduce(
        (h, y) => h.mul(0.94).add(Matrix.columnVector(y).mmul(Matrix.rowVector(y)).mul(0.06)),
        Matrix.zeros(3, 3),
      );
    const volatility = volatilityUnder(covariance);
    expectRisk(desk.risk({ horizon: "1" }), { var: volatility * NORMAL_99.var, es: volatility * NORMAL_99.es });
    expectRelative(desk.risk({ horizon: "10" }).var, Math.sqrt(10) * volatility * NORMAL_99.var, 1e-9);
  });

  test("historical, as its window rolls", async () => {
    const desk = await fitted({ method: "historical", window: 250 });
    expectRisk(desk.risk(), sortedTail(returns.to2DArray().slice(-250).map(lossOf), 0.01));
  });

  test("fhs over ten bars is close to a fresh simulation of the same model", async () => {
    const long = randomPrices(["A"], 5001, 4);
    const desk = new TestDesk({
      models: { main: { window: 5000 } },
      confidence: 0.95,
      horizons: [10],
      portfolios: { book: { positions: { A: 1 } } },
    });
    await desk.bars(long);
    const { parameters: p } = desk.parts.models.official.main.forecaster.parameters.margins[0];
    const { memory, filter } = desk.parts.models.official.main.forecaster.state;
    const random = new Random(2);
    const losses = Array.from({ length: 50_000 }, () => {
      let [variance, total] = [filter.margins[0].variance, 0];
      for (let step = 0; step < 10; step++) {
        const shock = Math.sqrt(variance) * memory[random.index(5000)];
        total += shock;
        variance = p.omega + (p.alpha + (shock < 0 ? p.gamma : 0)) * shock ** 2 + p.beta * variance;
      }
      return -long.at(-1).A * Math.expm1(total);
    });
    // Three standard errors of a 95% quantile from 5,000 paths.
    expectRisk(desk.risk(), sortedTail(losses, 0.05), 0.07);
  });
});

test("a book that gains 1 in every scenario has a VaR of −1", async () => {
  const desk = new TestDesk({
    instruments: { X: { differences: true } },
    models: { main: { method: "historical", window: 100 } },
    portfolios: { book: { positions: { X: 1 } } },
  });
  await desk.bars(Array.from({ length: 101 }, (_, t) => ({ X: t })));
  expect(desk.risk()).toMatchObject({ status: "ok", var: -1, es: -1 });
});

test("renaming one of 20 symbols changes VaR only through the pairs of the composite likelihood", async () => {
  const symbols = Array.from({ length: 20 }, (_, i) => `S${String(i).padStart(2, "0")}`);
  const figures = await Promise.all(
    [symbols, symbols.with(3, "ZZZ")].map(async (names) => {
      const desk = new TestDesk({
        models: { main: { window: 500 } },
        portfolios: { book: { positions: Object.fromEntries(names.map((name, i) => [name, 10 + i])) } },
      });
      await desk.bars(randomPrices(names, 501));
      return desk.risk();
    }),
  );
  expectRisk(figures[1], figures[0], 0.01);
});
