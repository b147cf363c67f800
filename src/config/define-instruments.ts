import { Catalogue, type InstrumentDefinition } from "../instruments/catalogue.js";
import type { ExchangeRate } from "../instruments/conversion.js";
import type { CurveDefinition } from "../instruments/rates/curve-definition.js";
import { productOf, termsIn } from "../instruments/terms.js";
import type { Session } from "../market/hours/session.js";
import { remembered } from "../math/remembered.js";
import { compareText } from "../portfolio/holdings.js";
import { type CurrencyConversion, conversionOf } from "./conversions.js";
import { neighboursOf } from "./define-curves.js";
import type { Path } from "./faults.js";
import { defineInstrument, type InstrumentConfig, instrument as instrumentSchema } from "./instruments.js";
import { unitOf } from "./minor-currencies.js";
import type { Config } from "./schema.js";

type Refuse = (path: Path, message: string) => void;

/** In order of symbol. */
export function defineInstruments(
  config: Config,
  curves: readonly CurveDefinition[],
  refuse: Refuse,
): InstrumentDefinition[] {
  // Enough to tell what an instrument is an exposure to, before the others have been defined.
  const undescribed = new Catalogue({ instruments: [], curves });
  const instruments = withRates(config, undescribed);
  const neighbours = neighboursOf(curves);
  // Equal hours are one object, so that what follows from them is worked out once.
  const sessions = new Map<string, Session>();
  return Object.keys(instruments)
    .sort(compareText)
    .map((symbol) => {
      const instrument = instruments[symbol];
      const refuseKey = (key: string, message: string): void => refuse(["instruments", symbol, key], message);
      const { noun, currency, currencies, underlying } = productOf(symbol, termsIn(instrument).at(0), undescribed);
      const foreign = instrument.currency ?? currency ?? instruments[underlying]?.currency ?? config.currency;
      const { rate, scale } = knownConversion(foreign, config, refuse);
      if (scale < 1 && instrument.multiplier === scale)
        refuseKey("multiplier", `${foreign} is already ${scale} ${unitOf(foreign).currency}; remove the multiplier`);
      if (currencies && foreign !== config.currency)
        refuseKey("currency", `${noun} names its own currencies: remove this`);
      const exchangeRates = currencies?.flatMap((code): [string, ExchangeRate][] => {
        const own = knownConversion(code, config, refuse);
        if (own.scale !== 1) refuse(["instruments", symbol], `${noun} needs whole currencies, which ${code} is not`);
        return own.rate ? [[code, own.rate]] : [];
      });
      const { session: hours } = instrument;
      const session = hours && remembered(sessions, JSON.stringify(hours), () => hours);
      const defined = defineInstrument(
        symbol,
        { ...instrument, session, multiplier: instrument.multiplier * scale },
        rate,
      );
      const proxies = neighbours.get(symbol);
      return {
        ...defined,
        ...(exchangeRates && { exchangeRates }),
        ...(proxies && { proxies: [...(defined.proxies ?? []), ...proxies] }),
      };
    });
}

/** The config's instruments, with the quotes of curves and spreads, which move in differences without its saying so. */
function withRates({ instruments, curves = {} }: Config, undescribed: Catalogue): Record<string, InstrumentConfig> {
  const all = { ...instruments };
  const add = (symbol: string, session: Session | undefined): void => {
    const given = Object.hasOwn(all, symbol) ? all[symbol] : instrumentSchema.parse({});
    all[symbol] = { ...given, differences: true, session: given.session ?? session };
  };
  for (const { name, tenors } of undescribed.curves) for (const { symbol } of tenors) add(symbol, curves[name].session);
  for (const symbol of Object.keys(instruments).sort(compareText)) {
    const { factors, roles = [] } = productOf(symbol, termsIn(instruments[symbol]).at(0), undescribed);
    const curve = roles.find(({ pillar }) => pillar)?.pillar?.curve;
    for (const [k, { kind }] of roles.entries())
      if (kind === "spread") add(factors[k], curve === undefined ? undefined : curves[curve].session);
  }
  return all;
}

function knownConversion(foreign: string, config: Config, refuse: Refuse): CurrencyConversion {
  const conversion = conversionOf(foreign, config);
  if (conversion) return conversion;
  const quoted = foreign in config.exchangeRates ? foreign : unitOf(foreign).currency;
  refuse(
    ["exchangeRates", quoted],
    `the name does not say which way it is quoted: write { symbol: ..., inverted: false } for ${config.currency} per ${quoted}, or true for the reverse`,
  );
  return { rate: undefined, scale: 1 };
}
