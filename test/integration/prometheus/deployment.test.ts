import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { scratchFolder } from "../../support/scratch.js";
import { readDashboards } from "./dashboards.js";
import { projectPath, readYaml } from "./servers.js";

const run = (command, ...args) =>
  execFileSync(command, args, { cwd: projectPath("."), encoding: "utf8", stdio: "pipe" });
const rules = readYaml("deploy/prometheus/rules.yml").groups.flatMap((group) => group.rules);

test("promtool passes the config, the rules and their tests", () => {
  // The token's file exists only in the containers.
  expect(run("promtool", "check", "config", "--syntax-only", "deploy/prometheus/prometheus.yml")).toContain("SUCCESS");
  expect(run("promtool", "check", "rules", "deploy/prometheus/rules.yml")).toContain("SUCCESS");
  expect(run("promtool", "test", "rules", "deploy/prometheus/rules.test.yml")).toContain("SUCCESS");
});

test("every rule has a test in which it fires, and a row in the runbook", () => {
  const cases = readYaml("deploy/prometheus/rules.test.yml").tests.flatMap((group) => group.alert_rule_test);
  const runbook = readFileSync(projectPath("docs/operations.md"), "utf8");
  for (const { alert } of rules) {
    expect(cases.filter((one) => one.exp_alerts).map(({ alertname }) => alertname)).toContain(alert);
    expect(runbook).toContain(`| \`${alert}\``);
  }
});

test("amtool passes the config", () => {
  expect(run("amtool", "check-config", "deploy/alertmanager/alertmanager.yml")).toContain("SUCCESS");
});

test.each([
  ["alertname=TailwatchLimit", "desk"],
  ["alertname=TailwatchBreachBetweenScrapes", "desk"],
  ["alertname=TailwatchLimit escalated=true", "escalation"],
  ["alertname=TailwatchDown", "operations,desk"],
  ["alertname=TailwatchShardUnowned", "operations,desk"],
  ["alertname=TailwatchSinkFailing", "operations"],
])("%s goes to %s", (labels, receivers) => {
  const config = "--config.file=deploy/alertmanager/alertmanager.yml";
  expect(run("amtool", "config", "routes", "test", config, ...labels.split(" ")).trim()).toBe(receivers);
});

test("the dashboards are those that panels.yml describes, on the provisioned data source", () => {
  const built = scratchFolder().path();
  run(process.execPath, "grafana/build.mjs", built);
  expect(readDashboards(), "Run npm run dashboards").toEqual(readDashboards(built));
  const used = readDashboards().flatMap(({ panels }) => panels.map(({ datasource }) => datasource.uid));
  expect([...new Set(used)]).toEqual([readYaml("grafana/provisioning/datasources/prometheus.yml").datasources[0].uid]);
});

test("compose publishes ports on loopback only", () => {
  const ports = Object.values(readYaml("docker-compose.yml").services).flatMap((service) => service.ports ?? []);
  expect(new Set(ports.map((port) => port.split(":")[0]))).toEqual(new Set(["127.0.0.1"]));
});
