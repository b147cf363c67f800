import type { RiskFactor } from "../market/risk-factor.js";
import type { FactorSensitivity, Revaluation } from "./sensitivity.js";

export interface ExchangeRate {
  readonly symbol: string;
  /** The symbol gives foreign units for one of the books' currency, as USDJPY does for books in dollars. */
  readonly inverted: boolean;
}

/** Brings the amounts of any pricer into the books' currency. */
export interface Conversion {
  /** To the exchange rate as it is quoted, if there is one. */
  readonly sensitivities: readonly FactorSensitivity[];
  /** The books' currency for one of the instrument's. Undefined until it has been quoted. */
  readonly rate: number | undefined;
  /** The amount that gains with the foreign currency's return. */
  readonly exposure: number;
  /** @param value One unit's, in the books' currency. */
  mark(value: number): void;
  /** Adds the rate's move, which is at `place` among the moves, to a profit at today's rate. */
  wrap(atTodaysRate: Revaluation, place: number): Revaluation;
}

export const NO_CONVERSION: Conversion = {
  sensitivities: [],
  rate: 1,
  exposure: 0,
  mark: () => undefined,
  wrap: (atTodaysRate) => atTodaysRate,
};

export class ForeignConversion implements Conversion {
  readonly sensitivities: readonly [FactorSensitivity];
  exposure = 0;

  /** @param isMargined Only gains are converted, and not the notional. */
  constructor(
    private readonly riskFactor: RiskFactor,
    private readonly isInverted: boolean,
    private readonly isMargined: boolean,
  ) {
    this.sensitivities = [{ riskFactor, delta: 0 }];
  }

  get rate(): number | undefined {
    const quoted = this.riskFactor.spot;
    return this.isInverted && quoted !== undefined ? 1 / quoted : quoted;
  }

  mark(value: number): void {
    this.exposure = this.isMargined ? 0 : value;
    this.sensitivities[0].delta = this.isInverted ? -this.exposure : this.exposure;
  }

  wrap(atTodaysRate: Revaluation, place: number): Revaluation {
    const { exposure, isInverted } = this;
    return (moves) => {
      const profit = atTodaysRate(moves);
      const currencyReturn = isInverted ? -moves[place] / (1 + moves[place]) : moves[place];
      return profit + (profit + exposure) * currencyReturn;
    };
  }
}
