import { Refusal } from "../errors.js";
import type { Incidents } from "../limits/incidents.js";
import type { TemporaryLimit } from "../limits/temporary-limits.js";
import { formatDuration, formatTime } from "../market/time.js";
import type { Bulletin } from "./bulletin.js";
import type { Desk } from "./desk.js";
import type { Command } from "./inputs.js";
import type { Publisher } from "./publisher.js";

/** What people do about incidents and limits, and what happens when they do nothing. Its clock is the wall's. */
export class Workflow {
  constructor(
    private readonly desk: Desk,
    private readonly incidents: Incidents,
    private readonly publisher: Publisher,
  ) {}

  get nextDeadlineMs(): number {
    const { temporaries, definition } = this.desk;
    const escalations = this.incidents.awaitingEscalation().map(([, sinceMs]) => sinceMs + definition.escalateAfterMs);
    return [...escalations, ...temporaries.live.map(({ expiresMs }) => expiresMs)].reduce(
      (a, b) => Math.min(a, b),
      Number.POSITIVE_INFINITY,
    );
  }

  /** @throws Refusal, having changed nothing. */
  obey(command: Command, bulletin: Bulletin): void {
    const { by, comment } = command;
    const remark = { by, comment, atMs: bulletin.atMs };
    const { temporaries, allLimits } = this.desk;
    const record = (action: string, temporary: TemporaryLimit): void =>
      bulletin.recordOnce(by, action, temporary.limit, `${describe(temporary)}: ${comment}`);
    switch (command.kind) {
      case "acknowledge":
      case "comment":
        this.incidents[command.kind](command.incident, remark);
        bulletin.record(by, command.kind === "comment" ? "commented" : "acknowledged", command.incident, comment);
        break;
      case "request-limit":
        if (!allLimits.some(({ limit }) => limit.id === command.limit))
          throw new Refusal("not found", `There is no limit ${command.limit}`);
        record("temporary limit requested", temporaries.request(command.limit, command.max, command.expiresMs, remark));
        break;
      default: {
        const verdict = command.kind === "approve-limit" ? "approved" : "rejected";
        const temporary = temporaries.decide(command.id, verdict, remark);
        record(`temporary limit ${verdict}`, temporary);
        if (verdict === "approved") this.publisher.rejudgeLimits(bulletin, (id) => id === temporary.limit);
      }
    }
  }

  passDeadlines(bulletin: Bulletin): void {
    const { escalateAfterMs } = this.desk.definition;
    const expired = this.endTemporaryLimits(({ expiresMs }) => expiresMs <= bulletin.atMs, bulletin);
    if (expired.length > 0) this.publisher.rejudgeLimits(bulletin, (id) => expired.some(({ limit }) => limit === id));
    for (const [incident, sinceMs] of this.incidents.awaitingEscalation()) {
      if (sinceMs + escalateAfterMs > bulletin.atMs) continue;
      incident.isEscalated = true;
      const message = `Not acknowledged for ${formatDuration(escalateAfterMs)}: ${incident.alert.message}`;
      bulletin.alerts([{ ...incident.alert, message, escalated: true }]);
    }
  }

  endTemporaryLimits(hasEnded: (temporary: TemporaryLimit) => boolean, bulletin: Bulletin): TemporaryLimit[] {
    const ended = this.desk.temporaries.expire(hasEnded);
    for (const temporary of ended)
      bulletin.recordOnce("tailwatch", "temporary limit expired", temporary.limit, describe(temporary));
    return ended;
  }
}

function describe({ id, max, expiresMs }: TemporaryLimit): string {
  return `${id}, ${max} until ${formatTime(expiresMs)}`;
}
