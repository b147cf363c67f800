import { SECOND_MS } from "../../src/market/time.js";
import type { Workload } from "../cluster/member.js";
import type { MetricRegistry } from "./registry.js";

export function addClusterMetrics(
  registry: MetricRegistry,
  member: { readonly workloads: readonly Workload[] },
  shards: number,
): void {
  registry.series("cluster_shards", "How many shards the cluster has.", [], (put) => put({}, shards));
  registry.series(
    "cluster_lag_seconds",
    "How long ago a bar builder last had all of a partition, or a risk worker all of the journal for a shard.",
    ["role", "part"],
    (put) => {
      for (const { role, part, lagMs } of member.workloads) put({ role, part }, lagMs / SECOND_MS);
    },
  );
}
