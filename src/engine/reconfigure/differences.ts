// What has changed in the lists of a definition, in words for the audit trail.
import type { Definition } from "../../definition/definition.js";
import { heldSymbols } from "../../definition/market-setup.js";
import { same } from "../../definition/same.js";
import type { PartsState } from "../parts.js";

type Line = [subject: string, detail: string];
type Change<T> = { readonly name: string; readonly before: T | undefined; readonly after: T | undefined };

/** A config may describe a whole exchange. The journal still has all of the new definition. */
const MAX_UNHELD_LISTED = 1000;
const MAX_SHOWN_LENGTH = 500;

export function differences<T>(
  noun: string,
  before: readonly T[],
  after: readonly T[],
  nameOf: (item: T) => string,
): Line[] {
  return changesBetween(before, after, nameOf).map((change) => describe(noun, change));
}

/** Where very many that nobody holds have changed, those share one line. */
export function instrumentChanges({ contracts, market }: PartsState, from: Definition, to: Definition): Line[] {
  const changes = changesBetween(from.instruments, to.instruments, ({ symbol }) => symbol);
  const held = new Set(changes.length > MAX_UNHELD_LISTED ? [...heldSymbols(to), ...contracts.keys()] : []);
  const inUse = changes.filter(({ name }) => held.has(name) || market.riskFactors.has(name));
  const others = changes.length - inUse.length;
  if (others <= MAX_UNHELD_LISTED) return changes.map((change) => describe("instrument", change));
  return [
    ...inUse.map((change) => describe("instrument", change)),
    ["instruments", `${others} that no book holds were added, changed or removed`],
  ];
}

/** In the order of the old list, and then those that are new. */
function changesBetween<T>(old: readonly T[], current: readonly T[], nameOf: (item: T) => string): Change<T>[] {
  if (same(old, current)) return [];
  const unmatched = new Map<string, T>();
  for (const item of current) unmatched.set(nameOf(item), item);
  const changes: Change<T>[] = [];
  for (const before of old) {
    const name = nameOf(before);
    const after = unmatched.get(name);
    unmatched.delete(name);
    if (!same(before, after)) changes.push({ name, before, after });
  }
  for (const [name, after] of unmatched) changes.push({ name, before: undefined, after });
  return changes;
}

function describe<T>(noun: string, { name, before, after }: Change<T>): Line {
  const show = (item: T): string => JSON.stringify(item).slice(0, MAX_SHOWN_LENGTH);
  if (after === undefined) return [name, `${noun} removed`];
  if (before === undefined) return [name, `${noun} added as ${show(after)}`];
  return [name, `${noun} changed from ${show(before)} to ${show(after)}`];
}
