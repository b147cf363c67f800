import { BarBuilder } from "../../../../src/market/bars/bar-builder.js";
import { BarGrid } from "../../../../src/market/hours/bar-grid.js";
import { TickBatch } from "../../../../src/market/ticks.js";
import { barBuilder } from "../../../../src/storage/state/bar-builder.js";
import { storedType } from "../../../../src/storage/stored-type.js";
import { calendarOf, utc } from "../calendars.js";

export const START_MS = utc("2026-03-06T15:00");
export const YEAR_S = 365 * 86_400;

/** A builder of one-minute bars. Times are seconds from START_MS; a tick is [second, price or [bid, ask], symbol, id]. */
export class Rig {
  bars = [];
  rejections = [];
  nowMs = Number.POSITIVE_INFINITY;

  constructor({ partitions = [0], session = "24/7", barMs = 60_000, ...overrides } = {}) {
    const grid = new BarGrid(barMs, calendarOf(session));
    const rules = { latenessMs: 2000, idleTimeoutMs: 5000, maxSpread: 0.01, offMarketMove: 0.005 };
    this.partitions = partitions;
    this.settings = { grid, quotings: new Map(), ...rules, ...overrides };
    this.builder = new BarBuilder(this.settings, ["feed"]);
    this.tell({ kind: "connected", partitions });
  }

  /** Each bar as its start and then its prices. */
  get closes() {
    return this.bars.map(({ startMs, prices }) => [(startMs - START_MS) / 1000, ...prices]);
  }

  get reasons() {
    return this.rejections.map(({ reason }) => reason);
  }

  send(ticks, { partition = 0, backlog = false, areCloses = false } = {}) {
    const batch = new TickBatch(areCloses);
    for (const [second, price, symbol = "A", id] of ticks) {
      if (Array.isArray(price)) batch.addQuote(symbol, START_MS + second * 1000, ...price);
      else batch.addTrade(symbol, START_MS + second * 1000, price, id);
    }
    return this.tell({ kind: "batch", partition, batch, backlog });
  }

  tell(message) {
    return this.keep(this.builder.accept({ source: "feed", ...message }, this.nowMs));
  }

  wait(seconds) {
    return this.keep(this.builder.wait(seconds * 1000, this.nowMs));
  }

  end() {
    for (const partition of this.partitions) this.tell({ kind: "ended", partition });
    return this;
  }

  restore() {
    this.builder = new BarBuilder(this.settings, ["feed"], throughStore(this.builder.save()));
  }

  keep({ bars, rejections }) {
    this.bars.push(...bars);
    this.rejections.push(...rejections);
    return this;
  }
}

function throughStore(state) {
  const type = storedType("a bar builder", barBuilder);
  return type.decode(type.encode(state));
}
