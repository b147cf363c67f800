import type { AlertmanagerSinkConfig } from "../../src/config/sinks.js";
import { messageOf } from "../../src/errors.js";
import type { Log } from "../../src/pipeline/ports.js";
import { Endpoint } from "../webhook/endpoint.js";
import type { Board, Posting } from "./board.js";
import type { Fields } from "./wording.js";

const ALERTS_PER_POST = 200;

/** Keeps one Alertmanager up to date with the board. */
export class Replica {
  /** Why the last post failed, until one succeeds. */
  fault: string | undefined;
  private readonly endpoint: Endpoint;
  /** A posting gets new annotations with every change, so they stand for its version. */
  private readonly sent = new WeakMap<Posting, { annotations: Fields; atMs: number }>();
  private running: Promise<void> | undefined;
  private following: Promise<void> | undefined;
  private isClosed = false;

  constructor(
    baseUrl: string,
    private readonly board: Board,
    private readonly config: AlertmanagerSinkConfig,
    private readonly log: Log,
  ) {
    const url = new URL(baseUrl);
    url.pathname = url.pathname.replace(/(\/api\/v2\/alerts)?\/*$/, "/api/v2/alerts");
    this.endpoint = new Endpoint(url, config);
  }

  /** Resolves once the replica has all that is on the board now. Callers who come during a round share the next. */
  update(): Promise<void> {
    if (!this.running) {
      this.running = this.sendDue().finally(() => {
        this.running = undefined;
      });
      return this.running;
    }
    this.following ??= Promise.allSettled([this.running]).then(() => {
      this.following = undefined;
      return this.update();
    });
    return this.following;
  }

  close(): void {
    this.isClosed = true;
    this.endpoint.close();
  }

  private async sendDue(): Promise<void> {
    const due = this.board.current(Date.now()).filter((posting) => {
      const last = this.sent.get(posting);
      return last?.annotations !== posting.annotations || performance.now() - last.atMs >= this.config.resendEvery;
    });
    try {
      for (let i = 0; i < due.length; i += ALERTS_PER_POST) await this.send(due.slice(i, i + ALERTS_PER_POST));
    } catch (error) {
      if (this.fault === undefined && !this.isClosed)
        this.log.warn(`An Alertmanager is not taking alerts, and will be tried again: ${messageOf(error)}`);
      this.fault = messageOf(error);
      throw error;
    }
    if (this.fault !== undefined && due.length > 0) this.log.info(`Alertmanager ${this.endpoint.host} is back`);
    this.fault = undefined;
  }

  private async send(postings: readonly Posting[]): Promise<void> {
    const alerts = postings.map((posting) => this.board.postable(posting, Date.now()));
    await this.endpoint.post(JSON.stringify(alerts));
    for (const [i, posting] of postings.entries()) {
      posting.acceptedMs ??= Date.now();
      this.sent.set(posting, { annotations: alerts[i].annotations, atMs: performance.now() });
    }
  }
}
