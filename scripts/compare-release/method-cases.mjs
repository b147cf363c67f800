// Every method and its main variants. The models of a case share one replay, as starting it costs more than most fits.
import { barsFile, simulate, tradingDays, warmedUntil } from "./prices.mjs";

const SYMBOLS = {
  AAA: { price: 120 },
  BBB: { price: 45, volatility: 0.02, quote: (price, _time, index) => (index % 53 === 7 ? undefined : price) },
  CCC: { price: 300, volatility: 0.008, loading: -0.3 },
};

const WINDOW = 150;
const DAYS = tradingDays("2023-01-03", WINDOW + 14);

const valuesOf = (keys) => (typeof keys === "object" ? Object.values(keys).flatMap(valuesOf) : [keys]);
const nameOf = (variant) => valuesOf(variant).join("-").replaceAll(".", "_");

/** One model for each variant, with a first fit and a refit. The first is official, and the rest are challengers. */
const caseOf = (seed, shared, variants) => () =>
  warmedUntil(DAYS[WINDOW], simulate(seed, DAYS, SYMBOLS), {
    bar: "1d",
    session: "XNYS",
    models: Object.fromEntries(
      variants.map((variant) => [nameOf(variant), { window: WINDOW, refitEvery: 8, ...shared, ...variant }]),
    ),
    officialModel: nameOf(variants[0]),
    confidence: [0.99, 0.95],
    horizons: [1, 3],
    portfolios: {
      long: { parent: "firm", positions: { AAA: 1000, BBB: 2000 } },
      firm: { positions: { AAA: -1600, CCC: 150 } },
    },
  });

const each = (key, values, rest = {}) => values.map((value) => ({ ...rest, [key]: value }));
const BOOTSTRAP = { method: "bootstrap", draws: 20 };

export const METHOD_CASES = {
  "method-fhs-margins": caseOf(1, { method: "fhs" }, [
    ...each("volatility", ["gjr", "garch", "ewma", "egarch", "spillover"]),
    ...each("mean", ["constant", "ar1", "arma", "var1"]),
    ...each("distribution", ["t", "skew-t"]),
    { volatility: "gjr", p: 2, q: 2 },
    { volatility: "garch", q: 0 },
    { volatility: "ewma", decay: 0.97 },
    { volatility: "egarch", mean: "ar1", distribution: "t" },
  ]),
  // Each of these leaves the fast recursion by two ways at once.
  "method-mixed-forms": caseOf(12, { method: "fhs", bands: "off" }, [
    ...each("volatility", ["ewma", "egarch", "spillover"], { mean: "var1" }),
    ...each("volatility", ["ewma", "egarch", "spillover"], { mean: "arma" }),
    { mean: "arma", correlation: "diagonal-bekk" },
    { method: "parametric", volatility: "garch", p: 1, q: 2, distribution: "t" },
    { method: "copula", bands: undefined, mean: "arma", p: 2, q: 1, paths: 500 },
  ]),
  "method-fhs-correlations": caseOf(2, { method: "fhs" }, [
    ...each("correlation", ["cdcc", "dcc", "ccc", "scalar-bekk", "diagonal-bekk", "bekk"]),
    ...each("root", ["symmetric", "cholesky"]),
  ]),
  "method-bands": caseOf(3, {}, [
    ...each("method", ["fhs", "spherical", "parametric", "historical", "static"], { bands: BOOTSTRAP }),
    { method: "fhs", volatility: "egarch", bands: BOOTSTRAP },
    { method: "fhs", bands: { method: "asymptotic", confidence: 0.8 } },
    { method: "fhs", bands: "off" },
  ]),
  "method-spherical-parametric": caseOf(4, {}, [
    ...each("distribution", ["normal", "t"], { method: "spherical" }),
    ...each("distribution", ["normal", "t", "portfolio-t"], { method: "parametric" }),
    { method: "parametric", distribution: "skew-t", paths: 200 },
    ...each("volatility", ["garch", "ewma", "egarch", "spillover"], { method: "parametric" }),
    ...each("mean", ["arma", "var1"], { method: "parametric" }),
    ...each("correlation", ["dcc", "scalar-bekk"], { method: "parametric" }),
  ]),
  "method-riskmetrics-historical-static": caseOf(5, {}, [
    ...each("method", ["riskmetrics", "historical"]),
    ...each("method", ["riskmetrics", "historical"], { decay: 0.99 }),
    ...each("distribution", ["normal", "t", "cornish-fisher", "evt", "multivariate-t"], { method: "static" }),
    { method: "static", distribution: "evt", tail: "hill" },
  ]),
  "method-vhs-naive-garch-evt": caseOf(6, {}, [
    ...each("distribution", ["empirical", "normal", "t", "skew-t"], { method: "vhs" }),
    ...each("volatility", ["garch", "ewma", "egarch"], { method: "vhs" }),
    ...each("mean", ["constant", "arma"], { method: "vhs" }),
    ...each("distribution", ["empirical", "t"], { method: "naive" }),
    ...each("tail", ["ml", "hill"], { method: "garch-evt" }),
    { method: "garch-evt", volatility: "egarch", threshold: 0.85 },
  ]),
  "method-caviar-care": caseOf(7, {}, [
    ...each("form", ["asymmetric", "symmetric", "indirect-garch", "linear"], { method: "caviar" }),
    ...each("form", ["asymmetric", "symmetric", "indirect-garch"], { method: "care" }),
  ]),
  "method-copula": caseOf(8, { method: "copula", paths: 200 }, [
    ...each("family", ["t", "normal"]),
    ...each("correlation", ["dcc", "ccc"]),
    { volatility: "egarch", mean: "ar1" },
    { volatility: "ewma" },
  ]),
  "method-orthogonal-evt": caseOf(9, { method: "orthogonal-evt", paths: 200 }, [
    ...each("basis", ["correlation", "covariance"]),
    { aggregate: "sum" },
    { estimator: "gmm", mean: "ar1" },
    { components: 1, volatility: "garch", tail: "hill" },
  ]),
  "method-msf-sbekk-sv-garch": caseOf(10, { draws: 100, paths: 200 }, [
    ...each("mean", ["var1", "zero"], { method: "msf-sbekk" }),
    { method: "sv-garch", mean: "ar1" },
  ]),
  // Beyond ten symbols a DCC has a composite likelihood and a shrunk target.
  "method-many-symbols": () => {
    const names = Array.from({ length: 12 }, (_, i) => `S${i}`);
    const symbols = Object.fromEntries(names.map((name, i) => [name, { price: 50 + 10 * i, loading: 0.3 + i / 20 }]));
    const positions = Object.fromEntries(names.map((name, i) => [name, i % 3 === 0 ? -400 : 300]));
    const models = {
      main: { method: "fhs", window: 100 },
      spherical: { method: "spherical", window: 100 },
      copula: { method: "copula", window: 100, paths: 200 },
    };
    return {
      prices: barsFile(simulate(11, tradingDays("2023-01-03", 108), symbols)),
      config: { bar: "1d", session: "XNYS", models, portfolios: { book: { positions } } },
    };
  },
};
