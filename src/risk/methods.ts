import type { Method } from "./method.js";
import { blend } from "./methods/blend.js";
import { care, caviar } from "./methods/caviar.js";
import { copula } from "./methods/copula.js";
import { fhs } from "./methods/fhs.js";
import { garchEvt } from "./methods/garch-evt.js";
import { historical } from "./methods/historical.js";
import { msfSbekk } from "./methods/msf-sbekk.js";
import { orthogonalEvt } from "./methods/orthogonal-evt.js";
import { parametric } from "./methods/parametric.js";
import { riskmetrics } from "./methods/riskmetrics.js";
import { spherical } from "./methods/spherical.js";
import { staticLaw } from "./methods/static.js";
import { svGarch } from "./methods/sv-garch.js";
import { naive, vhs } from "./methods/vhs.js";
import { withPortfolioT } from "./variants/portfolio-t.js";
import { withSkewedT } from "./variants/skewed-parametric.js";

const TABLE = {
  blend,
  fhs,
  spherical,
  parametric: withPortfolioT(withSkewedT(parametric)),
  riskmetrics,
  historical,
  vhs,
  naive,
  "garch-evt": garchEvt,
  "orthogonal-evt": orthogonalEvt,
  copula,
  caviar,
  care,
  static: staticLaw,
  "msf-sbekk": msfSbekk,
  "sv-garch": svGarch,
};

export type MethodTable = typeof TABLE;
export type MethodName = keyof MethodTable;

export const METHODS: Readonly<Record<MethodName, Method>> = TABLE;
