import type { AlertEvent } from "../../src/engine/events.js";

/** Slack advises at most 4,000 characters. */
const MAX_MESSAGE_LENGTH = 4000;
/** Escaping can make it five times as long, and it must still fit in a message. */
const MAX_LINE_CHARACTERS = 700;
const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;" };
const HEADINGS = ["RESOLVED", "WARNING", "CRITICAL", "ESCALATED"];

/** Each incident gets a line for its gravest alert and one for its latest. The gravest incidents come first. */
export function messagesOf(alerts: readonly AlertEvent[]): string[] {
  const incidents = new Map<string, { gravest: AlertEvent; latest: AlertEvent }>();
  for (const alert of alerts) {
    const known = incidents.get(alert.incident)?.gravest;
    const gravest = known && gravityOf(known) > gravityOf(alert) ? known : alert;
    incidents.set(alert.incident, { gravest, latest: alert });
  }
  const lines = [...incidents.values()]
    .sort((a, b) => gravityOf(b.gravest) - gravityOf(a.gravest))
    .flatMap(({ gravest, latest }) => (gravest === latest ? [latest] : [gravest, latest]))
    .map(lineOf);
  const messages: string[] = [];
  for (const line of lines) {
    const last = messages.at(-1);
    if (last !== undefined && last.length + line.length < MAX_MESSAGE_LENGTH)
      messages[messages.length - 1] = `${last}\n${line}`;
    else messages.push(line);
  }
  return messages;
}

/** An index into `HEADINGS`. */
function gravityOf({ state, severity, escalated }: AlertEvent): number {
  if (state === "resolved") return 0;
  if (escalated) return 3;
  return severity === "critical" ? 2 : 1;
}

function lineOf(alert: AlertEvent): string {
  const heading = HEADINGS[gravityOf(alert)] + (alert.provisional ? " (provisional)" : "");
  // A line break in a book's name could otherwise pass for another alert.
  const characters = [...`${heading} ${alert.time} ${alert.message}`.replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, " ")];
  const line = characters.slice(0, MAX_LINE_CHARACTERS).join("") + (characters.length > MAX_LINE_CHARACTERS ? "…" : "");
  return line.replace(/[&<>]/g, (character) => ENTITIES[character]);
}
