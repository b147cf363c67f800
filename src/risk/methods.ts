import type { Method } from "./method.js";
import { fhs } from "./methods/fhs.js";
import { historical } from "./methods/historical.js";
import { parametric } from "./methods/parametric.js";
import { riskmetrics } from "./methods/riskmetrics.js";
import { spherical } from "./methods/spherical.js";
import { naive, vhs } from "./methods/vhs.js";

const TABLE = { fhs, spherical, parametric, riskmetrics, historical, vhs, naive };

export type MethodName = keyof typeof TABLE;

export const METHODS: Readonly<Record<MethodName, Method>> = TABLE;
