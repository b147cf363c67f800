import { z } from "zod";
import { text } from "../../../src/config-values.js";
import type { IncidentReport } from "../../../src/engine/queries/reports.js";
import { Refusal } from "../../../src/errors.js";
import { openThenNewest } from "../merge.js";
import { type Call, published } from "../questions.js";
import type { Rights } from "../rights/rights.js";
import { API, type Route, route } from "../route.js";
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
    scope: async (call, whole) => ({ incidents: call.rights.own((await whole(call)).incidents) }),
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
    scope: (call, whole) => whole(ofOwnIncident(call)),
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
    scope: (call, whole) => whole(ofOwnIncident(call)),
  }),
];

type RemarkCall = Call<unknown, unknown, z.output<typeof acknowledgement>>;

/** @throws Refusal, the same for an incident of another desk or of the firm as for one that does not exist. */
function ofOwnIncident(call: RemarkCall & { readonly rights: Rights }): RemarkCall {
  const { monitor, rights, body } = call;
  if (!rights.has(published(monitor).incident(body.incident).portfolio))
    throw new Refusal("not found", `There is no incident ${body.incident}`);
  return call;
}

async function remarkOn(kind: "acknowledge" | "comment", call: RemarkCall): Promise<IncidentReport> {
  const { monitor, body } = call;
  await monitor.command({ kind, incident: body.incident, ...signatureOf(call) });
  return published(monitor).incident(body.incident);
}
