import type { Notice } from "../../limits/alert.js";
import type { Conditions } from "../../limits/conditions.js";
import type { Incidents } from "../../limits/incidents.js";
import type { RefusedTrade } from "../inputs.js";
import type { StepOutput } from "../step-output.js";

export interface KeptRefusal extends RefusedTrade {
  /** On the wall clock. */
  readonly atMs: number;
}

/** Of each kind, so that those whose senders were told cannot push out those that nobody has seen. */
const MAX_KEPT = 1000;
/** A feed of nothing but bad fills should not bury every other alert. */
const MAX_OPEN_INCIDENTS = 20;
/** A cause may quote a name of any length. */
const MAX_CAUSE_LENGTH = 1000;
const GROUP = "fill";

/** Keeps refused trades for inspection. A book may be wrong for want of one, so its incident lasts until acknowledged. */
export class RefusedTrades {
  constructor(
    private readonly conditions: Conditions,
    private readonly incidents: Incidents,
    readonly kept: KeptRefusal[] = [],
  ) {}

  /** A source that is read again after a restart brings the same message again. */
  has({ source, raw }: RefusedTrade): boolean {
    return this.kept.some((other) => other.source === source && other.raw === raw);
  }

  add({ source, cause, raw, isSenderTold }: RefusedTrade, output: StepOutput): void {
    // Copied, because a slice of a string keeps the whole of it in memory.
    const texts = structuredClone({ source, cause: cause.slice(0, MAX_CAUSE_LENGTH), raw });
    this.kept.push({ ...texts, atMs: output.atMs, ...(isSenderTold && { isSenderTold }) });
    const alike = this.kept.filter((other) => other.isSenderTold === isSenderTold);
    if (alike.length > MAX_KEPT) this.kept.splice(this.kept.indexOf(alike[0]), 1);
    if (isSenderTold || !output.isLead) return;
    const open = new Map<string, Notice>(this.conditions.holding(GROUP));
    const moment = output.uniqueMoment();
    const notice: Notice = {
      kind: "data",
      severity: "critical",
      message: `A fill from ${source} was refused: ${texts.cause}`,
    };
    if (open.size < MAX_OPEN_INCIDENTS) output.alerts(this.conditions.update(GROUP, open.set(moment, notice), source));
  }

  closeAcknowledged(output: StepOutput): void {
    const unseen = [...this.conditions.holding(GROUP)].filter(
      ([, { incident }]) => !this.incidents.get(incident).acknowledgement,
    );
    output.alerts(this.conditions.update(GROUP, new Map(unseen), output.stamp.time));
  }
}
