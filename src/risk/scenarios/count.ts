/** How many outcomes a quantile is read from, and the config key that sets that. */
export interface ScenarioCount {
  readonly key: "window" | "paths";
  readonly count: number;
}

/** Of the returns that a model sees. */
export interface SampleSize {
  readonly window: number;
  readonly symbols: number;
}

export function onePerBar(_: unknown, { window }: SampleSize): ScenarioCount {
  return { key: "window", count: window };
}

export function onePerPath({ paths }: { readonly paths: number }): ScenarioCount {
  return { key: "paths", count: paths };
}

/** A law has a quantile at any confidence. */
export function fromLaw(): undefined {
  return undefined;
}
