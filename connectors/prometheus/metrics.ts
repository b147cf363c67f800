import type { Monitor } from "../../src/pipeline/monitor.js";
import { addBacktestMetrics } from "./backtest-metrics.js";
import { addLimitMetrics } from "./limit-metrics.js";
import { addPipelineMetrics } from "./pipeline-metrics.js";
import { MetricRegistry } from "./registry.js";
import { addRiskMetrics } from "./risk-metrics.js";

export interface Metrics {
  readonly contentType: string;
  render(): Promise<string>;
}

/** Call it before the monitor runs, so that its counters miss nothing. */
export function metricsOf(monitor: Monitor): Metrics {
  const registry = new MetricRegistry();
  addRiskMetrics(registry, monitor);
  addBacktestMetrics(registry, monitor);
  addLimitMetrics(registry, monitor);
  addPipelineMetrics(registry, monitor);
  return registry;
}
