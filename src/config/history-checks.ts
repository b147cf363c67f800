// A history can stand for another's only if both move in the same units and the same hours.

import type { Definition } from "../definition/definition.js";
import { same } from "../definition/same.js";
import type { Catalogue, InstrumentDefinition } from "../instruments/catalogue.js";

export function historyFaults(
  instrument: InstrumentDefinition,
  catalogue: Catalogue,
  { session }: Definition,
): string[] {
  const { symbol, proxies = [] } = instrument;
  // A derived factor takes its instrument's proxies, and keeps the hours of another symbol.
  const hours = catalogue.factorOf(catalogue.productOf(symbol).derived?.[0].symbol ?? symbol).session;
  const unlike = (other: string): string[] => {
    const theirs = catalogue.definitionOf(other);
    return [
      ...(theirs.differences === instrument.differences ? [] : [`must have the same \`differences\` as ${other}`]),
      ...(same(theirs.session ?? session, hours ?? session) ? [] : [`must have the session of ${other}`]),
    ];
  };
  const chain = catalogue.chainOf(symbol);
  if (!chain)
    return proxies.flatMap((proxy) => [...proxyFaults(symbol, proxy.symbol, catalogue), ...unlike(proxy.symbol)]);
  const place = chain.symbols.indexOf(symbol);
  const [before, own] = [chain.members[place - 1], chain.members[place]];
  return [
    ...unlike(chain.symbols[0]).map((fault) => `${fault}, which has the same root`),
    ...(before?.expiry.timeMs === own.expiry.timeMs ? [`has the root and the expiry of ${before.symbol}`] : []),
    ...(proxies.length > 0 ? ["a future takes the history of its rank, and needs no proxy"] : []),
    ...(instrument.actions.length > 0 ? ["a future has no splits or dividends"] : []),
  ];
}

function proxyFaults(symbol: string, proxy: string, catalogue: Catalogue): string[] {
  const [own, theirs] = [catalogue.productOf(symbol), catalogue.productOf(proxy)];
  if (proxy === symbol) return ["cannot be its own proxy"];
  if (!own.isOutright && !own.derived) return [`is ${own.noun}: give the proxy to what it is priced from`];
  return theirs.isOutright && !theirs.chain ? [] : [`its proxy ${proxy} is ${theirs.noun}, and must be a plain price`];
}
