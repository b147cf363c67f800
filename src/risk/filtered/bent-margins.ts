import { initialJointState, JointFilter, type JointModel } from "../../models/joint/joint-filter.js";
import { observedValues, rowsOf, type Sample } from "../../models/sample.js";
import { lastJump, mayHaveBent } from "../../models/volatility/fit-garch.js";

/** The symbols whose parameters a jump on the fit's last bar has bent, and the bar after it. */
export interface BentMargins {
  readonly symbols: readonly string[];
  readonly bar: number;
}

/** A margin is bent if the parameters from before its jump would give a volatility that differs by this factor. */
const BENT = 1.15;
/** For about this many bars the jump rules the variance, and a wrong answer to it matters. */
const AFTERMATH = 20;

/**
 * The likelihood gains by foreseeing a jump on the last bar, and loses nothing by not answering it.
 * @param filter At the sample's end.
 * @param previous Its parameters stay where a jump has the fit refused, and they date from before it.
 */
export function bentMargins(
  filter: JointFilter,
  sample: Sample,
  previous: JointModel | undefined,
  fit: (sample: Sample) => JointModel,
): BentMargins | undefined {
  const jumped = [...sample.keys()].filter((i) => {
    const returns = observedValues(sample[i]);
    return sample[i].observed.at(-1) && mayHaveBent(returns, filter.residuals[i]) && !(previous && lastJump(returns));
  });
  if (jumped.length === 0) return undefined;
  const own = jumped.map((i) => sample[i]);
  const before = own.map(({ symbol, values, observed }) => ({
    symbol,
    values: values.slice(0, -1),
    observed: observed.slice(0, -1),
  }));
  const unbent = new JointFilter(initialJointState(fit(before), before));
  for (const row of rowsOf(own)) unbent.update(row);
  const bent = jumped.filter(
    (i, k) => Math.abs(Math.log(unbent.volatility(k) / filter.volatility(i))) > Math.log(BENT),
  );
  return bent.length > 0 ? { symbols: bent.map((i) => sample[i].symbol), bar: filter.state.bar } : undefined;
}

export function doubtsAbout(bent: BentMargins | undefined, bar: number): Map<string, string> | undefined {
  if (!bent || bar >= bent.bar + AFTERMATH) return undefined;
  const why = "jumped on the last bar of the fit, and parameters from before that would give another figure";
  return new Map(bent.symbols.map((symbol) => [symbol, `${symbol} ${why}`]));
}
