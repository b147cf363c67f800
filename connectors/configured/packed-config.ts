// A checked config on its way from one thread to another, in pieces so that taking it in never holds up a bar for long.
import { setImmediate as nextTurn } from "node:timers/promises";
import { deserialize, serialize } from "node:v8";
import type { Settings } from "../../src/config/load.js";
import type { Config } from "../../src/config/schema.js";
import type { Definition } from "../../src/definition/definition.js";

/** These are wired at start-up. */
const NEED_RESTART = [
  "sources",
  "fills",
  "sinks",
  "deadLetter",
  "server",
  "state",
  "retention",
  "maxOutbox",
  "cluster",
] as const;

/** The lists that can be long, and how many items make a piece. A book may have thousands of positions. */
const PIECE_ITEMS = { instruments: 2000, limits: 2000, portfolios: 10, stress: 10 } as const;
type LongList = keyof typeof PIECE_ITEMS;
const LONG_LISTS = Object.keys(PIECE_ITEMS) as LongList[];
const TURN_MS = 10;

/** What a reload needs of a config. */
export interface Reloadable extends Pick<Settings, "definition" | "rules" | "warnings"> {
  /** By key, as text, the sections that a reload cannot change. */
  readonly wiring: ReadonlyMap<string, string | undefined>;
}

/** Its definition's long lists are empty, and in `pieces` instead. */
export interface PackedConfig extends Reloadable {
  readonly pieces: readonly (readonly [list: LongList, bytes: Uint8Array])[];
}

export function wiringOf(config: Config): Reloadable["wiring"] {
  return new Map(NEED_RESTART.map((key) => [key, JSON.stringify(config[key])]));
}

export function packConfig({ config, definition, rules, warnings }: Settings): PackedConfig {
  const pieces = LONG_LISTS.flatMap((list) => {
    const [items, size] = [definition[list], PIECE_ITEMS[list]];
    const pieceAt = (i: number): [LongList, Uint8Array] => [list, serialize(items.slice(i * size, (i + 1) * size))];
    return Array.from({ length: Math.ceil(items.length / size) }, (_, i) => pieceAt(i));
  });
  return { definition: { ...definition, ...emptyLists() }, rules, warnings, wiring: wiringOf(config), pieces };
}

export async function unpackConfig({ pieces, ...rest }: PackedConfig): Promise<Reloadable> {
  const lists = emptyLists();
  let turnStartMs = performance.now();
  for (const [list, bytes] of pieces) {
    lists[list].push(...deserialize(bytes));
    if (performance.now() - turnStartMs < TURN_MS) continue;
    await nextTurn();
    turnStartMs = performance.now();
  }
  return { ...rest, definition: { ...rest.definition, ...lists } };
}

function emptyLists(): { [List in LongList]: Definition[List][number][] } {
  return { instruments: [], limits: [], portfolios: [], stress: [] };
}
