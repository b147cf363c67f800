import { roleOf } from "../table/headings.js";
import { settleWith } from "../wording.js";

/** The option that gives these names to some columns and leaves the rest as they are, in words that need no quotes. */
export function renameColumns(header: readonly string[], names: Readonly<Record<number, string>>): string {
  const kept = (heading: string): string => {
    const word = heading.replace(/[^\p{L}\p{N}.-]+/gu, "_").replace(/^_|_$/g, "");
    return roleOf(word) === roleOf(heading) ? word : (roleOf(heading) ?? "");
  };
  return settleWith("columns", header.map((heading, column) => names[column] ?? kept(heading)).join());
}
