import { LOG_SQRT_2PI } from "../../math/distributions/normal.js";
import { skewedTSlopes } from "../../math/distributions/skewed-t.js";
import { tLogPeak, tLogPeakSlope } from "../../math/distributions/student-t.js";
import { boundedParameter, type ParameterBlock } from "../../math/optimise/likelihood.js";

export interface Shape {
  readonly nu: number;
  readonly lambda: number;
}

/** The log density of a standardised residual. Each call leaves the derivatives in the fields, to spare an object. */
export interface Density {
  logPdf(z: number): number;
  readonly byZ: number;
  readonly byNu: number;
  readonly byLambda: number;
}

class NormalDensity implements Density {
  byZ = 0;
  readonly byNu = 0;
  readonly byLambda = 0;

  logPdf(z: number): number {
    this.byZ = -z;
    return -LOG_SQRT_2PI - (z * z) / 2;
  }
}

/** Hansen's skewed t, which is Student's t at lambda = 0. */
class SkewedTDensity implements Density {
  byZ = 0;
  byNu = 0;
  byLambda = 0;
  private readonly a: number;
  private readonly b: number;
  private readonly aByNu: number;
  private readonly aByLambda: number;
  private readonly bByNu: number;
  private readonly bByLambda: number;
  private readonly logPeak: number;
  private readonly logPeakByNu: number;

  constructor(private readonly shape: Shape) {
    const { nu, lambda } = shape;
    const { a, b, aByNu, aByLambda, bByNu, bByLambda } = skewedTSlopes(nu, lambda);
    this.a = a;
    this.b = b;
    this.aByNu = aByNu;
    this.aByLambda = aByLambda;
    this.bByNu = bByNu;
    this.bByLambda = bByLambda;
    this.logPeak = Math.log(b) + tLogPeak(nu, 1);
    this.logPeakByNu = bByNu / b + tLogPeakSlope(nu, 1);
  }

  logPdf(z: number): number {
    const { nu, lambda } = this.shape;
    const side = this.b * z + this.a < 0 ? -1 : 1;
    const shrink = 1 / (1 + side * lambda);
    const u = (this.b * z + this.a) * shrink;
    const logKernel = Math.log1p((u * u) / (nu - 2));
    const byU = (-(nu + 1) * u) / (nu - 2 + u * u);
    this.byZ = byU * shrink * this.b;
    this.byNu =
      this.logPeakByNu - logKernel / 2 - (byU * u) / (2 * (nu - 2)) + byU * shrink * (this.bByNu * z + this.aByNu);
    this.byLambda = this.bByLambda / this.b + byU * shrink * (this.bByLambda * z + this.aByLambda - side * u);
    return this.logPeak - ((nu + 1) / 2) * logKernel;
  }
}

export const MIN_NU = 2.1;
export const MAX_NU = 500;

/** Searched as 1 / nu, in which the likelihood stays curved as the law nears the normal. */
export const DEGREES_OF_FREEDOM: ParameterBlock<"nu"> = {
  names: ["nu"],
  lower: [1 / MAX_NU],
  upper: [1 / MIN_NU],
  starts: [[1 / 7]],
  fromBox: ([inverse]) => [1 / inverse],
  toBox: ([nu]) => [1 / nu],
  jacobian: ([inverse]) => [[-1 / inverse ** 2]],
};

/**
 * Where the variance is given, many zero returns pull nu towards 2, and with it every quantile of a unit-variance t
 * towards 0: at 99% it is 2.62 for nu = 3, and 1.43 for nu = 2.1.
 */
export const MIN_NU_GIVEN_VARIANCE = 3;

export const DEGREES_OF_FREEDOM_GIVEN_VARIANCE: ParameterBlock<"nu"> = {
  ...DEGREES_OF_FREEDOM,
  upper: [1 / MIN_NU_GIVEN_VARIANCE],
};

export interface Innovation {
  readonly blocks: readonly ParameterBlock<keyof Shape>[];
  density(shape: Shape): Density;
}

export const INNOVATIONS = {
  normal: { blocks: [], density: () => new NormalDensity() },
  t: { blocks: [DEGREES_OF_FREEDOM], density: (shape) => new SkewedTDensity(shape) },
  "skew-t": {
    blocks: [DEGREES_OF_FREEDOM, boundedParameter("lambda", -0.95, 0.95, 0)],
    density: (shape) => new SkewedTDensity(shape),
  },
} satisfies Record<string, Innovation>;

export type InnovationName = keyof typeof INNOVATIONS;

export function shapeBlocksGivenVariance(law: InnovationName): ParameterBlock<keyof Shape>[] {
  return INNOVATIONS[law].blocks.map((block) =>
    block === DEGREES_OF_FREEDOM ? DEGREES_OF_FREEDOM_GIVEN_VARIANCE : block,
  );
}
