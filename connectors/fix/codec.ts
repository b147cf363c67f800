import type { FixSettings } from "../../src/config/fix.js";
import type { Codec } from "../../src/market/feed.js";
import { DEFAULT_MAX_MESSAGE_BYTES } from "../../src/market/ticks.js";
import { type TradeMessage, tradeCodec } from "../../src/portfolio/trade-codec.js";
import { framesIn, holdsFix } from "./framing.js";
import { FixReader, shown } from "./reader.js";

const SAMPLE_BYTES = 1024;
const MAX_DAMAGED_MESSAGES = 100;

/** Reads records or frames that each hold one or more whole FIX messages. */
export function fixCodec(
  settings: FixSettings = {},
  maxMessageBytes: number = DEFAULT_MAX_MESSAGE_BYTES,
): Codec<TradeMessage[]> {
  const reader = new FixReader(settings);
  return {
    emptyBatch: () => [],
    isEmpty: (batch) => batch.length === 0,
    decode(bytes, batch) {
      const reject = (cause: string): void =>
        void batch.push({ raw: shown(bytes.toString("latin1", 0, SAMPLE_BYTES)), trade: cause });
      if (bytes.length > maxMessageBytes) return reject("the message is oversized");
      const text = bytes.toString("latin1");
      if (!holdsFix(text)) return isHeartbeat(bytes) ? undefined : reject("the message is not FIX: it has no 8=FIX");
      let damaged = 0;
      for (const frame of framesIn(text)) {
        if (frame.fault !== undefined && ++damaged > MAX_DAMAGED_MESSAGES)
          return reject(`over ${MAX_DAMAGED_MESSAGES} of its messages are damaged, and the rest was not read`);
        for (const message of reader.read(text, frame)) batch.push(message);
      }
    },
  };
}

/** A gateway's own, in any form that a source of JSON fills may send. */
function isHeartbeat(bytes: Buffer): boolean {
  if (bytes.length > SAMPLE_BYTES) return false;
  const found: TradeMessage[] = [];
  tradeCodec().decode(bytes, found);
  return found.length === 0 || bytes.toString().trim() === "";
}
