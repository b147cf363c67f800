import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { TemporaryLimitReport } from "../../../../../src/engine/queries/reports.js";
import { formatOfMeasure } from "../../format/amounts.js";
import { capitalised } from "../../format/words.js";
import { type Desk, may } from "../../live/desk.js";
import { Badge, type Tone } from "../../parts/badge.js";
import { Empty, LOADING, Panel, useFirst, useTimes } from "../../parts/layout.js";
import { amountIn, CommandForm, type Fields } from "../forms.js";
import { Remark } from "./incident-list.js";

const DURATIONS = { "1h": "1 hour", "4h": "4 hours", "1d": "1 day", "7d": "7 days", "30d": "30 days" };
const LIVE_TONES: Partial<Record<TemporaryLimitReport["state"], Tone>> = { requested: "warning", approved: "good" };

export function TemporaryLimits({ desk }: { desk: Desk }): VNode {
  const { data, fault } = desk.limits;
  const isLive = ({ state }: TemporaryLimitReport): number => Number(state in LIVE_TONES);
  const [shown, more] = useFirst(data?.temporary.toSorted((a, b) => isLive(b) - isLive(a)) ?? [], 5);
  return (
    <Panel title="Temporary limits" aside="A second person must approve" fault={fault}>
      {may(desk, "trade") && Boolean(data?.limits.length) && <RequestForm desk={desk} />}
      {shown.length === 0 && <Empty>{data ? "None has been asked for." : LOADING}</Empty>}
      <div class="incidents">
        {shown.map((temporary) => (
          <Temporary key={temporary.id} desk={desk} temporary={temporary} />
        ))}
        {more}
      </div>
    </Panel>
  );
}

function RequestForm({ desk }: { desk: Desk }): VNode {
  const limits = desk.limits.data?.limits;
  const options = useMemo(
    () =>
      limits?.map(({ id, measure, max }) => (
        <option key={id} value={id}>
          {id} (now {formatOfMeasure(measure)(max)})
        </option>
      )),
    [limits],
  );
  const requestOf = ({ limit, max, expires }: Fields): [string, object] => {
    if (limits?.find(({ id }) => id === limit)?.measure === "concentration" && amountIn(max) > 1)
      throw new Error("A concentration is a share. Write it like 25%");
    return ["limits/temporary", { limit, max: amountIn(max), expires }];
  };
  return (
    <CommandForm desk={desk} actions={{ request: "Request" }} requestOf={requestOf}>
      <div class="leg even">
        <label>
          Limit
          <select name="limit">{options}</select>
        </label>
        <label>
          New maximum
          <input name="max" required placeholder="250k" autocomplete="off" />
        </label>
        <label>
          Expires in
          <select name="expires">
            {Object.entries(DURATIONS).map(([value, name]) => (
              <option key={value} value={value}>
                {name}
              </option>
            ))}
          </select>
        </label>
      </div>
    </CommandForm>
  );
}

function Temporary({ desk, temporary }: { desk: Desk; temporary: TemporaryLimitReport }): VNode {
  const times = useTimes();
  const { id, max, state, expires, request, decision, revocation } = temporary;
  const limit = desk.limits.data?.limits.find((other) => other.id === temporary.limit);
  const format = formatOfMeasure(limit?.measure);
  const tone = LIVE_TONES[state] ?? "quiet";
  return (
    <article class={`incident ${tone}`}>
      <header>
        <Badge tone={tone}>{capitalised(state)}</Badge>
        <span class="tag">{id}</span>
      </header>
      <p>
        {temporary.limit}: <b>{format(max)}</b> {limit && `in place of ${format(limit.configuredMax)}`}, until{" "}
        {times.moment(expires)}
      </p>
      <Remark verb="Requested by" remark={request} />
      {decision && <Remark verb={state === "rejected" ? "Rejected by" : "Approved by"} remark={decision} />}
      {revocation && <Remark verb="Revoked by" remark={revocation} />}
      {state === "approved" && may(desk, "approve") && (
        <CommandForm
          desk={desk}
          needsChoice
          actions={{ revoke: "Revoke" }}
          requestOf={() => [`limits/temporary/${id}/revoke`, {}]}
        />
      )}
      {state === "requested" && may(desk, "approve") && (
        <CommandForm
          desk={desk}
          needsChoice
          actions={{ approve: "Approve", reject: "Reject" }}
          requestOf={({ action }) => [`limits/temporary/${id}/${action}`, {}]}
        />
      )}
    </article>
  );
}
