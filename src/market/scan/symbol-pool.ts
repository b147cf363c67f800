import type { JsonCursor } from "./json-cursor.js";

/** A power of two, and far more than a floor's symbols, so that few of them share a slot. */
const SLOTS = 1 << 15;
const FNV_PRIME = 0x01000193;

/** Finds the string for a symbol's bytes, as making one costs more than all the rest of a tick. */
export class SymbolPool {
  private readonly symbols: string[] = Array.from({ length: SLOTS }, () => "");

  /** For the cursor's last string. A symbol takes its slot from any other that had it. */
  symbolAt(cursor: JsonCursor): string {
    const { bytes, start, end } = cursor;
    let hash = 0;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], FNV_PRIME);
    const slot = (hash ^ (hash >>> 15)) & (SLOTS - 1);
    const known = this.symbols[slot];
    let isSame = known.length === end - start;
    for (let i = 0; isSame && i < known.length; i++) isSame = known.charCodeAt(i) === bytes[start + i];
    if (!isSame) this.symbols[slot] = cursor.string;
    return this.symbols[slot];
  }
}
