import { collectDefaultMetrics, Histogram, Registry } from "prom-client";
import { type Labels, LabelTexts } from "./label-texts.js";

/** Adds to one series. An unknown value adds none. */
export type Put = (labels: Labels, value: number | undefined) => void;

const PREFIX = "tailwatch_";

interface Family {
  readonly name: string;
  readonly help: string;
  readonly labelNames: readonly string[];
  read(put: Put): void;
}

/**
 * All use of prom-client. Series are read afresh at each scrape, so those of a removed book disappear with it. They
 * are written out here, as ticks wait meanwhile and prom-client takes several times as long over a floor's.
 */
export class MetricRegistry {
  private readonly registry = new Registry();
  private readonly families: Family[] = [];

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
    const texts = new LabelTexts();
    // Without a break, so that all are of the same bar.
    const own = this.families.map((family) => renderFamily(family, texts));
    return [await this.registry.metrics(), ...own].join("\n");
  }

  /** A name that ends in `_total` is a counter, and any other a gauge. */
  series(name: string, help: string, labelNames: readonly string[], read: (put: Put) => void): void {
    this.families.push({ name: PREFIX + name, help, labelNames, read });
  }

  histogram(name: string, help: string, buckets: readonly number[]): (value: number) => void {
    const histogram = new Histogram({ name: PREFIX + name, help, buckets: [...buckets], registers: [this.registry] });
    return (value) => histogram.observe(value);
  }
}

function renderFamily({ name, help, labelNames, read }: Family, texts: LabelTexts): string {
  const totals = new Map<string, number>();
  read((labels, value) => {
    if (value === undefined || !Number.isFinite(value)) return;
    const text = texts.of(labelNames, labels);
    totals.set(text, (totals.get(text) ?? 0) + value);
  });
  let lines = `# HELP ${name} ${help}\n# TYPE ${name} ${name.endsWith("_total") ? "counter" : "gauge"}\n`;
  for (const [text, total] of totals) lines += `${name}${text} ${total}\n`;
  return lines;
}
