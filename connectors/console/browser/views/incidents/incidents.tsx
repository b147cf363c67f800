import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { count } from "../../format/amounts.js";
import { capitalised } from "../../format/words.js";
import { type Desk, linkTo } from "../../live/desk.js";
import { useAnswer } from "../../live/use-answer.js";
import { Panel, useTimes } from "../../parts/layout.js";
import { Table } from "../../parts/table.js";
import { Form } from "../forms.js";
import { LimitTable } from "../limit-table.js";
import { Heading } from "../switches.js";
import { IncidentList } from "./incident-list.js";
import { TemporaryLimits } from "./temporary-limits.js";

const AUDIT_RECORDS = 500;

export function Incidents({ desk }: { desk: Desk }): VNode {
  return desk.filter.incident === undefined ? <AllIncidents desk={desk} /> : <OneIncident desk={desk} />;
}

function OneIncident({ desk }: { desk: Desk }): VNode {
  const { data, fault } = useAnswer(desk.stream, "incidents", {}, ["workflow"]);
  return (
    <>
      <Heading desk={desk} title="Incidents">
        <a href={linkTo(desk, "incidents")}>All incidents</a>
      </Heading>
      <Panel title="Incident" fault={fault}>
        <IncidentList
          desk={desk}
          incidents={data?.incidents.filter(({ id }) => id === desk.filter.incident)}
          empty="It is not among the open incidents or the latest resolved ones. The audit trail may have it."
        />
      </Panel>
    </>
  );
}

function AllIncidents({ desk }: { desk: Desk }): VNode {
  const { stream, incidents: open, limits } = desk;
  const [search, setSearch] = useState("");
  const closed = useAnswer(stream, "incidents", { state: "resolved" }, ["workflow"]);
  const isFound = (...texts: readonly string[]): boolean =>
    texts.join(" ").toLowerCase().includes(search.trim().toLowerCase());
  const [firing, resolved] = [open, closed].map(({ data }) =>
    data?.incidents.filter(({ id, message }) => isFound(id, message)),
  );
  const orNoMatch = (empty: string): string => (search ? "Nothing matches." : empty);
  return (
    <>
      <Heading desk={desk} title="Incidents">
        <input
          type="search"
          aria-label="Search this page"
          placeholder="Search this page"
          value={search}
          onInput={({ currentTarget }) => setSearch(currentTarget.value)}
        />
      </Heading>
      <div class="columns">
        <div class="stack">
          <Panel title="Open incidents" fault={open.fault}>
            <IncidentList desk={desk} incidents={firing} empty={orNoMatch("No incident is open.")} />
          </Panel>
          <Panel title="Resolved" fault={closed.fault}>
            <IncidentList desk={desk} incidents={resolved} first={3} empty={orNoMatch("None has been resolved yet.")} />
          </Panel>
        </div>
        <div class="stack">
          <TemporaryLimits desk={desk} />
          <Panel title="Limits" fault={limits.fault}>
            <LimitTable
              desk={desk}
              limits={limits.data?.limits.filter(({ id, portfolio }) => isFound(id, portfolio))}
              empty={orNoMatch("The config sets no limit.")}
            />
          </Panel>
        </div>
      </div>
      <AuditTrail desk={desk} isFound={isFound} empty={orNoMatch("Nothing has been recorded yet.")} />
    </>
  );
}

function AuditTrail({
  desk,
  isFound,
  empty,
}: {
  desk: Desk;
  isFound(...texts: string[]): boolean;
  empty: string;
}): VNode {
  const times = useTimes();
  const { data, fault } = useAnswer(desk.stream, "audit", { last: AUDIT_RECORDS }, ["workflow"]);
  const download = (
    <Form desk={desk} onSend={() => desk.stream.api.download("audit?format=csv", "tailwatch-audit.csv")}>
      <button type="submit">Download all as CSV</button>
    </Form>
  );
  return (
    <Panel title="Audit trail" aside={download} fault={fault}>
      <Table
        rows={data?.records
          .filter(({ actor, action, subject, detail }) => isFound(actor, action, subject, detail))
          .reverse()}
        first={15}
        empty={empty}
        columns={[
          { title: "When", class: "wraps", cell: ({ at }) => times.moment(at) },
          { title: "Who", class: "wraps", cell: ({ actor }) => actor },
          { title: "Action", class: "wraps", cell: ({ action }) => capitalised(action) },
          { title: "Subject", class: "prose wide", cell: ({ subject }) => subject },
          { title: "Detail", class: "prose", cell: ({ detail }) => detail },
        ]}
      />
      {data && (data.records.at(-1)?.number ?? 0) > AUDIT_RECORDS && (
        <p class="hint">This page holds and searches only the newest {count(data.records.length)} lines.</p>
      )}
    </Panel>
  );
}
