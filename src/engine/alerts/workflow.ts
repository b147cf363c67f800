import { Refusal } from "../../errors.js";
import type { Incidents } from "../../limits/incidents.js";
import type { TemporaryLimit } from "../../limits/temporary-limits.js";
import { formatDuration, formatTime } from "../../market/time.js";
import type { BarEvaluator } from "../bar-evaluator.js";
import type { Command } from "../inputs.js";
import type { EngineParts } from "../parts.js";
import type { StepOutput } from "../step-output.js";

/** What people do about incidents and limits, and what happens when they do nothing. Its clock is the wall's. */
export class Workflow {
  constructor(
    private readonly parts: EngineParts,
    private readonly incidents: Incidents,
    private readonly evaluator: BarEvaluator,
  ) {}

  /** @throws Refusal, having changed nothing. */
  obey(command: Command, output: StepOutput): void {
    const { by, comment } = command;
    const remark = { by, comment, atMs: output.atMs };
    const { temporaries, allLimits } = this.parts;
    const record = (action: string, temporary: TemporaryLimit): void =>
      output.recordOnce(by, action, temporary.limit, `${describe(temporary)}: ${comment}`, temporary.portfolio);
    switch (command.kind) {
      case "acknowledge":
      case "comment": {
        const { kind, incident } = command;
        this.incidents[kind](incident, remark);
        const { portfolio } = this.incidents.get(incident).alert;
        output.record(by, kind === "comment" ? "commented" : "acknowledged", incident, comment, portfolio);
        break;
      }
      case "request-limit": {
        const watch = allLimits.find(({ limit }) => limit.id === command.limit);
        if (!watch) throw new Refusal("not found", `There is no limit ${command.limit}`);
        record("temporary limit requested", temporaries.request(watch.limit, command.max, command.expiresMs, remark));
        break;
      }
      case "revoke-limit": {
        const temporary = temporaries.revoke(command.id, remark);
        record("temporary limit revoked", temporary);
        this.evaluator.rejudgeLimits(output, (id) => id === temporary.limit);
        break;
      }
      default: {
        const verdict = command.kind === "approve-limit" ? "approved" : "rejected";
        const temporary = temporaries.decide(command.id, verdict, remark);
        record(`temporary limit ${verdict}`, temporary);
        if (verdict === "approved") this.evaluator.rejudgeLimits(output, (id) => id === temporary.limit);
      }
    }
  }

  passDeadlines(output: StepOutput): void {
    const { escalateAfterMs } = this.parts.definition;
    const expired = this.endTemporaryLimits(({ expiresMs }) => expiresMs <= output.atMs, output);
    if (expired.length > 0) this.evaluator.rejudgeLimits(output, (id) => expired.some(({ limit }) => limit === id));
    for (const [incident, sinceMs] of this.incidents.awaitingEscalation()) {
      if (sinceMs + escalateAfterMs > output.atMs) continue;
      incident.isEscalated = true;
      const message = `Not acknowledged for ${formatDuration(escalateAfterMs)}: ${incident.alert.message}`;
      output.alerts([{ ...incident.alert, message, escalated: true }]);
    }
  }

  endTemporaryLimits(hasEnded: (temporary: TemporaryLimit) => boolean, output: StepOutput): TemporaryLimit[] {
    const ended = this.parts.temporaries.expire(hasEnded);
    for (const temporary of ended)
      output.recordOnce(
        "tailwatch",
        "temporary limit expired",
        temporary.limit,
        describe(temporary),
        temporary.portfolio,
      );
    return ended;
  }
}

export function nextDeadlineMs({ temporaries, definition }: EngineParts, incidents: Incidents): number {
  const escalations = incidents.awaitingEscalation().map(([, sinceMs]) => sinceMs + definition.escalateAfterMs);
  return [...escalations, ...temporaries.live.map(({ expiresMs }) => expiresMs)].reduce(
    (a, b) => Math.min(a, b),
    Number.POSITIVE_INFINITY,
  );
}

function describe({ id, max, expiresMs }: TemporaryLimit): string {
  return `${id}, ${max} until ${formatTime(expiresMs)}`;
}
