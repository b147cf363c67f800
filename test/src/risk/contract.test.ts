import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { METHODS } from "../../../src/risk/methods.js";
import { randomPrices, select, TestDesk } from "../../support/desk.js";
import { expectAbsolute, expectBetween, expectRelative } from "../../support/numbers.js";

const TOO_WIDE = { wide: "it is refused for so many symbols", "hedge among 12": "likewise" };

/** Each variant's model under cheap settings. `except` names any clause that cannot hold for it, with the reason. */
const VARIANTS = {
  blend: { model: { method: "blend" } },
  "blend egarch ar1": { model: { method: "blend", volatility: "egarch", mean: "ar1" } },
  "blend scalar-bekk": { model: { method: "blend", correlation: "scalar-bekk" } },
  fhs: { model: { method: "fhs" } },
  spherical: { model: { method: "spherical" } },
  parametric: { model: { method: "parametric" } },
  "fhs bekk": { model: { method: "fhs", correlation: "bekk", bands: false }, except: TOO_WIDE },
  "spherical diagonal-bekk": { model: { method: "spherical", correlation: "diagonal-bekk" }, except: TOO_WIDE },
  "parametric scalar-bekk": {
    model: { method: "parametric", correlation: "scalar-bekk", distribution: "t", bands: false },
  },
  "fhs spillover": { model: { method: "fhs", volatility: "spillover" }, except: TOO_WIDE },
  "spherical var1": { model: { method: "spherical", mean: "var1", bands: false }, except: TOO_WIDE },
  "fhs egarch": { model: { method: "fhs", volatility: "egarch", bands: false } },
  "parametric gjr(2, 2)": { model: { method: "parametric", p: 2, q: 2, bands: false } },
  "vhs arma": { model: { method: "vhs", mean: "arma", volatility: "garch" } },
  riskmetrics: { model: { method: "riskmetrics" } },
  historical: { model: { method: "historical" } },
  vhs: { model: { method: "vhs" } },
  "vhs normal": { model: { method: "vhs", distribution: "normal" } },
  "vhs skew-t": { model: { method: "vhs", distribution: "skew-t", mean: "constant" } },
  naive: { model: { method: "naive" } },
  "garch-evt": { model: { method: "garch-evt" } },
  "garch-evt hill": {
    model: { method: "garch-evt", tail: "hill" },
    except: { wide: "in 40 bars the tail is a quarter of the sample, where no power law holds" },
  },
  caviar: { model: { method: "caviar" } },
  "caviar indirect-garch": { model: { method: "caviar", form: "indirect-garch" } },
  "caviar linear": { model: { method: "caviar", form: "linear" } },
  care: { model: { method: "care", form: "symmetric" } },
  "static normal": { model: { method: "static" } },
  "static t": { model: { method: "static", distribution: "t", bands: false } },
  "static multivariate-t": { model: { method: "static", distribution: "multivariate-t" } },
  "static cornish-fisher": {
    model: { method: "static", distribution: "cornish-fisher" },
    except: {
      jump: "a jump takes the kurtosis out of the expansion's domain, where no figure is ok",
      wide: "the kurtosis of 40 bars is often outside that domain too",
    },
  },
  "static evt": { model: { method: "static", distribution: "evt", bands: { method: "bootstrap", draws: 20 } } },
  "parametric portfolio-t": { model: { method: "parametric", distribution: "portfolio-t" } },
  "parametric skew-t": { model: { method: "parametric", distribution: "skew-t", paths: 1000 } },
  "copula t": { model: { method: "copula", paths: 1000 } },
  "copula normal": { model: { method: "copula", family: "normal", correlation: "ccc", paths: 1000 } },
  "orthogonal-evt": { model: { method: "orthogonal-evt", components: 3, paths: 1000 } },
  "orthogonal-evt gmm sum": {
    model: {
      method: "orthogonal-evt",
      estimator: "gmm",
      mean: "constant",
      components: 3,
      aggregate: "sum",
      paths: 200,
    },
  },
  "orthogonal-evt hill": {
    model: { method: "orthogonal-evt", tail: "hill", basis: "covariance", mean: "zero", components: 2, paths: 1000 },
  },
  "msf-sbekk": { model: { method: "msf-sbekk", draws: 20, paths: 1000 } },
  "sv-garch": { model: { method: "sv-garch", draws: 20, paths: 400 } },
  "historical by age": { model: { method: "historical", decay: 0.98 } },
};

const SYMBOLS = ["A", "B", "C"];
const positions = { A: 300, B: -200, C: 150 };
const rows = randomPrices(SYMBOLS, 401);

test("every method has a variant", () => {
  expect(new Set(Object.values(VARIANTS).map(({ model }) => model.method))).toEqual(new Set(Object.keys(METHODS)));
});

describe.each(Object.entries(VARIANTS))("%s", (_, { model: settings, except = {} }) => {
  const model = { window: 200, refitEvery: 50, ...settings };
  const clause = (key, name, check) => key in except || test(name, check);
  const run = async (portfolios, prices, extra = {}) => {
    const desk = new TestDesk({ models: { main: { ...model, ...extra } }, portfolios });
    await desk.bars(prices);
    return desk;
  };

  clause("warming", "is warming on 40 returns, and says how many more it needs", async () => {
    const figure = (await run({ book: { positions } }, rows.slice(0, 41))).risk();
    expect(figure).toMatchObject({ status: "warming", reason: "needs 160 more returns" });
    expect(figure).not.toHaveProperty("var");
  });

  clause("worthless", "gives a VaR in money for a book that is worth nothing", async () => {
    const last = rows[200];
    const figure = (
      await run({ book: { positions: { A: 1e6 / last.A, B: -1e6 / last.B } } }, rows.slice(0, 201))
    ).risk();
    expectAbsolute(figure.value, 0, 1e-6);
    expectBetween(figure.var, 10_000, 80_000);
  });

  for (const count of [2, 12])
    clause(`hedge among ${count}`, `hedges one of two identical assets with the other, among ${count}`, async () => {
      const symbols = Array.from({ length: count - 1 }, (_, i) => `S${i}`);
      const twins = randomPrices(symbols, 210).map((row) => ({ ...row, TWIN: row.S0 }));
      const all = Object.fromEntries([...symbols, "TWIN"].map((symbol) => [symbol, 100]));
      const desk = await run(
        { all: { positions: all }, hedged: { positions: { S0: 100, TWIN: -100 } }, one: { positions: { S0: 100 } } },
        twins,
      );
      expect(desk.risk({ portfolio: "one" }).var).toBeGreaterThan(50);
      expectAbsolute(desk.risk({ portfolio: "hedged" }).var, 0, 0.01);
    });

  clause("wide", "copes with more assets than bars", async () => {
    const symbols = Array.from({ length: 60 }, (_, i) => `S${i}`);
    const figure = (
      await run(
        { book: { positions: Object.fromEntries(symbols.map((symbol) => [symbol, 1])) } },
        randomPrices(symbols, 45),
        { window: 40 },
      )
    ).risk();
    expect(figure.reason ?? figure.status).toMatch(/^(ok$|99% needs 100 scenarios and has 40)/);
    expectBetween(figure.var / figure.value, 0.004, 0.04);
  });

  clause("flat", "names a symbol without variance, and never gives it a VaR of zero", async () => {
    const desk = await run(
      { flat: { positions: { PEG: 100 } }, mixed: { positions: { PEG: 100, A: 1 } } },
      rows.slice(0, 210).map((row) => ({ ...row, PEG: 1 })),
    );
    for (const portfolio of ["flat", "mixed"]) {
      expect(desk.risk({ portfolio })).toMatchObject({ status: "incomplete", reason: "PEG has no variance" });
      expect(desk.risk({ portfolio }).var).toBeGreaterThan(1);
    }
    const alone = (await run({ flat: { positions: { PEG: 100 } } }, Array(501).fill({ PEG: 1 }))).risk();
    expect(alone).toMatchObject({ status: "incomplete", reason: "PEG has no variance" });
    expect(alone).not.toHaveProperty("var");
  });

  clause("jump", "takes a 50-sigma return as a violation, and stays usable", async () => {
    const calm = randomPrices(SYMBOLS, 330, 3, 0.003);
    const desk = await run(
      { book: { positions: { A: -1000, B: 10 } } },
      calm.map((row, t) => ({ ...row, A: row.A * (t >= 220 ? Math.exp(0.15) : 1) })),
    );
    const outcomes = select(desk.events, { type: "outcome" });
    expect(outcomes[19]).toMatchObject({ violation: true, pnl: expect.toSatisfy((pnl) => pnl < -14_000) });
    for (const outcome of outcomes.slice(20)) {
      expect(outcome.status).toBe("ok");
      expectBetween(outcome.var, 100, 60_000);
      expectBetween(outcome.es, outcome.var, 120_000);
    }
  });

  clause("scaling", "doubles with the positions, keeps ES at or above VaR, and adds up its components", async () => {
    const desk = await run({ book: { positions } }, rows.slice(0, 205));
    const { models, contracts, definition } = desk.parts;
    const quantity = fc.integer({ min: -1000, max: 1000 });
    fc.assert(
      fc.property(fc.tuple(quantity, quantity, quantity), (quantities) => {
        const held = (factor) => contracts.hold(SYMBOLS.map((symbol, i) => [symbol, factor * quantities[i]]));
        const [once, twice] = [1, 2].map((factor) =>
          models.figure(models.official, held(factor), definition.horizons[0], { name: "book" }),
        );
        const [tail] = once.tails;
        expectRelative(twice.tails[0].quantile, 2 * tail.quantile, 1e-9);
        expectRelative(twice.tails[0].mean, 2 * tail.mean, 1e-9);
        expect(tail.mean).toBeGreaterThanOrEqual(tail.quantile);
        const marginals = once.horizonRisk.losses.marginals(held(1), 0);
        const total = (measure) =>
          held(1).reduce((sum, holding, i) => sum + holding.quantity * marginals[i][measure], 0);
        expectRelative(total("var"), tail.quantile, 1e-9);
        expectRelative(total("es"), tail.mean, 1e-9);
        expectRelative(total("volatility"), once.horizonRisk.losses.volatility(held(1)), 1e-9);
      }),
      { numRuns: 30 },
    );
  });

  clause(
    "restart",
    "gives the same events whatever the order of the symbols, and after a restart at any bar",
    async () => {
      const gapped = rows.slice(0, 270).map((row, t) => (t % 17 === 3 ? { ...row, B: undefined } : row));
      const straight = await run({ book: { positions } }, gapped);
      const reversed = (record) => Object.fromEntries(Object.entries(record).reverse());
      const other = new TestDesk({ models: { main: model }, portfolios: { book: { positions: reversed(positions) } } });
      for (const [t, row] of gapped.entries()) {
        await other.bar(reversed(row));
        if (t > 195) other.restart();
      }
      expect(select(straight.events, { type: "outcome" })).toHaveLength(69);
      expect(other.events).toEqual(straight.events);
    },
  );

  clause("lookAhead", "never lets a bar change an earlier event", async () => {
    const prices = rows.slice(0, 80);
    const short = { window: 50, refitEvery: 10 };
    const { events } = await run({ book: { positions } }, prices, short);
    await fc.assert(
      fc.asyncProperty(
        fc.integer({ min: 45, max: 79 }),
        fc.constantFrom(...SYMBOLS),
        fc.constantFrom(0.5, 0.9, 1.05, 3),
        async (changed, symbol, factor) => {
          const altered = await run(
            { book: { positions } },
            prices.with(changed, { ...prices[changed], [symbol]: prices[changed][symbol] * factor }),
            short,
          );
          const { time } = select(events, { type: "risk" })[changed];
          const split = (all) => [all.filter((event) => event.time < time), all.filter((event) => event.time === time)];
          expect(split(altered.events)[0]).toEqual(split(events)[0]);
          expect(split(altered.events)[1]).not.toEqual(split(events)[1]);
        },
      ),
      { numRuns: 6 },
    );
  });
});
