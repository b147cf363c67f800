import { isRecord } from "../market/json-message.js";
import { type Fault, type Path, suggester } from "./faults.js";

const MAX_DEPTH = 16;

/** Names that lead nowhere. It reads the config as written, so that these are reported along with any other fault. */
export function danglingNames(config: Record<string, unknown>): Fault[] {
  const mapOf = (value: unknown): Record<string, unknown> => (isRecord(value) ? value : {});
  const portfolios = mapOf(config.portfolios);
  const known = {
    portfolio: new Set(Object.keys(portfolios)),
    model: new Set(Object.keys(mapOf(config.models ?? { main: {} }))),
    scenario: new Set(Object.keys(mapOf(config.stress))),
  };
  const faults: Fault[] = [];
  const withSuggestion = suggester();
  const check = (noun: keyof typeof known, name: unknown, path: Path): void => {
    if (typeof name === "string" && !known[noun].has(name))
      faults.push({ path, message: withSuggestion(`there is no ${noun} ${name}`, name, known[noun]) });
  };

  check("model", config.officialModel, ["officialModel"]);
  if (config.officialModel === undefined && known.model.size > 1 && !known.model.has("main")) {
    faults.push({ path: ["models"], message: "with several models, set officialModel or name one of them main" });
  }
  for (const [i, limit] of (Array.isArray(config.limits) ? config.limits : []).entries()) {
    for (const noun of ["portfolio", "model", "scenario"] as const)
      check(noun, mapOf(limit)[noun], ["limits", i, noun]);
  }
  for (const [i, source] of (Array.isArray(config.fills) ? config.fills : []).entries()) {
    const { portfolios: traded, fix } = mapOf(source);
    check("portfolio", mapOf(fix).portfolio, ["fills", i, "fix", "portfolio"]);
    for (const [account, name] of Object.entries(mapOf(mapOf(fix).accounts)))
      check("portfolio", name, ["fills", i, "fix", "accounts", account]);
    for (const [j, name] of (Array.isArray(traded) ? traded : []).entries())
      check("portfolio", name, ["fills", i, "portfolios", j]);
  }
  const { tokens } = mapOf(config.server);
  for (const [i, token] of (Array.isArray(tokens) ? tokens : []).entries()) {
    const { portfolios: granted } = mapOf(token);
    for (const [j, name] of (Array.isArray(granted) ? granted : []).entries())
      check("portfolio", name, ["server", "tokens", i, "portfolios", j]);
  }
  const parentOf = (name: unknown): unknown => (typeof name === "string" ? mapOf(portfolios[name]).parent : undefined);
  for (const name of known.portfolio) {
    const path = ["portfolios", name, "parent"];
    check("portfolio", parentOf(name), path);
    const lineage: unknown[] = [name];
    for (let next = parentOf(name); next !== undefined && lineage.length <= MAX_DEPTH; next = parentOf(next)) {
      if (lineage.includes(next)) {
        if (next === name) faults.push({ path, message: `leads back to itself: ${[...lineage, name].join(" → ")}` });
        break;
      }
      lineage.push(next);
    }
    if (lineage.length > MAX_DEPTH)
      faults.push({ path, message: `the hierarchy may be at most ${MAX_DEPTH} levels deep` });
  }
  return faults;
}
