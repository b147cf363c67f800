import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { projectPath } from "./servers.js";

export function readDashboards(folder = projectPath("grafana/dashboards")) {
  return readdirSync(folder).map((name) => JSON.parse(readFileSync(join(folder, name), "utf8")));
}

/** The queries, of variables and of panels, that give no number. Variables are filled in as Grafana does for All. */
export async function queriesWithoutData(prometheus) {
  const empty = [];
  for (const { templating, panels } of readDashboards()) {
    const values = { __rate_interval: "1m" };
    for (const { name, query, allValue } of templating.list ?? []) {
      const [, metric, label] = /^label_values\((\w+), (\w+)\)$/.exec(query);
      const { data } = await prometheus.get(`/api/v1/label/${label}/values`, { "match[]": metric });
      if (!data?.length) empty.push(query);
      values[name] = allValue;
    }
    for (const { expr } of panels.flatMap(({ targets }) => targets)) {
      const query = expr.replace(/\$(\w+)/g, (whole, name) => values[name] ?? whole);
      const { data, error } = await prometheus.get("/api/v1/query", { query });
      if (!data?.result.some(({ value }) => Number.isFinite(Number(value[1])))) empty.push(`${query} ${error ?? ""}`);
    }
  }
  return empty;
}
