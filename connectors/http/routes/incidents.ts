import { z } from "zod";
import { text } from "../../../src/config-values.js";
import type { IncidentReport } from "../../../src/engine/queries/reports.js";
import { openThenNewest } from "../merge.js";
import { published } from "../questions.js";
import { API, type Call, type Route, route } from "../route.js";
import { incident } from "../shapes.js";
import { signatureOf, signed, signedWithReason } from "../signature.js";

/** The id goes in the body: it holds users' text of any length, which proxies would rewrite or refuse in a path. */
const acknowledgement = signed.extend({ incident: text });

export const INCIDENT_ROUTES: readonly Route[] = [
  route({
    name: "getIncidents",
    method: "GET",
    path: `${API}/incidents`,
    summary: "The open incidents and then the latest closed ones, each newest first",
    access: ["read"],
    query: z.strictObject({ state: incident.shape.state.optional() }),
    response: z.object({ incidents: z.array(incident) }),
    answeredBy: "owners",
    merge: (answers) => ({ incidents: openThenNewest(answers.map(({ incidents }) => incidents)) }),
    answer: ({ monitor, query }) => ({
      incidents: published(monitor)
        .incidents()
        .filter(({ state }) => state === (query.state ?? state)),
    }),
  }),
  route({
    name: "acknowledgeIncident",
    method: "POST",
    path: `${API}/incidents/acknowledge`,
    summary: "Acknowledge an incident",
    access: ["trade", "approve"],
    body: acknowledgement,
    response: incident,
    answeredBy: "holder",
    answer: (call) => remarkOn("acknowledge", call),
  }),
  route({
    name: "commentOnIncident",
    method: "POST",
    path: `${API}/incidents/comment`,
    summary: "Comment on an incident",
    access: ["trade", "approve"],
    body: signedWithReason.extend({ incident: text }),
    response: incident,
    answeredBy: "holder",
    answer: (call) => remarkOn("comment", call),
  }),
];

async function remarkOn(
  kind: "acknowledge" | "comment",
  call: Call<unknown, unknown, z.output<typeof acknowledgement>>,
): Promise<IncidentReport> {
  const { monitor, body } = call;
  await monitor.command({ kind, incident: body.incident, ...signatureOf(call) });
  return published(monitor).incident(body.incident);
}
