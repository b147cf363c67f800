import type { BasicMeanForm, MeanForm } from "./form.js";
import { ar1 } from "./forms/ar1.js";
import { arma } from "./forms/arma.js";
import { constant } from "./forms/constant.js";
import { var1 } from "./forms/var1.js";
import { zero } from "./forms/zero.js";

export const BASIC_MEANS = { zero, constant, ar1 } satisfies Record<string, BasicMeanForm>;

export const MEANS = { ...BASIC_MEANS, arma, var1 } satisfies Record<string, MeanForm>;

export type BasicMeanName = keyof typeof BASIC_MEANS;
export type MeanName = keyof typeof MEANS;
