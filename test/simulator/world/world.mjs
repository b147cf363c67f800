import { Allowances } from "../checks/allowances.mjs";
import { boundsOf } from "../checks/bounds.mjs";
import { Expected } from "../checks/expected.mjs";
import { returnsToJoin } from "../checks/proxies.mjs";
import { Verdict } from "../checks/verdict.mjs";
import { FAULTS } from "../faults/faults.mjs";
import { FEATURES } from "../features/features.mjs";
import { Ledger } from "../ledger/ledger.mjs";
import { Post } from "./post.mjs";
import { Receiver } from "./sink.mjs";
import { covering, Wire } from "./wire.mjs";

/** All that surrounds the monitor, laid out for the whole of a scenario before it runs. */
export class World {
  /** A fault may add one that fails. */
  sinks = { steady: new Receiver("steady") };
  /** What is to be done during the run, as `{ at, act }`. */
  agenda = [];
  /** When the monitor is started again, in bars. */
  restarts = [];
  /** The sources of ticks with a gap that nothing fills in. */
  gaps = [];
  /** The stretches, as `{ symbol, at, bars }`, in which the monitor surely has no price of a symbol. */
  silences = [];

  constructor(scenario) {
    const { seed, desk, limits, features, faults } = scenario;
    Object.assign(this, { seed, desk, limits, faults });
    this.ledger = new Ledger(scenario);
    this.bounds = boundsOf(desk);
    this.verdict = new Verdict(this.ledger.timeline);
    this.wires = desk.sources.map((source) => new Wire(source));
    this.allowances = new Allowances(this.ledger, this.bounds);
    this.post = new Post(this);
    this.expected = new Expected(this);
    this.allowances.disturbAll(0, 0);
    // Until the screen knows a symbol's usual move, a bar's last tick may wait for the next to confirm it.
    this.allowances.oldPrices([...this.ledger.prices.keys()], 0, 1, { bars: 0.5 });
    for (const { name, firstBar } of desk.symbols)
      if (firstBar > 0) this.allowances.oldPrices([name], firstBar, firstBar + 1, { bars: 0.5 });
    for (const wire of this.wires) this.#addTicks(wire);
    for (const { name, proxy } of desk.instruments) if (proxy) this.#awaitHistory(name);
    for (const feature of features) {
      FEATURES[feature.kind].apply(feature, this);
      this.verdict.count(`features: ${feature.kind}`);
    }
    // In the order of their table, so that messages are added before they are delayed.
    for (const [kind, { apply }] of Object.entries(FAULTS))
      for (const fault of faults.filter((other) => other.kind === kind))
        if (apply(fault, this)) this.verdict.count(`faults: ${kind}`);
  }

  wire(name) {
    return this.wires.find((wire) => wire.name === name);
  }

  wireOf(symbol) {
    return this.wires.find(({ symbols }) => symbols?.includes(symbol));
  }

  /** The messages with a symbol's ticks in a stretch. */
  ticksOf(symbol, at, bars) {
    return this.wireOf(symbol)
      .between(this.stretch(at, bars))
      .filter((message) => message.symbol === symbol);
  }

  /** Unless a refreshed history may bring the prices after all, or the symbol's market may be shut. */
  noteSilence(fault) {
    const isRefilled = this.desk.isHistoryRefreshed && this.othersDuring(fault).some(({ kind }) => FAULTS[kind].isKill);
    if (!isRefilled && !this.ledger.prices.get(fault.symbol).symbol.hours) this.silences.push(fault);
  }

  /** From bars to the wall clock. */
  stretch(at, bars) {
    const { timeline } = this.ledger;
    return { fromMs: timeline.timeOf(at), toMs: timeline.timeOf(at + bars) };
  }

  /** The other faults that overlap with one. */
  othersDuring(fault) {
    const endOf = ({ at, bars, by = 0 }) => at + bars + by + 1;
    return this.faults.filter((other) => other !== fault && other.at <= endOf(fault) && fault.at <= endOf(other));
  }

  /** The books whose figures rest on a wire. One of fills that does not name its books stands for all. */
  booksOn({ symbols, books, namesItsBooks }) {
    if (symbols) return this.allowances.booksHolding(symbols);
    return namesItsBooks ? books : this.desk.books.map(({ name }) => name);
  }

  noteDelivery(wire, { letter, symbol, timeMs, sentMs }) {
    const { timeline } = this.ledger;
    if (letter) this.post.noteDelivery(letter);
    if (!symbol && !letter?.isTimed) return;
    const idleMs = this.bounds.idle * timeline.barMs;
    // A backlog that is about to end says nothing of how late the source is.
    const cameMs = covering(wire.backlogs, Date.now() + idleMs) ? Date.now() : sentMs;
    wire.noteDelivery(
      timeMs,
      timeline.at(cameMs) - timeline.at(timeMs) > this.bounds.maxLag + this.bounds.idle,
      idleMs,
    );
  }

  /** A symbol with a proxy has its own history once it has enough returns, of which any fault may take some. */
  #awaitHistory(symbol) {
    const { desk, faults, allowances } = this;
    const lost = faults.reduce((sum, { bars, by = 0 }) => sum + bars + by + 3, 0);
    const { firstBar } = this.ledger.prices.get(symbol).symbol;
    allowances.disturb(allowances.booksHolding([symbol]), 0, firstBar + returnsToJoin(desk) + lost + 1);
  }

  #addTicks(wire) {
    for (const [i, symbol] of (wire.symbols ?? []).entries()) {
      const prices = this.ledger.prices.get(symbol);
      for (const [id, tick] of prices.ticks.entries()) {
        const { bar, timeMs } = tick;
        if (bar < 0 || !prices.isQuotedIn(bar)) continue;
        const body = { symbol, price: prices.quoteOf(tick), time: timeMs, id };
        wire.send({ partition: i % wire.partitions, timeMs, body, symbol });
      }
    }
  }
}
