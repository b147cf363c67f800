import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { parse, stringify } from "yaml";
import { eventually } from "../../support/cli.js";
import { freePorts } from "../kafka/local-broker.js";

export const projectPath = (path) => join(import.meta.dirname, "../../..", path);
export const readYaml = (path) => parse(readFileSync(projectPath(path), "utf8"));

async function startServer(command, args) {
  const host = `127.0.0.1:${(await freePorts(1))[0]}`;
  const child = spawn(command, [...args, `--web.listen-address=${host}`], { stdio: ["ignore", "ignore", "pipe"] });
  let log = "";
  child.stderr.on("data", (chunk) => {
    log += chunk;
  });
  await once(child, "spawn");
  const exit = once(child, "close");
  onTestFinished(() => {
    child.kill("SIGKILL");
    return exit;
  });
  const url = `http://${host}`;
  await eventually(async () => expect((await fetch(`${url}/-/ready`).catch(() => undefined))?.ok, log).toBe(true));
  return { host, url, get: async (path, query) => (await fetch(`${url}${path}?${new URLSearchParams(query)}`)).json() };
}

/** With the deployed config, but shorter waits, and every receiver posting to `receiverUrl`. */
export function startAlertmanager(folder, receiverUrl) {
  const config = readYaml("deploy/alertmanager/alertmanager.yml");
  Object.assign(config.route, { group_wait: "1s", group_interval: "1s" });
  for (const receiver of config.receivers) receiver.webhook_configs = [{ url: receiverUrl }];
  return startServer("prometheus-alertmanager", [
    `--config.file=${folder.write("alertmanager.yml", stringify(config))}`,
    `--storage.path=${folder.path("alertmanager")}`,
    "--cluster.listen-address=",
  ]);
}

/** With the deployed config and rules, but shorter intervals and local addresses. */
export function startPrometheus(folder, { monitorHost, alertmanagerHost, token }) {
  const config = readYaml("deploy/prometheus/prometheus.yml");
  config.global = { scrape_interval: "1s", evaluation_interval: "1s" };
  config.rule_files = config.rule_files.map((file) => projectPath(`deploy/prometheus/${file}`));
  config.alerting.alertmanagers[0].static_configs[0].targets = [alertmanagerHost];
  config.scrape_configs[0].static_configs[0].targets = [monitorHost];
  config.scrape_configs[0].authorization.credentials_file = folder.write("token", `${token}\n`);
  return startServer("prometheus", [
    `--config.file=${folder.write("prometheus.yml", stringify(config))}`,
    `--storage.tsdb.path=${folder.path("prometheus")}`,
    "--rules.alert.resend-delay=1s",
  ]);
}

/** Waits for a notification of an alert with these labels. */
export function notified({ requests }, receiver, status, labels) {
  return eventually(() => {
    const alerts = requests.flatMap(({ json }) => (json.receiver === receiver ? json.alerts : []));
    const found = alerts.find(
      (alert) => alert.status === status && Object.entries(labels).every(([key, value]) => alert.labels[key] === value),
    );
    expect(found, `${receiver} ${status} ${JSON.stringify(labels)}`).toBeDefined();
    return found;
  }, 25_000);
}
