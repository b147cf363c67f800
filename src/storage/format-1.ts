// Format 1 was V8's serialisation of the live objects of release 0.1.0. This file gives such a value the stored shape
// of format 2. Both are fixed, so it imports no live type, and never changes.
import { Deserializer } from "node:v8";

export function fromV8(bytes: Buffer): unknown {
  const deserializer = new Deserializer(bytes);
  try {
    deserializer.readHeader();
  } catch {
    throw new Error("it was written under a newer version of Node.js");
  }
  return deserializer.readValue();
}

// These name only the fields that lead to a change.
interface Model {
  readonly name: string;
  readonly optionTreatment?: string;
  readonly universe?: readonly string[];
}
interface Option {
  readonly underlying: string;
  readonly expiry?: object;
  readonly pricing: { readonly type?: string; readonly strike?: number };
}
interface Instrument {
  readonly option?: Option;
}
interface Contract {
  readonly statedAtSplit: number;
}
interface Book {
  readonly composition: string;
  readonly own: { readonly quantities: readonly number[] };
}
interface Definition {
  readonly instruments: readonly Instrument[];
  readonly models: readonly Model[];
}
interface Runner {
  readonly definition: Model;
  readonly progress: { readonly pending?: object };
}
interface Track {
  readonly confidences: readonly number[];
  readonly open?: { readonly status: string };
}
interface Desk {
  readonly market: object;
  readonly contracts: Map<string, Contract>;
  readonly books: Map<string, Book>;
  readonly models: { readonly runners: Map<string, Runner> };
  readonly tracks: Map<string, Track>;
  readonly contests: Map<string, unknown>;
}
interface Engine {
  readonly definition: Definition;
  readonly desk: Desk;
}
interface Configured {
  readonly definition?: Definition;
}

export const checkpointFrom = (old: { engine: Engine }): object => ({ ...old, engine: engineFrom(old.engine) });

export const entryFrom = (old: { input: Configured }): object => ({ ...old, input: configuredFrom(old.input) });

export const journalRecordFrom = (old: { message: Configured }): object => ({
  ...old,
  message: configuredFrom(old.message),
});

export const publishedFrom = (old: { setup: Configured }): object => ({ ...old, setup: configuredFrom(old.setup) });

export const shardCheckpointFrom = (old: { follower: { setup: Configured; engine: Engine } }): object => ({
  ...old,
  follower: { ...old.follower, setup: configuredFrom(old.follower.setup), engine: engineFrom(old.follower.engine) },
});

function configuredFrom(old: Configured): object {
  const { definition } = old;
  if (!definition) return old;
  const [instruments, models] = [definition.instruments.map(instrumentFrom), definition.models.map(modelFrom)];
  return { ...old, definition: { ...definition, instruments, models } };
}

const instrumentFrom = ({ option, ...rest }: Instrument): object => ({ ...rest, terms: option && termsFrom(option) });

/** In the order in which a config gives them, or else the same config would seem to have changed. */
function termsFrom({ underlying, expiry, pricing }: Option): object {
  const { type, strike, ...rest } = pricing;
  return strike === undefined
    ? { kind: "greeks", underlying, ...rest, ...(expiry && { expiry }) }
    : { kind: "option", type, underlying, strike, expiry, ...rest };
}

/** A model's definition, or a request for its fit. */
const modelFrom = (old: object): object => renamed(old, { options: "methodSettings" });

function engineFrom(old: Engine): object {
  const engine = { ...configuredFrom(old), desk: deskFrom(old.desk, old.definition) };
  return renamed(engine, { desk: "parts", publisher: "evaluator" });
}

function deskFrom(old: Desk, { models }: Definition): object {
  const seriesId = (id: string): string => (old.tracks.has(id) ? seriesIdFrom(id, models) : id);
  // A ranking's id is a run of ids of four parts each, of which the last few are its series'.
  const rankingId = (id: string): string => id.replace(/[^|]+(\|[^|]+){3}/g, seriesId);
  const runners = [...old.models.runners].map(([name, runner]) => [name, runnerFrom(runner)] as const);
  const desk = {
    ...old,
    market: renamed(old.market, { listings: "riskFactors" }),
    contracts: new Map([...old.contracts].map(([symbol, contract]) => [symbol, contractFrom(contract)])),
    books: new Map([...old.books].map(([name, book]) => [name, bookFrom(book)])),
    models: { ...old.models, runners: new Map(runners) },
    tracks: new Map([...old.tracks].map(([id, series]) => [seriesId(id), seriesFrom(series)])),
    contests: new Map([...old.contests].map(([id, ranking]) => [rankingId(id), ranking])),
  };
  return renamed(desk, { tracks: "series", contests: "rankings" });
}

/** Every contract was priced from one factor. */
const contractFrom = ({ statedAtSplit, ...rest }: Contract): object => ({ ...rest, statedAtSplits: [statedAtSplit] });

/** A book with a rule showed that it had not been balanced by holding one unit of each symbol. */
function bookFrom(old: Book): object {
  const hasRule = !old.composition.startsWith('{"kind":"units"');
  return { ...old, isBalanced: hasRule && old.own.quantities.some((quantity) => quantity !== 1) };
}

/** An open forecast had one status for all confidences. */
function seriesFrom(old: Track): object {
  if (!old.open) return old;
  const { status, ...open } = old.open;
  return { ...old, open: { ...open, statuses: old.confidences.map(() => status) } };
}

function runnerFrom(old: Runner): object {
  const { definition, progress } = old;
  const pending = progress.pending && modelFrom(progress.pending);
  return { ...old, definition: modelFrom(definition), progress: { ...progress, pending } };
}

/** `BOOK|MODEL|HORIZON|[SETTINGS]`, whose list now ends with the option treatment and universe if either is set. */
function seriesIdFrom(id: string, models: readonly Model[]): string {
  const escaped = (part: string): string => part.replace(/[%|]/g, encodeURIComponent);
  const { optionTreatment = null, universe = null } =
    models.find(({ name }) => escaped(name) === id.split("|")[1]) ?? {};
  if (!optionTreatment && !universe) return id;
  return `${id.slice(0, -1)},${escaped(JSON.stringify([optionTreatment, universe]).slice(1))}`;
}

/** Each field keeps its place, which shows in audit lines. */
function renamed(old: object, names: Readonly<Record<string, string>>): object {
  return Object.fromEntries(Object.entries(old).map(([name, value]) => [names[name] ?? name, value]));
}
