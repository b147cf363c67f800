import type { Queries } from "../../src/engine/queries/queries.js";
import { messageOf } from "../../src/errors.js";
import { isRecord } from "../../src/market/json-message.js";
import type { EngineAccess, Firm, Respondent, Scope } from "../../src/pipeline/access.js";
import type { Log } from "../../src/pipeline/ports.js";
import { Failure, failureOf } from "./failure.js";
import type { Caller } from "./guards/tokens.js";
import { type Grant, Rights } from "./rights/rights.js";

export interface Request<Params = unknown, Query = unknown, Body = unknown> {
  readonly caller: Caller;
  readonly params: Params;
  readonly query: Query;
  readonly body: Body;
  /** What the server has gathered from other shards for the one that answers. It never comes from the caller. */
  readonly gathered?: unknown;
}

/** What an engine's answer is given. */
export interface Call<Params = unknown, Query = unknown, Body = unknown> extends Request<Params, Query, Body> {
  readonly monitor: EngineAccess;
}

/** Something that an engine can be asked, in this process or in another. */
export interface Inquiry<Value = unknown> {
  readonly name: string;
  /**
   * Which shards of a cluster answer.
   * - `lead`: the first, for what all of them know alike, such as positions and models.
   * - `owners`: that of the portfolio in the query, or without one all of them, whose answers are merged.
   * - `holder`: whichever has what the request names.
   */
  readonly answeredBy: "lead" | "owners" | "holder";
  merge?(answers: readonly Value[]): Value;
  answer(call: Call): Value | Promise<Value>;
  /** Answers a token with `portfolios`, in place of `answer`. */
  scope(call: Call & { readonly rights: Rights }): Value | Promise<Value>;
}

export interface Question {
  readonly name: string;
  readonly request: Request;
}

export type Answer = { readonly value: unknown } | { readonly failure: Failure["body"]["error"] };
export type ServedFirm = Firm<Question, Answer>;

/** What the server itself asks, for the whole firm or on behalf of a desk. */
export function requestFor(portfolios: Grant | undefined): Request {
  return { caller: { name: undefined, roles: [], portfolios }, params: {}, query: {}, body: undefined };
}

/** A desk's question has a name of its own, so that a worker of a release without rights refuses it. */
function questionName({ name }: Pick<Inquiry, "name">, { caller }: Request): string {
  return caller.portfolios ? `${name} for a desk` : name;
}

export function respondentFor(inquiries: readonly Inquiry[], log: Log): Respondent<Question, Answer> {
  return async (monitor, { name, request }) => {
    try {
      const inquiry = inquiries.find((other) => questionName(other, request) === name);
      if (!inquiry) throw new Failure("unavailable", "The risk worker runs an older release, which has no such route");
      const { portfolios } = request.caller;
      const rights = portfolios && new Rights(portfolios, () => published(monitor).definition);
      const call = { ...request, monitor };
      return { value: await (rights ? inquiry.scope({ ...call, rights }) : inquiry.answer(call)) };
    } catch (error) {
      const { reason, body } = failureOf(error);
      if (reason === "internal") log.error(`${name} failed: ${messageOf(error)}`);
      return { failure: body.error };
    }
  };
}

/** The firm's answer. If any shard that has a part in it fails, so does the whole: a part must not pass for it. */
export async function inquire<Value>(
  firm: ServedFirm,
  inquiry: Inquiry<Value>,
  request: Request = requestFor(undefined),
): Promise<Value> {
  const answers = await firm.consult(scopeOf(inquiry, request), { name: questionName(inquiry, request), request });
  const isBystander = (answer: Answer): boolean => "failure" in answer && answer.failure.reason === "not found";
  const relevant =
    inquiry.answeredBy === "holder" ? [answers.find((answer) => !isBystander(answer)) ?? answers[0]] : answers;
  const values = relevant.map((answer) => {
    if ("value" in answer) return answer.value as Value;
    throw new Failure(answer.failure.reason, answer.failure.message, answer.failure.causes);
  });
  if (values.length === 1) return values[0];
  if (!inquiry.merge) throw new Error(`${inquiry.name} has no way to merge the shards' answers`);
  return inquiry.merge(values);
}

function scopeOf({ answeredBy }: Pick<Inquiry, "answeredBy">, { query }: Request): Scope {
  if (answeredBy === "lead") return "lead";
  return answeredBy === "owners" && isRecord(query) && typeof query.portfolio === "string"
    ? { portfolio: query.portfolio }
    : "all";
}

/** For what the engine has published. Anything that computes goes through `monitor.ask`. */
export function published({ engine }: EngineAccess): Queries {
  if (!engine) throw new Failure("unavailable", "The monitor is not running yet");
  return engine;
}
