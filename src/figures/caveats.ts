import type { Contract } from "../instruments/contract.js";
import { remembered } from "../math/remembered.js";
import type { Holdings } from "../portfolio/holdings.js";
import { listed } from "../wording.js";

/** What the way in which holdings are priced and modelled means for their figures. It lasts until a link changes. */
export interface Caveats {
  /** Each is modelled on the very factors that it is priced from, and only their age can put it in doubt. */
  readonly isDirect: boolean;
  /** For each essential factor that has a proxy, a sentence that says so. */
  readonly proxied: readonly string[];
  /** What the figures leave out by the config's own choice. */
  readonly notes: readonly string[] | undefined;
}

const NONE: Caveats = { isDirect: true, proxied: [], notes: undefined };

export function caveatsOf(holdings: Holdings): Caveats {
  if (holdings.every(({ contract }) => isDirect(contract) && contract.caveat === undefined)) return NONE;
  const proxied = new Set<string>();
  const symbolsByCaveat = new Map<string, string[]>();
  for (const { contract } of holdings) {
    if (contract.isExpired) continue;
    if (contract.caveat) remembered(symbolsByCaveat, contract.caveat, () => []).push(contract.symbol);
    for (const { quote, history, isProxy, isEssential } of contract.links)
      if (isProxy && isEssential)
        proxied.add(`${history.symbol} is a proxy for ${quote.names.history}, which lacks history`);
  }
  const notes = [...symbolsByCaveat].map(([caveat, symbols]) => `${listed(symbols)}: ${caveat}`);
  return {
    isDirect: holdings.every(({ contract }) => isDirect(contract)),
    proxied: [...proxied],
    notes: notes.length > 0 ? notes : undefined,
  };
}

function isDirect(contract: Contract): boolean {
  return contract.isDirect && !contract.mayBeDoubted;
}
