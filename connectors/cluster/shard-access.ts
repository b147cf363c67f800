import { randomUUID } from "node:crypto";
import { BehaviorSubject, filter, firstValueFrom, Subject, timeout } from "rxjs";
import type { Verdict } from "../../src/cluster/follower.js";
import type { JournalRecord, Message } from "../../src/cluster/records.js";
import type { Command } from "../../src/engine/inputs.js";
import type { Queries } from "../../src/engine/queries/queries.js";
import type { Admission } from "../../src/engine/queries/reports.js";
import { Refusal } from "../../src/errors.js";
import type { EngineAccess } from "../../src/pipeline/access.js";
import type { Requests } from "../../src/pipeline/input/requests.js";
import type { Submitted } from "../../src/pipeline/input/trade-inputs.js";
import { checkedAt } from "../../src/pipeline/input/waiting-trades.js";
import type { Trade } from "../../src/portfolio/trades.js";
import type { PartitionLog } from "../kafka/partition-log.js";

export interface ShardParts extends Pick<EngineAccess, "watch"> {
  readonly engine: Queries;
  readonly journal: PartitionLog;
  readonly requests: Pick<Requests, "query">;
  /** Resolves once the record is in the journal. */
  write(record: JournalRecord): Promise<void>;
}

export const ANSWER_WITHIN_MS = 5000;

/** A shard as the API uses it. What changes anything is written to the journal, and answered when it comes back. */
export class ShardAccess implements EngineAccess {
  readonly engine: Queries;
  readonly watch: EngineAccess["watch"];
  private readonly offset$ = new BehaviorSubject<number | undefined>(0);
  private readonly verdicts$ = new Subject<Verdict & { readonly ticket: string }>();

  constructor(private readonly parts: ShardParts) {
    this.engine = parts.engine;
    this.watch = parts.watch;
  }

  /** Resolves once the shard has taken all that the journal holds now, so that no answer is older than its question. */
  async catchUp(): Promise<void> {
    const end = await this.parts.journal.offsetOf("end");
    await firstValueFrom(
      this.offset$.pipe(
        filter((offset) => offset !== undefined && offset >= end),
        timeout(ANSWER_WITHIN_MS),
      ),
    );
  }

  ask<T>(query: (engine: Queries) => T): Promise<T> {
    return this.parts.requests.query(() => query(this.engine));
  }

  async command(command: Command): Promise<void> {
    // Every shard is asked about an incident, and only the one that has it may write.
    if ("incident" in command) this.engine.incident(command.incident);
    const { refusal } = await this.submit(command);
    if (refusal) throw refusal;
  }

  async submitTrades(trades: readonly (Trade | string)[], submitted?: Submitted): Promise<Admission> {
    const checked = trades.map((trade) => checkedAt(Date.now(), trade));
    const { admission } = await this.submit({ kind: "submission", trades: checked, submitted });
    if (!admission) throw new Error("Trades went through the journal without a verdict");
    return admission;
  }

  /** Undefined makes every question wait. */
  reach(offset: number | undefined): void {
    this.offset$.next(offset);
  }

  answer(ticket: string, verdict: Verdict): void {
    this.verdicts$.next({ ticket, ...verdict });
  }

  close(): void {
    const refusal = new Refusal(
      "unavailable",
      "The shard has moved to another instance. A change may still have been made",
    );
    this.offset$.error(refusal);
    this.verdicts$.error(refusal);
  }

  private async submit(message: Message): Promise<Verdict> {
    const ticket = randomUUID();
    const [verdict] = await Promise.all([
      firstValueFrom(this.verdicts$.pipe(filter((other) => other.ticket === ticket))),
      this.parts.write({ message, atMs: Date.now(), ticket }),
    ]);
    return verdict;
  }
}
