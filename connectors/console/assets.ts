import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

export type Asset = `${"console" | "report"}.${"js" | "css"}`;

const known = new Map<Asset, string>();

/** A bundle that the build made of `browser`. */
export function readAsset(name: Asset): string {
  const text = known.get(name) ?? readFileSync(createRequire(import.meta.url).resolve(`#bundles/${name}`), "utf8");
  known.set(name, text);
  return text;
}
