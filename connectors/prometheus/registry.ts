import { collectDefaultMetrics, Histogram, Registry } from "prom-client";

export type Labels = Readonly<Record<string, string | number>>;

/** Adds to one series. An unknown value adds none. */
export type Put = (labels: Labels, value: number | undefined) => void;

/** Adds a metric with a series for each row whose value is known. A name that ends in `_total` is a counter. */
export type AddColumn<Row> = (name: string, help: string, read: (row: Row) => number | undefined) => void;

const PREFIX = "tailwatch_";

type IsShown = (portfolio: string) => boolean;

/** These say whether any figure can be trusted. Every other series without a `portfolio` is kept from a desk. */
const SHARED: ReadonlySet<string> = new Set([
  "ready",
  "feed_stale",
  "feed_replay",
  "source_connected",
  "source_lag_seconds",
  "source_behind",
  "last_bar_timestamp_seconds",
  "last_tick_timestamp_seconds",
]);

function shows(isShown: IsShown, { portfolio }: Labels): boolean {
  return typeof portfolio === "string" && isShown(portfolio);
}

/**
 * All use of prom-client. Series are read afresh at each scrape, so those of a removed book disappear with it. They
 * are written out here, as ticks wait meanwhile and prom-client takes several times as long over a floor's.
 */
export class MetricRegistry {
  private readonly registry = new Registry();
  private readonly tables: ((isShown?: IsShown) => string[])[] = [];
  private scrapes = 0;

  constructor() {
    collectDefaultMetrics({ register: this.registry, prefix: PREFIX });
    // The names of these gauges end in _total, which Prometheus keeps for counters.
    for (const kind of ["handles", "requests", "resources"])
      this.registry.removeSingleMetric(`${PREFIX}nodejs_active_${kind}_total`);
  }

  get contentType(): string {
    return this.registry.contentType;
  }

  async render(): Promise<string> {
    // Without a break, so that all are of the same bar.
    const own = this.scrape();
    return [await this.registry.metrics(), ...own].join("\n");
  }

  /** The series of some books, and those that all share. */
  renderFor(isShown: IsShown): string {
    return this.scrape(isShown).join("\n");
  }

  /** For what several metrics read. */
  oncePerScrape<Value>(read: () => Value): () => Value {
    let latest: { scrape: number; value: Value } | undefined;
    return () => {
      if (latest?.scrape !== this.scrapes) latest = { scrape: this.scrapes, value: read() };
      return latest.value;
    };
  }

  /** Metrics of the same rows, which are found and labelled once a scrape. No two rows may have the same labels. */
  table<Row>(rowsNow: () => readonly Row[], labelsOf: (row: Row) => Labels): AddColumn<Row> {
    const columns: Parameters<AddColumn<Row>>[] = [];
    this.tables.push((isShown) => {
      const rows = isShown ? rowsNow().filter((row) => shows(isShown, labelsOf(row))) : rowsNow();
      if (isShown && rows.length === 0) return [];
      const labels = rows.map((row) => spell(labelsOf(row)));
      return columns.map(([name, help, read]) => renderMetric(PREFIX + name, help, labels, rows.map(read)));
    });
    return (...column) => {
      columns.push(column);
    };
  }

  /**
   * One metric by itself. A `portfolio` that is not among `labelNames` only says whose part of a sum the value is.
   * @param zeros The series that are there even if nothing is added to them.
   */
  series(
    name: string,
    help: string,
    labelNames: readonly string[],
    read: (put: Put) => void,
    zeros: readonly Labels[] = [],
  ): void {
    this.tables.push((isShown) => {
      const totals = new Map(zeros.map((labels) => [spell(labels, labelNames), 0]));
      read((labels, value) => {
        if (!isKnown(value)) return;
        if (isShown && !SHARED.has(name) && !shows(isShown, labels)) return;
        const text = spell(labels, labelNames);
        totals.set(text, (totals.get(text) ?? 0) + value);
      });
      if (isShown && totals.size === 0) return [];
      return [renderMetric(PREFIX + name, help, [...totals.keys()], [...totals.values()])];
    });
  }

  histogram(name: string, help: string, buckets: readonly number[]): (value: number) => void {
    const histogram = new Histogram({ name: PREFIX + name, help, buckets: [...buckets], registers: [this.registry] });
    return (value) => histogram.observe(value);
  }

  private scrape(isShown?: IsShown): string[] {
    this.scrapes++;
    return this.tables.flatMap((render) => render(isShown));
  }
}

function isKnown(value: number | undefined): value is number {
  return Number.isFinite(value);
}

function renderMetric(name: string, help: string, labels: readonly string[], values: (number | undefined)[]): string {
  const lines = [`# HELP ${name} ${help}`, `# TYPE ${name} ${name.endsWith("_total") ? "counter" : "gauge"}`];
  for (let i = 0; i < values.length; i++) if (isKnown(values[i])) lines.push(`${name}${labels[i]} ${values[i]}`);
  return `${lines.join("\n")}\n`;
}

/** As `{a="1",b="2"}`, or nothing where there are no labels. */
function spell(labels: Labels, names: readonly string[] = Object.keys(labels)): string {
  const pairs = names.map((name) => `${name}="${escaped(`${labels[name]}`)}"`);
  return pairs.length === 0 ? "" : `{${pairs.join()}}`;
}

function escaped(value: string): string {
  return /["\\\n]/.test(value) ? value.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n") : value;
}
