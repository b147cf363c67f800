import type { Instance } from "../../src/pipeline/access.js";
import { addBacktestMetrics } from "./backtest-metrics.js";
import { addFeedMetrics } from "./feed-metrics.js";
import { addLimitMetrics } from "./limit-metrics.js";
import { addPipelineMetrics } from "./pipeline-metrics.js";
import { MetricRegistry } from "./registry.js";
import { addRiskMetrics } from "./risk-metrics.js";
import { addSensitivityMetrics } from "./sensitivity-metrics.js";
import { addStoreMetrics } from "./store-metrics.js";

export interface Metrics {
  readonly contentType: string;
  render(): Promise<string>;
  /** For a reader who may see only some books. */
  renderFor(isShown: (portfolio: string) => boolean): string;
}

/** Call it before the monitor runs, so that its counters miss nothing. */
export function metricsOf(instance: Instance, positionMetrics: number = 0): MetricRegistry {
  const registry = new MetricRegistry();
  addRiskMetrics(registry, instance);
  addSensitivityMetrics(registry, instance, positionMetrics);
  addBacktestMetrics(registry, instance);
  addLimitMetrics(registry, instance);
  addPipelineMetrics(registry, instance);
  if (instance.store) addStoreMetrics(registry, instance.store);
  addFeedMetrics(registry, instance);
  return registry;
}
