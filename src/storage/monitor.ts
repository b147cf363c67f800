import type { Checkpoint, IntakeState, JournalEntry } from "../pipeline/ports.js";
import { list, map } from "../schema/collections.js";
import { optional } from "../schema/modifiers.js";
import { record } from "../schema/records.js";
import { number, text } from "../schema/scalars.js";
import { checkpointFrom, entryFrom } from "./format-1.js";
import { barBuilder, partitions } from "./state/bar-builder.js";
import { engine } from "./state/engine.js";
import { blindSpells } from "./state/feeds.js";
import { input } from "./state/inputs.js";
import { waitingTrade } from "./state/portfolio.js";
import { storedType } from "./stored-type.js";

export const JOURNAL_ENTRY = storedType<JournalEntry>(
  "a journal entry",
  record({ input, atMs: number, putOff: optional(list(text)) }),
  entryFrom,
);

const BESIDE_ENGINE = {
  intake: record<IntakeState>({
    builder: barBuilder,
    fillPartitions: optional(partitions),
    waiting: optional(list(waitingTrade)),
    blindSpells: optional(blindSpells),
    sourceSymbols: optional(map(text, list(text))),
  }),
  lastBarMs: number,
};

export const CHECKPOINT = storedType<Checkpoint>("a checkpoint", record({ engine, ...BESIDE_ENGINE }), checkpointFrom);

/** The part of a checkpoint that the journal cannot give again, which is therefore stored twice. */
export const CHECKPOINT_SPARE = storedType<Omit<Checkpoint, "engine">>("a checkpoint's spare", record(BESIDE_ENGINE));
