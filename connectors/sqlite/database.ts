import Libsql from "libsql";
import { InputError, messageOf } from "../../src/errors.js";

type Value = string | number | Buffer | null;

const BUSY_TIMEOUT_MS = 2000;

/** All use of libsql. Its errors leave here in words, with the file's name. */
export class Database {
  private readonly connection: Libsql.Database;
  private readonly statements = new Map<string, Libsql.Statement<[Value[]]>>();

  constructor(readonly path: string) {
    this.connection = this.guard(() => new Libsql(path));
    this.execute(`PRAGMA busy_timeout = ${BUSY_TIMEOUT_MS}`);
  }

  execute(script: string): void {
    this.guard(() => this.connection.exec(script));
  }

  run(sql: string, ...values: Value[]): void {
    this.guard(() => this.prepare(sql).run(values));
  }

  /** The caller names the type of its own columns. A blob comes as an ArrayBuffer. */
  rows<Row>(sql: string, ...values: Value[]): Row[] {
    return this.guard(() => this.prepare(sql).all(values)) as Row[];
  }

  /** The first column of the first row, where that is a number. */
  number(sql: string, ...values: Value[]): number | undefined {
    const [value] = Object.values(this.rows<object>(sql, ...values)[0] ?? {});
    return typeof value === "number" ? value : undefined;
  }

  hasTable(name: string): boolean {
    return this.number("SELECT 1 FROM sqlite_schema WHERE type = 'table' AND name = ?", name) === 1;
  }

  transaction(work: () => void): void {
    this.execute("BEGIN IMMEDIATE");
    try {
      work();
      this.execute("COMMIT");
    } finally {
      // A full disk has already rolled it back.
      if (this.connection.inTransaction) this.execute("ROLLBACK");
    }
  }

  close(): void {
    this.connection.close();
  }

  private prepare(sql: string): Libsql.Statement<[Value[]]> {
    const statement = this.statements.get(sql) ?? this.connection.prepare<[Value[]]>(sql);
    this.statements.set(sql, statement);
    return statement;
  }

  private guard<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      const code = error instanceof Error && "code" in error ? String(error.code) : "";
      if (/CORRUPT|NOTADB/.test(code) || /malformed|not a database/.test(messageOf(error)))
        throw new Damage(this.path, messageOf(error));
      const advice = /FULL|IOERR/.test(code)
        ? "; the disk may be full. What was stored before is intact: make room and start again"
        : "";
      throw new Error(`${this.path}: ${messageOf(error)}${advice}`, { cause: code });
    }
  }
}

export class Damage extends InputError {
  constructor(
    file: string,
    readonly detail: string,
  ) {
    super(
      `the store is damaged (${detail}), and was left as it is. Restore a backup, or move the folder away to start afresh`,
      { file },
    );
  }
}

/** Gives the damage that `read` meets, in place of throwing it. */
export function orDamage<T>(read: () => T): T | Damage {
  try {
    return read();
  } catch (error) {
    if (error instanceof Damage) return error;
    throw error;
  }
}
