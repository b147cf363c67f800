import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { IncidentReport, RemarkReport } from "../../../../../src/engine/queries/reports.js";
import { formatOfMeasure } from "../../format/amounts.js";
import { incidentName } from "../../format/words.js";
import { type Desk, linkTo, may } from "../../live/desk.js";
import { Badge, StatusBadge } from "../../parts/badge.js";
import { Usage } from "../../parts/bars.js";
import { Empty, LOADING, useFirst, useTimes } from "../../parts/layout.js";
import { CommandForm } from "../forms.js";
import { TradeLink } from "../trades/trade-link.js";

const CAUSES = { trade: "caused by a trade", market: "caused by the market", limit: "caused by a change of limit" };

interface ListProps {
  readonly desk: Desk;
  readonly incidents: readonly IncidentReport[] | undefined;
  readonly empty: string;
  readonly first?: number;
}

const urgencyOf = ({ state, severity, acknowledgement }: IncidentReport): number =>
  state === "resolved" ? 0 : (severity === "critical" ? 2 : 0) + (acknowledgement ? 0 : 1);

/** Critical before warning, and within each what nobody has seen. Otherwise the newest stay first. */
export function IncidentList({ desk, incidents, empty, first = 10 }: ListProps): VNode {
  const [shown, more] = useFirst(incidents?.toSorted((a, b) => urgencyOf(b) - urgencyOf(a)) ?? [], first);
  if (shown.length === 0) return <Empty>{incidents ? empty : LOADING}</Empty>;
  return (
    <div class="incidents">
      {shown.map((incident) => (
        <Incident key={incident.id} desk={desk} incident={incident} />
      ))}
      {more}
    </div>
  );
}

function Incident({ desk, incident }: { desk: Desk; incident: IncidentReport }): VNode {
  const { id, kind, severity, state, message, portfolio, model, acknowledgement, comments } = incident;
  const [isAnswering, setAnswering] = useState(false);
  const limit = desk.limits.data?.limits.find((other) => other.id === incident.limit);
  const tone = state === "resolved" ? "quiet" : severity;
  const series = { portfolio, model: limit?.model ?? model, confidence: limit?.confidence, horizon: limit?.horizon };
  return (
    <article class={`incident ${tone}`}>
      <header>
        <Badge tone={tone}>{incidentName(incident)}</Badge>
        {incident.escalated && <span class="tag">escalated</span>}
        {incident.provisional && <span class="tag">provisional</span>}
        {portfolio && <a href={linkTo(desk, kind === "model" ? "models" : "book", series)}>{portfolio}</a>}
        {may(desk, "trade", "approve") && (
          <button type="button" aria-expanded={isAnswering} onClick={() => setAnswering(!isAnswering)}>
            {isAnswering ? "Close" : acknowledgement ? "Comment…" : "Acknowledge…"}
          </button>
        )}
      </header>
      <p>{message}</p>
      {limit?.incident === id && (
        <div class="now">
          Now <b>{formatOfMeasure(limit.measure)(limit.value)}</b> <StatusBadge {...limit} /> <Usage {...limit} />
        </div>
      )}
      <Facts incident={incident} format={formatOfMeasure(limit?.measure)} />
      <NamedTrades desk={desk} ids={incident.trades ?? []} />
      {acknowledgement && <Remark verb="Acknowledged by" remark={acknowledgement} />}
      {comments.map((remark, i) => (
        <Remark key={i} verb="Comment by" remark={remark} />
      ))}
      {isAnswering && (
        <CommandForm
          desk={desk}
          actions={{ ...(!acknowledgement && { acknowledge: "Acknowledge" }), comment: "Add comment" }}
          requestOf={({ action }) => [`incidents/${action}`, { incident: id }]}
          onDone={() => setAnswering(false)}
        />
      )}
    </article>
  );
}

function Facts({ incident, format }: { incident: IncidentReport; format(value: number): string }): VNode {
  const times = useTimes();
  const { kind, opened, resolved, cause, peak, contributors = [] } = incident;
  const facts = [
    `Opened ${times.bar(opened)}`,
    resolved && `resolved ${times.bar(resolved)}`,
    cause && CAUSES[cause],
    kind === "limit" && peak !== undefined && `peak ${format(peak)}`,
    contributors.length > 0 && `led by ${contributors.map(({ symbol }) => symbol).join(", ")}`,
  ];
  return <p class="hint">{facts.filter(Boolean).join(" · ")}</p>;
}

function NamedTrades({ desk, ids }: { desk: Desk; ids: readonly string[] }): VNode | null {
  const [shown, more] = useFirst(ids, 5);
  return ids.length === 0 ? null : (
    <p class="hint links">
      {ids.length === 1 ? "Trade" : "Trades"}
      {shown.map((id) => (
        <TradeLink key={id} desk={desk} id={id} />
      ))}
      {more}
    </p>
  );
}

export function Remark({ verb, remark: { by, at, comment } }: { verb: string; remark: RemarkReport }): VNode {
  const times = useTimes();
  return (
    <p class="remark">
      <span class="hint">
        {verb} <b>{by}</b>, {times.moment(at)}
      </span>{" "}
      {comment}
    </p>
  );
}
