import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";

export type Labels = Readonly<Record<string, string | number>>;

/** Adds one series. An unknown value adds none. */
export type Put = (labels: Labels, value: number | undefined) => void;

const PREFIX = "tailwatch_";

/** All use of prom-client. Series are read afresh at each scrape, so those of a removed book disappear with it. */
export class MetricRegistry {
  private readonly registry = new Registry();

  constructor() {
    collectDefaultMetrics({ register: this.registry, prefix: PREFIX });
    // The names of these gauges end in _total, which Prometheus keeps for counters.
    for (const kind of ["handles", "requests", "resources"])
      this.registry.removeSingleMetric(`${PREFIX}nodejs_active_${kind}_total`);
  }

  get contentType(): string {
    return this.registry.contentType;
  }

  render(): Promise<string> {
    return this.registry.metrics();
  }

  /** A name that ends in `_total` is a counter, and any other a gauge. */
  series(name: string, help: string, labelNames: readonly string[], read: (put: Put) => void): void {
    const Kind = name.endsWith("_total") ? Counter : Gauge;
    const metric: Counter | Gauge = new Kind({
      name: PREFIX + name,
      help,
      labelNames,
      registers: [this.registry],
      collect() {
        metric.reset();
        if (labelNames.length === 0) metric.remove({});
        read((labels, value) => {
          if (value !== undefined && Number.isFinite(value)) metric.inc(labels, value);
        });
      },
    });
  }

  histogram(name: string, help: string, buckets: readonly number[]): (value: number) => void {
    const histogram = new Histogram({ name: PREFIX + name, help, buckets: [...buckets], registers: [this.registry] });
    return (value) => histogram.observe(value);
  }
}
