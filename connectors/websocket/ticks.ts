import type { VENUE_NAMES, WebSocketSourceConfig } from "../../src/config/connectors.js";
import { InputError } from "../../src/errors.js";
import { fieldCodec } from "../../src/market/scan/tick-scanner.js";
import { tickCodec } from "../../src/market/tick-codec.js";
import type { Source } from "../../src/pipeline/ports.js";
import { protocolSource, websocketSource } from "./source.js";
import { alpaca } from "./venues/alpaca.js";
import { binance, binanceFutures } from "./venues/binance.js";
import { coinbase } from "./venues/coinbase.js";
import { coinbaseAdvanced } from "./venues/coinbase-advanced.js";
import { kraken } from "./venues/kraken.js";
import { krakenV1 } from "./venues/kraken-v1.js";
import type { Venue } from "./venues/venue.js";

export const VENUES: Readonly<Record<(typeof VENUE_NAMES)[number], Venue>> = {
  coinbase,
  "coinbase-advanced": coinbaseAdvanced,
  binance,
  "binance-futures": binanceFutures,
  kraken,
  "kraken-v1": krakenV1,
  alpaca,
};

/** Ticks from a venue or any other JSON feed. A venue is asked for `followed` unless the config lists symbols. */
export function websocketTicks(
  config: WebSocketSourceConfig & { readonly name: string },
  followed: readonly string[],
): Source {
  const { name, url, symbols = followed, prices = "trades", auth, maxMessageBytes } = config;
  if (config.venue === undefined) {
    if (url === undefined) throw new InputError(`source ${name} needs a url or a venue`);
    return websocketSource(
      { ...config, url },
      fieldCodec(config.fields, maxMessageBytes, () => Date.now()),
    );
  }
  if (symbols.length === 0)
    throw new InputError(`source ${name} has nothing to subscribe to: give it symbols, or hold a position`);
  const venue = VENUES[config.venue];
  const request = { symbols: [...new Set(symbols)], prices, auth };
  return protocolSource(
    { ...config, url: url ?? venue.url(prices), reconnectAfter: config.reconnectAfter ?? venue.reconnectAfterMs },
    (line) => tickCodec(venue.start(line, request), maxMessageBytes),
  );
}
