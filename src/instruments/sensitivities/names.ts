/** Each is an amount of the books' currency, which adds up over positions. */
export const SENSITIVITIES = ["delta", "gamma", "vega", "theta", "dv01", "keyRateDv01", "spreadDv01"] as const;
export type SensitivityName = (typeof SENSITIVITIES)[number];

export function isSensitivity(name: string): name is SensitivityName {
  return SENSITIVITIES.some((other) => other === name);
}

/** Words to follow an amount, wherever one is shown. */
export const SENSITIVITY_UNITS: Readonly<Record<SensitivityName, string>> = {
  delta: "of exposure to the underlying",
  gamma: "of delta for a rise of 1%",
  vega: "for a rise of one volatility point",
  theta: "for one calendar day",
  dv01: "for a fall of 1bp",
  keyRateDv01: "for a fall of 1bp at one tenor",
  spreadDv01: "for a fall of 1bp in spreads",
};
