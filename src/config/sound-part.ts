import { isRecord } from "../market/json-message.js";
import { type Fault, meantBy, validate } from "./faults.js";
import { type Config, configSchema } from "./schema.js";

/** A config without its faulty entries, so that the rest can still be checked as a whole. */
export interface SoundPart {
  readonly config: Config;
  /** Those of its faults that the whole config has too, at their places in that. */
  confirm(faults: readonly Fault[]): Fault[];
}

/** The sections whose entries stand or fall one by one. */
const COLLECTIONS = ["portfolios", "instruments", "models", "stress", "limits", "sources", "fills", "sinks", "history"];

const STAND_INS = { bar: "1d", portfolios: { none: {} } };

/** For a section, or a key of its entries: the sections in which a gap could make it seem at fault. */
const RESTS_ON: Readonly<Record<string, readonly string[]>> = {
  staleAfter: ["bar"],
  horizons: ["bar", "session"],
  exchangeRates: ["currency", "exchangeRates"],
  instruments: ["currency", "exchangeRates"],
  portfolios: ["currency"],
  "portfolios.positions": ["fileFormat"],
  models: ["instruments", "currency", "exchangeRates"],
  stress: ["instruments", "curves"],
  "limits.curve": ["curves"],
  "limits.tenor": ["curves"],
  "limits.confidence": ["confidence"],
  "limits.horizon": ["horizons"],
  "limits.measure": ["stress", "models", "officialModel", "bar", "horizons", "instruments", "curves"],
  history: ["bar", "fileFormat"],
  sources: ["bar", "fileFormat", "portfolios", "instruments"],
  fills: ["fileFormat"],
};

/** @param parsed What the schema made of all that is written, if it passed. */
export function soundPart(
  written: Readonly<Record<string, unknown>>,
  parsed: Config | undefined,
  faults: readonly Fault[],
): SoundPart | undefined {
  if (parsed && faults.length === 0) return { config: parsed, confirm: (found) => [...found] };
  const value: Record<string, unknown> = { ...STAND_INS };
  const gaps = new Set<string | undefined>();
  /** For a list that has lost entries, where each of the others stood. */
  const places = new Map<PropertyKey, number[]>();
  for (const section of new Set([...Object.keys(written), ...Object.keys(STAND_INS)])) {
    const given = written[section];
    const faulty = new Set(faults.filter(({ path }) => path[0] === section).map(({ path }) => String(path[1] ?? "")));
    if (faulty.size === 0) {
      value[section] = given;
      continue;
    }
    gaps.add(meantBy(section, Object.keys(configSchema.shape)));
    if (!COLLECTIONS.includes(section) || faulty.has("") || !isRecord(given)) continue;
    const kept = Object.entries(given).filter(([key]) => !faulty.has(key));
    if (kept.length === 0) continue;
    value[section] = Array.isArray(given) ? kept.map(([, entry]) => entry) : Object.fromEntries(kept);
    if (Array.isArray(given))
      places.set(
        section,
        kept.map(([key]) => Number(key)),
      );
  }
  const isInDoubt = ({ path: [section, , key] }: Fault): boolean =>
    [String(section), `${String(section)}.${String(key)}`].some((part) =>
      RESTS_ON[part]?.some((other) => gaps.has(other)),
    );
  const placed = ({ path, message }: Fault): Fault => ({
    path: path.map((key, i) => (i === 1 ? (places.get(path[0])?.[Number(key)] ?? key) : key)),
    message,
  });
  const { data: config } = validate(configSchema, value);
  return config && { config, confirm: (found) => found.filter((fault) => !isInDoubt(fault)).map(placed) };
}
