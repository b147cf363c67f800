import { Refusal } from "../errors.js";
import { DAY_MS } from "../market/time.js";
import type { Remark } from "./incidents.js";
import type { LimitDefinition } from "./limit.js";

export interface TemporaryLimit {
  readonly id: string;
  readonly limit: string;
  /** That of the limit when this was requested. Absent in what earlier releases stored. */
  readonly portfolio?: string;
  readonly max: number;
  /** On the wall clock. */
  readonly expiresMs: number;
  readonly request: Remark;
  decision: Remark | undefined;
  /** Who ended it early. Its `state` is then `expired`. */
  revocation?: Remark;
  state: "requested" | "approved" | "rejected" | "expired" | "superseded";
}

export interface TemporaryLimitsState {
  requests: number;
  /** Oldest first. */
  all: TemporaryLimit[];
}

const MAX_LIVE = 500;
const MAX_ENDED = 500;
const MAX_DURATION_MS = 90 * DAY_MS;

const isLive = ({ state }: TemporaryLimit): boolean => state === "requested" || state === "approved";

export type ShownState = TemporaryLimit["state"] | "revoked";

export function shownState({ state, revocation }: Pick<TemporaryLimit, "state" | "revocation">): ShownState {
  return revocation ? "revoked" : state;
}

/** Amounts that replace a limit's own for a time, once a second person has approved them. */
export class TemporaryLimits {
  constructor(readonly state: TemporaryLimitsState = { requests: 0, all: [] }) {}

  get live(): TemporaryLimit[] {
    return this.state.all.filter(isLive);
  }

  inForce(limit: string): TemporaryLimit | undefined {
    return this.state.all.find((temporary) => temporary.limit === limit && temporary.state === "approved");
  }

  request(
    { id: limit, portfolio }: Pick<LimitDefinition, "id" | "portfolio">,
    max: number,
    expiresMs: number,
    request: Remark,
  ): TemporaryLimit {
    const { state, live } = this;
    if (expiresMs <= request.atMs) throw new Refusal("invalid", "A temporary limit must expire in the future");
    if (expiresMs - request.atMs > MAX_DURATION_MS)
      throw new Refusal("invalid", `A temporary limit lasts at most ${MAX_DURATION_MS / DAY_MS} days`);
    if (live.length >= MAX_LIVE)
      throw new Refusal("conflict", `There are already ${MAX_LIVE} temporary limits requested or in force`);
    const temporary: TemporaryLimit = {
      id: `T${++state.requests}`,
      limit,
      portfolio,
      max,
      expiresMs,
      request,
      decision: undefined,
      state: "requested",
    };
    const dropped = new Set(state.all.filter((other) => !isLive(other)).slice(0, -MAX_ENDED));
    state.all = [...state.all.filter((other) => !dropped.has(other)), temporary];
    return temporary;
  }

  decide(id: string, verdict: "approved" | "rejected", decision: Remark): TemporaryLimit {
    const temporary = this.named(id);
    if (temporary.state !== "requested")
      throw new Refusal("conflict", `Temporary limit ${id} is already ${shownState(temporary)}`);
    if (verdict === "approved") {
      if (samePerson(decision.by, temporary.request.by))
        throw new Refusal("forbidden", "A temporary limit needs approval by someone other than its author");
      const earlier = this.inForce(temporary.limit);
      if (earlier) earlier.state = "superseded";
    }
    temporary.state = verdict;
    temporary.decision = decision;
    return temporary;
  }

  revoke(id: string, revocation: Remark): TemporaryLimit {
    const temporary = this.named(id);
    if (temporary.state === "requested")
      throw new Refusal("conflict", `Temporary limit ${id} has not been approved; reject it instead`);
    if (temporary.state !== "approved")
      throw new Refusal("conflict", `Temporary limit ${id} is already ${shownState(temporary)}`);
    temporary.state = "expired";
    temporary.revocation = revocation;
    return temporary;
  }

  /** Ends the live ones that match, and returns them. */
  expire(hasEnded: (temporary: TemporaryLimit) => boolean): TemporaryLimit[] {
    const ended = this.live.filter(hasEnded);
    for (const temporary of ended) temporary.state = "expired";
    return ended;
  }

  private named(id: string): TemporaryLimit {
    const temporary = this.state.all.find((other) => other.id === id);
    if (!temporary) throw new Refusal("not found", `There is no temporary limit ${id}`);
    return temporary;
  }
}

function samePerson(a: string, b: string): boolean {
  return a.trim().toLowerCase() === b.trim().toLowerCase();
}
