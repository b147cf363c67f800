import type { Readable } from "node:stream";
import type { WebSocket } from "ws";
import type { z } from "zod";
import { describePath, validate } from "../../src/config/faults.js";
import type { Role } from "../../src/config/server.js";
import { Refusal } from "../../src/errors.js";
import { isRecord } from "../../src/market/json-message.js";
import type { Instance } from "../../src/pipeline/access.js";
import type { Metrics } from "../prometheus/metrics.js";
import { Failure } from "./failure.js";
import { type Call, type Inquiry, inquire, type Request, type ServedFirm } from "./questions.js";
import type { Grant, Rights } from "./rights/rights.js";
import type { StreamHub } from "./stream/hub.js";

export const API = "/api/v1";

/** What the server gives a route that it answers by itself. */
export interface Services {
  readonly instance: Instance;
  readonly firm: ServedFirm;
  readonly metrics: Metrics;
  readonly hub: StreamHub;
  readonly openApi: object;
}

/** An answer that is not JSON with status 200. */
export class Reply {
  constructor(
    readonly body: string | Buffer | Readable | object,
    readonly headers: Readonly<Record<string, string>>,
    readonly status: number = 200,
  ) {}
}

interface Description {
  /** Its `operationId`. */
  readonly name: string;
  readonly method: "GET" | "POST";
  /** With parameters in braces. */
  readonly path: string;
  readonly summary: string;
  /** Any one of the roles will do, and every token may `read`. An `open` route needs no token. */
  readonly access: "open" | readonly Role[];
  /** A `probe` has no rate limit, and a `computation`, which takes the engine's time, has the lower one. */
  readonly kind?: "probe" | "scrape" | "computation";
  readonly params?: z.ZodType;
  readonly query?: z.ZodType;
  readonly body?: z.ZodType;
  /** For the document, where the route checks the body more closely than `body` does. */
  readonly documentedBody?: z.ZodType;
  /** Of the JSON answer, or of each message of a WebSocket. */
  readonly response?: z.ZodType;
  /** The statuses that come with `response`, if not 200 alone. */
  readonly statuses?: readonly number[];
  /** Media types other than JSON that it may answer with. */
  readonly produces?: readonly string[];
  /** Makes it a WebSocket, for a token with every book and for one with `portfolios`. */
  readonly connect?: {
    firm(socket: WebSocket, services: Services): void;
    desk(socket: WebSocket, services: Services, grant: Grant): void;
  };
}

export interface Route extends Description {
  /** The part that an engine answers. */
  readonly inquiry?: Inquiry;
  answer(unchecked: Request, services: Services): unknown;
}

export type Frozen<T> = T extends object ? { readonly [Key in keyof T]: Frozen<T[Key]> } : T;

interface Row<Params, Query, Body, Response> extends Description {
  readonly params?: z.ZodType<Params>;
  readonly query?: z.ZodType<Query>;
  readonly body?: z.ZodType<Body>;
  readonly response?: z.ZodType<Response>;
}

type Soon<T> = NoInfer<T | Promise<T>>;

/**
 * Answers a token with `portfolios`.
 * @param whole The route's `answer`, which is what any other token gets.
 */
type Scoped<Asked, Value> = (
  call: Asked & { readonly rights: Rights },
  whole: (call: Asked) => Promise<Value>,
) => Value | Promise<Value>;

interface EngineRow<Params, Query, Body, Response>
  extends Row<Params, Query, Body, Response>,
    Pick<Inquiry, "answeredBy"> {
  merge?(answers: readonly NoInfer<Frozen<Response>>[]): NoInfer<Frozen<Response>>;
  /** Gives the call's `gathered`. */
  gather?(firm: ServedFirm, request: Request<Params, Query, Body>): Promise<unknown>;
  answer(call: Call<Params, Query, Body>): Soon<Frozen<Response>>;
  /** `named book` is for an answer that holds nothing but the `portfolio` of its query, and what is below it. */
  readonly scope: NoInfer<
    | Scoped<Call<Params, Query, Body>, Frozen<Response>>
    | (Query extends { readonly portfolio: string } ? "named book" : never)
  >;
}

interface LocalRow<Params, Query, Body, Response> extends Row<Params, Query, Body, Response> {
  answer(call: Request<Params, Query, Body> & Services): Soon<Frozen<Response> | Reply>;
  /** What a token with `portfolios` gets. `no books` is for an answer that says nothing of any. */
  readonly scope:
    | "no books"
    | NoInfer<(call: Request<Params, Query, Body> & Services, grant: Grant) => Soon<Frozen<Response> | Reply>>;
}

/** A row of the table that an engine answers. Its `answer` gets checked input, and the compiler holds it to `response`. */
export function route<Params, Query, Body, Response>(row: EngineRow<Params, Query, Body, Response>): Route {
  const { scope } = row;
  const whole: (call: Call<Params, Query, Body>) => Frozen<Response> | Promise<Frozen<Response>> = row.answer;
  const inquiry: Inquiry<Frozen<Response>> = {
    ...row,
    answer: (call) => row.answer({ ...call, ...checkedRequest(row, call) }),
    async scope(unchecked) {
      const call = { ...unchecked, ...checkedRequest(row, unchecked) };
      const requireNamedBook = (): void => {
        if (isRecord(call.query) && typeof call.query.portfolio === "string") call.rights.require(call.query.portfolio);
      };
      requireNamedBook();
      const answer = await (typeof scope === "function"
        ? scope(call, async (asked) => whole(asked))
        : row.answer(call));
      // A new config may have taken the book away while the question waited for its turn.
      requireNamedBook();
      return answer;
    },
  };
  const changesState = row.access !== "open" && !row.access.includes("read");
  // A shard's own refusal comes as a Failure. This is that of a question which got no answer.
  const fail = (error: unknown): never => {
    if (!changesState || !(error instanceof Refusal)) throw error;
    throw new Refusal(error.reason, `${error.message}. The change may still have been made`);
  };
  const ask = async (request: Request, firm: ServedFirm): Promise<unknown> =>
    inquire(
      firm,
      inquiry,
      row.gather ? { ...request, gathered: await row.gather(firm, checkedRequest(row, request)) } : request,
    );
  return { ...row, inquiry, answer: (request, { firm }) => ask(request, firm).catch(fail) };
}

/** The same for one that needs no engine. */
export function localRoute<Params, Query, Body, Response>(row: LocalRow<Params, Query, Body, Response>): Route {
  return {
    ...row,
    answer(request, services) {
      const call = { ...services, ...checkedRequest(row, request) };
      const { portfolios } = request.caller;
      return portfolios && row.scope !== "no books" ? row.scope(call, portfolios) : row.answer(call);
    },
  };
}

function checkedRequest<Params, Query, Body>(
  row: Row<Params, Query, Body, unknown>,
  request: Request,
): Request<Params, Query, Body> {
  return {
    caller: request.caller,
    params: checked("path", row.params, request.params),
    query: checked("query", row.query, request.query),
    body: checked("body", row.body, request.body),
  };
}

const MAX_CAUSES = 100;

function checked<T>(part: string, schema: z.ZodType<T> | undefined, value: unknown): T {
  if (!schema) return undefined as T;
  const { data, faults } = validate(schema, value);
  if (faults.length === 0) return data as T;
  const causes = faults.slice(0, MAX_CAUSES).map(({ path, message }) => ({
    index: path.find((key) => typeof key === "number"),
    field: describePath(path) || part,
    message,
  }));
  throw new Failure("invalid", `The ${part} is not valid (${causes[0].field}: ${causes[0].message})`, causes);
}
