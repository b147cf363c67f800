import { expect, test } from "vitest";
import { initialJointSlopes, triangleIndex, updateWithSlopes } from "../../../../src/models/influence/joint-slopes.js";
import { marginInfluence } from "../../../../src/models/influence/margin-influence.js";
import { DYNAMICS } from "../../../../src/models/influence/margin-slopes.js";
import { fitJoint } from "../../../../src/models/joint/fit-joint.js";
import { initialJointState, JointFilter } from "../../../../src/models/joint/joint-filter.js";
import { rowsOf } from "../../../../src/models/sample.js";
import { DEFAULT_GARCH } from "../../../../src/models/volatility/specification.js";
import { equicorrelation, sampleOf, simulateGarch, simulateMarket } from "../../../support/simulate.js";

const MARGIN = { mu: 0.05, phi: 0.1, omega: 0.05, alpha: 0.05, gamma: 0.08, beta: 0.86 };

function filtered(model, sample) {
  const filter = new JointFilter(initialJointState(model, sample));
  const slopes = initialJointSlopes(sample.length);
  for (const row of rowsOf(sample)) updateWithSlopes(filter, slopes, row);
  return { ...filter.state, slopes };
}

test.each(["cdcc", "dcc"])("the slopes of AR(1), GJR and %s match central differences, across gaps", (correlation) => {
  const { sample } = simulateMarket(MARGIN, { a: 0.05, b: 0.9, target: equicorrelation(3, 0.4) }, 800, 1);
  for (let t = 5; t < 800; t += 17) sample[1].observed[t] = sample[1].values[t] = 0;
  const { model } = fitJoint(sample, { mean: "ar1", correlation });
  const { slopes } = filtered(model, sample);
  const step = 1e-6;
  for (const [index, name] of DYNAMICS.entries()) {
    const [below, above] = [-step, step].map((shift) => {
      const own = model.margins[1];
      const parameters = { ...own.parameters, [name]: own.parameters[name] + shift };
      return filtered({ ...model, margins: model.margins.with(1, { ...own, parameters }) }, sample).margins[1];
    });
    for (const moment of ["mean", "variance"])
      expect(slopes.margins[1][moment][index]).toBeCloseTo((above[moment] - below[moment]) / (2 * step), 5);
  }
  for (const [name, slope] of Object.entries({ a: slopes.qByA, b: slopes.qByB })) {
    const [below, above] = [-step, step].map(
      (shift) => filtered({ ...model, joint: { ...model.joint, [name]: model.joint[name] + shift } }, sample).q,
    );
    expect(slope[triangleIndex(2, 1)]).toBeCloseTo((above[7] - below[7]) / (2 * step), 5);
  }
});

test.each(["normal", "t"])("under a %s likelihood the errors' size is the estimates' spread", (distribution) => {
  const specification = { ...DEFAULT_GARCH, mean: "ar1", distribution };
  const runs = Array.from({ length: 100 }, (_, seed) => {
    const sample = sampleOf([simulateGarch({ ...MARGIN, nu: 8 }, 2000, seed).returns]);
    const [margin] = fitJoint(sample, specification).model.margins;
    return { ...margin, ...marginInfluence(margin, sample[0], specification, 0) };
  });
  for (const name of ["mu", "phi", "alpha", "gamma"]) {
    const spread = Math.hypot(...runs.map(({ parameters }) => parameters[name] - MARGIN[name]));
    const claimed = Math.hypot(...runs.map(({ errors }) => Math.hypot(...errors[DYNAMICS.indexOf(name)])));
    expect(Math.abs(Math.log(claimed / spread)), name).toBeLessThan(0.22);
  }
});
