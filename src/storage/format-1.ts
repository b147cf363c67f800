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
interface Definition {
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
  return definition ? { ...old, definition: { ...definition, models: definition.models.map(modelFrom) } } : old;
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
    models: { ...old.models, runners: new Map(runners) },
    tracks: new Map([...old.tracks].map(([id, series]) => [seriesId(id), seriesFrom(series)])),
    contests: new Map([...old.contests].map(([id, ranking]) => [rankingId(id), ranking])),
  };
  return renamed(desk, { tracks: "series", contests: "rankings" });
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
