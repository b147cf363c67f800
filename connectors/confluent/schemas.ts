import { readFileSync } from "node:fs";
import type { BinaryFormatConfig } from "../../src/config/record-format.js";
import { InputError, messageOf } from "../../src/errors.js";
import { BadRecord } from "./bad-record.js";
import type { BinaryFormat, RecordReader } from "./format.js";
import { SchemaRegistry } from "./registry.js";

/** An id may yet be registered, or a registry restored. Asking for each record would flood it. */
const REFUSAL_LASTS_MS = 30_000;
const MAX_REFUSALS = 10_000;
const PARALLEL_REQUESTS = 8;

/** The readers of one topic's schemas. An id never changes its meaning, so each is fetched once. */
export class Schemas {
  private readonly readers = new Map<string, RecordReader>();
  /** Oldest first. */
  private readonly refusals = new Map<string, { readonly fault: BadRecord; readonly untilMs: number }>();
  private readonly underWay = new Map<string, Promise<void>>();
  private readonly registry: SchemaRegistry | undefined;
  private readonly unknown: BadRecord;

  /** @throws InputError if a file cannot be used. */
  constructor(
    private readonly format: BinaryFormat,
    { schemaRegistry, schemaFiles = {} }: BinaryFormatConfig,
  ) {
    this.registry = schemaRegistry && new SchemaRegistry(schemaRegistry);
    this.unknown = new BadRecord(
      this.registry ? "that schema is not known" : "`schemaFiles` has no file for that schema",
    );
    for (const [schemaId, files] of Object.entries(schemaFiles)) this.readers.set(schemaId, this.compileFiles(files));
  }

  /** Whether the registry must be asked before a record with this id can be judged. */
  lacks(schemaId: string): boolean {
    if (!this.registry || this.readers.has(schemaId)) return false;
    return (this.refusals.get(schemaId)?.untilMs ?? 0) <= performance.now();
  }

  readerOf(schemaId: string): RecordReader | BadRecord {
    return this.readers.get(schemaId) ?? this.refusals.get(schemaId)?.fault ?? this.unknown;
  }

  /** Rejects in an outage, and keeps what it has learnt by then. */
  async fetch(schemaIds: readonly string[]): Promise<void> {
    for (let start = 0; start < schemaIds.length; start += PARALLEL_REQUESTS)
      await Promise.all(schemaIds.slice(start, start + PARALLEL_REQUESTS).map((schemaId) => this.fetchOnce(schemaId)));
    // Or else, after a long run of unknown ids, the first would be due again and their records would never be judged.
    const refused = schemaIds.map((schemaId) => [schemaId, this.refusals.get(schemaId)?.fault] as const);
    for (const [schemaId, fault] of refused) if (fault) this.refuse(schemaId, fault);
    this.forgetOldRefusals();
  }

  private fetchOnce(schemaId: string): Promise<void> | undefined {
    if (this.registry && this.lacks(schemaId) && !this.underWay.has(schemaId))
      this.underWay.set(
        schemaId,
        this.learn(this.registry, schemaId).finally(() => this.underWay.delete(schemaId)),
      );
    return this.underWay.get(schemaId);
  }

  private async learn(registry: SchemaRegistry, schemaId: string): Promise<void> {
    try {
      const { schemaType, ...schema } = await registry.fetch(schemaId);
      if (schemaType !== this.format.schemaType)
        throw new BadRecord(`that schema is for \`format: ${schemaType.toLowerCase()}\``);
      try {
        this.readers.set(schemaId, this.format.compile(schema));
        this.refusals.delete(schemaId);
      } catch (error) {
        throw new BadRecord(`that schema cannot be used (${messageOf(error).slice(0, 200)})`);
      }
    } catch (error) {
      if (!(error instanceof BadRecord)) throw error;
      this.refuse(schemaId, error);
    }
  }

  private refuse(schemaId: string, fault: BadRecord): void {
    this.refusals.delete(schemaId);
    this.refusals.set(schemaId, { fault, untilMs: performance.now() + REFUSAL_LASTS_MS });
  }

  private forgetOldRefusals(): void {
    const nowMs = performance.now();
    for (const [oldId, { untilMs }] of this.refusals) {
      if (this.refusals.size <= MAX_REFUSALS || untilMs > nowMs) break;
      this.refusals.delete(oldId);
    }
  }

  private compileFiles(files: readonly string[]): RecordReader {
    const { format } = this;
    try {
      const texts = files.map((file) => readFileSync(file, "utf8").replace(/^\uFEFF/, ""));
      return format.compile({ text: texts[texts.length - 1], references: texts.slice(0, -1) });
    } catch (error) {
      const fault = `schemaFiles needs a readable schema for ${format.schemaType.toLowerCase()} (${messageOf(error)})`;
      throw new InputError(fault, { file: files[files.length - 1] });
    }
  }
}
