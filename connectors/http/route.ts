import type { Readable } from "node:stream";
import type { WebSocket } from "ws";
import type { z } from "zod";
import { describePath, validate } from "../../src/config/faults.js";
import type { Role } from "../../src/config/server.js";
import { Refusal } from "../../src/errors.js";
import type { EngineAccess, Instance } from "../../src/pipeline/access.js";
import type { Metrics } from "../prometheus/metrics.js";
import { Failure } from "./failure.js";
import { type Inquiry, inquire, type Request, type ServedFirm } from "./questions.js";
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

/** What a route that an engine answers is given. */
export interface Call<Params = unknown, Query = unknown, Body = unknown> extends Request<Params, Query, Body> {
  readonly monitor: EngineAccess;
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
  /** Makes it a WebSocket. */
  connect?(socket: WebSocket, services: Services): void;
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

interface EngineRow<Params, Query, Body, Response>
  extends Row<Params, Query, Body, Response>,
    Pick<Inquiry, "answeredBy"> {
  merge?(answers: readonly NoInfer<Frozen<Response>>[]): NoInfer<Frozen<Response>>;
  /** Gives the call's `gathered`. */
  gather?(firm: ServedFirm, request: Request<Params, Query, Body>): Promise<unknown>;
  answer(call: Call<Params, Query, Body>): Soon<Frozen<Response>>;
}

interface LocalRow<Params, Query, Body, Response> extends Row<Params, Query, Body, Response> {
  answer(call: Request<Params, Query, Body> & Services): Soon<Frozen<Response> | Reply>;
}

/** A row of the table that an engine answers. Its `answer` gets checked input, and the compiler holds it to `response`. */
export function route<Params, Query, Body, Response>(row: EngineRow<Params, Query, Body, Response>): Route {
  const inquiry: Inquiry<Frozen<Response>> = {
    ...row,
    answer: (call) => row.answer({ ...call, ...checkedRequest(row, call) }),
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
  return { ...row, answer: (request, services) => row.answer({ ...services, ...checkedRequest(row, request) }) };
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
