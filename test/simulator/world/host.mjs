import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { checkEvent } from "../checks/agreement.mjs";
import { sleepUntil } from "./clock.mjs";
import { configOf } from "./config.mjs";
import { historyOf } from "./history.mjs";
import { Life } from "./life.mjs";
import { fieldCodec, Monitor, runFit, settingsOf, tradeCodec } from "./product.mjs";
import { sourceOf } from "./source.mjs";
import { SparingStore } from "./store.mjs";

/** The machine on which the monitor runs: its disk, its config file, and whatever starts it again. */
export class Host {
  /** Undefined while it is down. */
  monitor = undefined;
  /** Every event that a living process has announced as stored. */
  announced = [];
  #life;
  #lives = 0;
  #downUntilMs = 0;
  #startUpKills = [];
  #onDisk;
  #isReloading = false;
  #isOff = false;

  constructor(world, folder, tell) {
    Object.assign(this, { world, folder, tell });
    /** The parts of the config file that change. */
    this.written = { limits: world.limits };
  }

  start() {
    const [folder, nextFolder] = [this.#lives, ++this.#lives].map((number) => join(this.folder, `${number}`));
    mkdirSync(folder, { recursive: true });
    this.#onDisk?.(folder);
    this.#onDisk = undefined;
    const life = new Life(folder, nextFolder, () => this.#mourn());
    this.#life = life;
    this.startedMs = Date.now();
    life.dieAfter(this.#startUpKills.shift() ?? Number.POSITIVE_INFINITY);
    this.limitsInForce = this.written.limits;
    this.#run(life).catch((error) => life.isAlive && this.world.verdict.fail("crash", error.stack));
  }

  /**
   * Kills the process after so many more contacts with the outside, or else at `byMs`.
   * @param again After how many contacts the next process dies too, in the midst of its recovery.
   * @param onDisk Is given the store's folder while no process has it.
   */
  async kill({ contacts, byMs, untilMs, again, onDisk }) {
    const life = this.#life;
    this.#downUntilMs = Math.max(this.#downUntilMs, untilMs);
    if (again !== undefined) this.#startUpKills.push(again);
    this.#onDisk ??= onDisk;
    life.dieAfter(contacts);
    await sleepUntil(byMs);
    life.die();
  }

  /** Changes the config file, and sends SIGHUP. */
  async reload(changes) {
    const written = { ...this.written, ...changes };
    this.written = written;
    const { definition, rules } = this.#settings();
    this.#isReloading = true;
    await this.call(async (monitor) => {
      await monitor.reload(definition, rules);
      this.limitsInForce = written.limits;
    });
    this.#isReloading = false;
  }

  get isServing() {
    return this.monitor?.engine !== undefined && !this.#isReloading;
  }

  /** Gives undefined if the process is down, or dies before it has answered. */
  async call(request) {
    const life = this.#life;
    try {
      const answer = this.monitor && (await request(this.monitor));
      return life.isAlive ? answer : undefined;
    } catch (error) {
      if (life.isAlive) throw error;
      return undefined;
    }
  }

  /** Lets all that is left of every life wind down unheard, or it would never be freed. */
  async switchOff(clock) {
    this.#isOff = true;
    this.monitor = undefined;
    this.#life.end();
    await clock.runAllAsync();
  }

  async #run(life) {
    const { world } = this;
    const { desk, wires } = world;
    const { barMs } = world.ledger.timeline;
    const tell = (message) => life.isAlive && this.tell(message);
    const log = { debug: () => undefined, info: tell, warn: tell, error: tell };
    const sinks = Object.values(world.sinks).map((receiver) => receiver.sinkFor(life));
    const { definition, rules, config } = this.#settings();
    const storing = { folder: life.folder, retentionMs: config.retention, sinks, log };
    const store = new SparingStore(storing, desk.checkpointBars * barMs);
    const sourcesOf = (kind, codec) =>
      wires
        .filter((wire) => wire.kind === kind)
        .map((wire) => sourceOf(wire, codec, barMs, (message) => life.isAlive && world.noteDelivery(wire, message)));
    const monitor = new Monitor({
      definition,
      rules,
      sources: sourcesOf("ticks", fieldCodec()),
      fills: sourcesOf("fills", tradeCodec()),
      history: async () => historyOf(world),
      sinks,
      store,
      fit: async (request) => runFit(structuredClone(request)),
      log,
      isLive: true,
      pulseMs: desk.pulseSeconds * 1000,
    });
    monitor.steps$.subscribe((step) => life.isAlive && this.#hear(step));
    if (life.isAlive) this.monitor = monitor;
    await monitor.run(life.signal).finally(() => store.close());
  }

  #hear({ entry, events }) {
    this.world.post.noteStored(entry.input);
    for (const event of events) {
      this.announced.push(event);
      if (event.type === "alert") this.tell(`${event.state}: ${event.message}`);
      checkEvent(this.world, event);
    }
  }

  async #mourn() {
    this.monitor = undefined;
    this.world.post.noteKill();
    this.world.verdict.count("kills");
    this.tell("killed");
    await sleepUntil(Date.now());
    while (Date.now() < this.#downUntilMs) await sleepUntil(this.#downUntilMs);
    if (!this.#isOff) this.start();
  }

  #settings() {
    return settingsOf(configOf(this.world.desk, this.written));
  }
}
