import { closeSync, existsSync, fsyncSync, openSync, renameSync, rmSync } from "node:fs";
import { InputError } from "../../src/errors.js";
import { AuditChain } from "./audit-chain.js";
import { Damage, type Database, orDamage } from "./database.js";
import { databasePath } from "./folder.js";
import { openDatabase, structuralFaults } from "./format.js";
import { Journal } from "./journal.js";
import { OutboxRows } from "./outbox-rows.js";

const MAX_FAULTS_NAMED = 20;

/**
 * Writes a consistent copy of the store, also while a monitor is running on it. The copy gets its name only once all of
 * it has been read back and found sound. Returns the end of the audit trail's chain, if it has one.
 */
export function backUp(folder: string, file: string, keepsDamaged: boolean = false): AuditChain["head"] {
  const [path, draft, salvage] = [databasePath(folder), `${file}.${process.pid}.partial`, `${file}.damaged`];
  for (const target of keepsDamaged ? [file, salvage] : [file])
    if (existsSync(target)) throw new InputError("already exists, and was left as it is", { file: target });
  const discardDraft = (): void => {
    for (const leftover of [draft, `${draft}-journal`]) rmSync(leftover, { force: true });
  };
  const faults = new Set<string>();
  const check = (read: () => Iterable<string>): void => {
    const damage = orDamage(() => {
      for (const fault of read()) if (faults.add(fault).size > MAX_FAULTS_NAMED) return;
    });
    if (damage instanceof Damage) faults.add(damage.detail);
  };
  try {
    discardDraft();
    const isCopied = using(path, (store) => {
      check(() => structuralFaults(store, "quick_check"));
      const damage = orDamage(() => store.run("VACUUM INTO ?", draft));
      if (damage instanceof Damage) faults.add(damage.detail);
      return !(damage instanceof Damage);
    });
    const head = isCopied ? using(draft, (copy) => checkCopy(copy, check)) : undefined;
    if (faults.size === 0) {
      publish(draft, file);
      return head;
    }
    const isKept = isCopied && keepsDamaged;
    if (isKept) publish(draft, salvage);
    const named = [...faults].slice(0, MAX_FAULTS_NAMED).concat(faults.size > MAX_FAULTS_NAMED ? ["and more"] : []);
    const outcome = isKept ? `its copy is named ${salvage}` : "no backup was written";
    throw new InputError(`the store is damaged, so ${outcome}:\n  ${named.join("\n  ")}`, { file: path });
  } finally {
    discardDraft();
  }
}

function checkCopy(copy: Database, check: (read: () => Iterable<string>) => void): AuditChain["head"] {
  const audit = new AuditChain(copy);
  check(() => structuralFaults(copy, "integrity_check"));
  check(() => new Journal(copy).faults());
  check(() => new OutboxRows(copy).faults());
  check(function* () {
    for (const page of audit.faults()) yield* page;
  });
  return audit.head;
}

function using<T>(path: string, work: (database: Database) => T): T {
  const database = openDatabase(path);
  try {
    return work(database);
  } finally {
    database.close();
  }
}

/** SQLite does not flush a copy, and a power cut must not leave half of one under a good name. */
function publish(draft: string, file: string): void {
  const descriptor = openSync(draft, "r+");
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
  renameSync(draft, file);
}
