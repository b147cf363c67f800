import { map } from "rxjs";
import type { Firm, Respondent } from "./access.js";
import type { Monitor } from "./monitor.js";

/** A firm whose books are all in one monitor. */
export function soleFirm<Question, Answer>(
  monitor: Monitor,
  respond: Respondent<Question, Answer>,
): Firm<Question, Answer> {
  const { store } = monitor;
  return {
    news$: monitor.steps$.pipe(
      map(({ events, entry }) => {
        const { engine } = monitor;
        // The figures of start-up reach a reader in its snapshot, once the feeds can be judged.
        if (!engine) return { events: events.filter(({ type }) => type !== "risk"), needsSnapshot: false };
        const isMarked = engine.isBehind;
        return {
          events: isMarked ? engine.asServed(events) : events,
          isMarked,
          needsSnapshot: entry.input.kind === "configure",
        };
      }),
    ),
    audit: { after: async (number, limit) => store.auditTrail(number, limit), end: async () => store.auditEnd() },
    consult: async (_, question) => [await respond(monitor, question)],
  };
}
