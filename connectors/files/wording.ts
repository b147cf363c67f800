import type { FileFormat } from "../../src/config/connectors.js";

export function flagOf(key: string): string {
  return `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** How to settle an ambiguity, both on the command line and in a config. */
export function settleWith(key: keyof FileFormat, example: string): string {
  const value = key === "columns" ? `[${example}]` : /^[.,]$/.test(example) ? `"${example}"` : example;
  return `pass ${flagOf(key)} ${example} (in a config, ${key}: ${value})`;
}

const MAX_QUOTED_LENGTH = 60;

/** Escaped and cut short, so that a file cannot fill or drive the terminal. */
export function quote(value: string | number): string {
  const text = String(value);
  return JSON.stringify(text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}...` : text);
}

const MAX_LISTED = 12;

export function quoteAll(values: readonly (string | number)[]): string {
  return values.slice(0, MAX_LISTED).map(quote).join(", ") + (values.length > MAX_LISTED ? ", ..." : "");
}

export function count(amount: number): string {
  return amount.toLocaleString("en-US");
}
