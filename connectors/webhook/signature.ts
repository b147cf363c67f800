import { createHash, createHmac } from "node:crypto";
import { SECRET_PREFIX } from "../../src/config/sinks.js";
import { SECOND_MS } from "../../src/market/time.js";

/** The headers of Standard Webhooks, with one signature for each secret. */
export function signedHeaders(eventId: string, body: string, secrets: readonly string[]): Record<string, string> {
  // Hashed, because an event's id may hold full stops, which divide the signed text, and what no header can carry.
  const id = `msg_${createHash("sha256").update(eventId).digest("hex").slice(0, 32)}`;
  const timestamp = String(Math.floor(Date.now() / SECOND_MS));
  const signatures = secrets.map((secret) => {
    const key = Buffer.from(secret.slice(SECRET_PREFIX.length), "base64");
    return `v1,${createHmac("sha256", key).update(`${id}.${timestamp}.${body}`).digest("base64")}`;
  });
  return { "webhook-id": id, "webhook-timestamp": timestamp, "webhook-signature": signatures.join(" ") };
}
