// Writes the dashboards that panels.yml describes, to grafana/dashboards or to the folder given.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PanelBuilder as Bars } from "@grafana/grafana-foundation-sdk/bargauge";
import { ReduceDataOptionsBuilder, VizLegendOptionsBuilder } from "@grafana/grafana-foundation-sdk/common";
import {
  DashboardBuilder,
  DashboardLinkBuilder,
  QueryVariableBuilder,
  ThresholdsConfigBuilder,
} from "@grafana/grafana-foundation-sdk/dashboard";
import { DataqueryBuilder } from "@grafana/grafana-foundation-sdk/prometheus";
import { PanelBuilder as Stat } from "@grafana/grafana-foundation-sdk/stat";
import { PanelBuilder as Graph } from "@grafana/grafana-foundation-sdk/timeseries";
import { parse } from "yaml";

const DATASOURCE = { type: "prometheus", uid: "tailwatch-prometheus" };
const SERIES = ["portfolio", "model", "confidence", "horizon"].map((label) => `${label}=~"$${label}"`).join(", ");

const latest = () => new ReduceDataOptionsBuilder().calcs(["last"]);
const KINDS = {
  graph: () => new Graph().height(9).legend(new VizLegendOptionsBuilder().showLegend(true).placement("bottom")),
  stat: () => new Stat().height(4).reduceOptions(latest()).graphMode("none").textMode("value_and_name"),
  bars: () => new Bars().height(9).reduceOptions(latest()).orientation("horizontal").min(0),
};

function panelOf({ title, kind = "graph", queries, unit = "short", width = 12, colours = { blue: 0 }, words }, index) {
  // The first colour is neutral, because it is also that of a panel without data.
  const steps = Object.entries(colours).map(([color, value]) => ({ color, value }));
  const panel = KINDS[kind]()
    .id(index + 1)
    .title(title)
    .datasource(DATASOURCE)
    .unit(unit)
    .span(width)
    .noValue("Unknown")
    .thresholds(new ThresholdsConfigBuilder().mode("absolute").steps([{ color: "text", value: null }, ...steps]));
  for (const [i, [legend, expression]] of Object.entries(queries).entries()) {
    const query = new DataqueryBuilder()
      .refId(String.fromCharCode(65 + i))
      .expr(expression.replaceAll("$series", SERIES))
      .legendFormat(legend);
    // A range would go on showing the last value of a monitor that has died.
    panel.withTarget(kind === "graph" ? query.range() : query.instant());
  }
  const texts = Object.entries(words ?? {}).map(([value, text]) => [value, { text }]);
  return words ? panel.mappings([{ type: "value", options: Object.fromEntries(texts) }]) : panel;
}

function variableOf(label) {
  return new QueryVariableBuilder(label)
    .datasource(DATASOURCE)
    .query(`label_values(tailwatch_var_observations_total, ${label})`)
    .refresh(2)
    .multi(true)
    .includeAll(true)
    .allValue(".+")
    .current({ text: "All", value: "$__all" });
}

const folder = process.argv[2] ?? join(import.meta.dirname, "dashboards");
const dashboards = parse(readFileSync(join(import.meta.dirname, "panels.yml"), "utf8"));
for (const [name, { title, variables, panels }] of Object.entries(dashboards)) {
  const dashboard = new DashboardBuilder(title)
    .uid(`tailwatch-${name}`)
    .tags(["tailwatch"])
    .link(new DashboardLinkBuilder("Tailwatch").type("dashboards").tags(["tailwatch"]).keepTime(true))
    .refresh("5s")
    .time({ from: "now-30m", to: "now" })
    .variables(variables.map(variableOf));
  for (const panel of panels.map(panelOf)) dashboard.withPanel(panel);
  writeFileSync(join(folder, `${name}.json`), `${JSON.stringify(dashboard.build(), null, 2)}\n`);
}
