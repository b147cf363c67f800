import type { VNode } from "preact";
import type { ModelReport } from "../../../../../src/engine/queries/reports.js";
import type { Estimate } from "../../../../../src/risk/estimates.js";
import { groupBy } from "../../../group-by.js";
import { counted, estimate } from "../../format/amounts.js";
import { capitalised } from "../../format/words.js";
import type { Answer } from "../../live/use-answer.js";
import { Empty, LOADING, Panel, useTimes } from "../../parts/layout.js";
import { Table } from "../../parts/table.js";

export function LastFit({ data, fault }: Answer<ModelReport>): VNode {
  const times = useTimes();
  return (
    <Panel title="Last refit" aside={data?.fitted && `In force since ${times.bar(data.fitted)}`} fault={fault}>
      {data ? <Fit {...data} /> : <Empty>{LOADING}</Empty>}
    </Panel>
  );
}

function Fit(fit: ModelReport): VNode {
  const { method, window, refitEvery, returnsMissing, fitted, estimates } = fit;
  const more = (count: number, noun: string): string[] => (count > 0 ? [`And ${counted(count, `more ${noun}`)}.`] : []);
  const faults = [...fit.faults, ...more(fit.faultsLeftOut, "fault")];
  const notes = [...more(fit.estimatesLeftOut, "row"), ...fit.notes, ...more(fit.notesLeftOut, "note")];
  const alike = groupBy(estimates, ({ values }) => Object.keys(values).join());
  const waiting =
    returnsMissing > 0 ? `It needs ${counted(returnsMissing, "more return")}.` : "It awaits its first fit.";
  return (
    <>
      {faults.map((text) => (
        <p key={text} class="notice warning">
          {capitalised(text)}
        </p>
      ))}
      {estimates.length === 0 && <Empty>{fitted ? "This method has no parameters to show." : waiting}</Empty>}
      {[...alike].map(([names, rows]) => (
        <Table
          key={names}
          rows={rows}
          first={10}
          columns={[
            { title: "Of", cell: ({ subject }) => subject },
            ...Object.keys(rows[0].values).map((name) => ({
              title: name,
              class: "number",
              cell: ({ values }: Estimate) => estimate(values[name]),
            })),
          ]}
        />
      ))}
      <p class="hint">
        Method {method}, on the last {counted(window, "return")}, fitted again every {counted(refitEvery, "bar")}.
      </p>
      {notes.map((text) => (
        <p key={text} class="hint">
          {text}
        </p>
      ))}
    </>
  );
}
