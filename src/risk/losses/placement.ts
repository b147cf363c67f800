import type { Listing } from "../../market/listing.js";
import type { Contract } from "../../portfolio/contract.js";
import type { Holdings } from "../../portfolio/holdings.js";

/** The place of each listing in a forecast. */
export type Assets = ReadonlyMap<Listing, number>;

/** Where a book's risk factors lie in a forecast that covers them all. */
export interface Placement {
  /** Each holding's underlying, followed by its currency if it has one. */
  readonly assets: readonly number[];
  /** The holdings as two columns, which lie together in memory. A bar reads them for every book. */
  readonly contracts: readonly Contract[];
  readonly quantities: readonly number[];
  /** The contracts that are not linear, which alone can expire. */
  readonly options: readonly Contract[];
}

const placements = new WeakMap<Assets, WeakMap<Holdings, Placement | undefined>>();

/** Undefined if any factor is not covered. It is looked up once for as long as both arguments live, not on every bar. */
function placementOf(assets: Assets, holdings: Holdings): Placement | undefined {
  let known = placements.get(assets);
  if (!known) {
    known = new WeakMap();
    placements.set(assets, known);
  }
  const found = known.get(holdings);
  if (found || known.has(holdings)) return found;
  const placement = place(assets, holdings);
  known.set(holdings, placement);
  return placement;
}

export function placementOfCovered(assets: Assets, holdings: Holdings): Placement {
  const placement = placementOf(assets, holdings);
  if (placement) return placement;
  const missing = holdings.flatMap(({ contract }) => contract.factors).find((listing) => !assets.has(listing));
  throw new Error(`The forecast does not cover ${missing?.symbol}`);
}

/** Whether every holding is live and covered. */
export function isWhollyCovered(assets: Assets, holdings: Holdings): boolean {
  return placementOf(assets, holdings)?.options.every(({ isExpired }) => !isExpired) ?? false;
}

function place(assets: Assets, holdings: Holdings): Placement | undefined {
  const places: number[] = [];
  const options: Contract[] = [];
  for (const { contract } of holdings) {
    if (!contract.isLinear) options.push(contract);
    for (const listing of contract.factors) {
      const asset = assets.get(listing);
      if (asset === undefined) return undefined;
      places.push(asset);
    }
  }
  const contracts = holdings.map(({ contract }) => contract);
  return { assets: places, contracts, quantities: holdings.map(({ quantity }) => quantity), options };
}
