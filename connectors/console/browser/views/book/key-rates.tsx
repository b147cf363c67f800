import type { VNode } from "preact";
import type { PositionsReport } from "../../../../../src/engine/queries/reports.js";
import { money } from "../../format/amounts.js";
import { StatusBadge } from "../../parts/badge.js";
import { Panel } from "../../parts/layout.js";

/** A column for each tenor, on one scale for all curves. Nothing for a book without any. */
export function KeyRates({ report, fault }: { report: PositionsReport; fault: string | undefined }): VNode | null {
  const curves = Object.entries(report.sensitivities.keyRateDv01 ?? {});
  if (curves.length === 0) return null;
  const amounts = curves.flatMap(([, tenors]) => Object.values(tenors));
  const [lowest, highest] = [Math.min(0, ...amounts), Math.max(0, ...amounts)];
  const shareOf = (size: number): string => `${(100 * size) / (highest - lowest || 1)}%`;
  return (
    <Panel title="Key-rate DV01" aside={<StatusBadge {...report} />} fault={fault}>
      {curves.map(([curve, tenors]) => (
        <figure key={curve} class="key-rates">
          <figcaption>{curve}</figcaption>
          <ol class="scroller">
            {Object.entries(tenors).map(([tenor, amount]) => (
              <li key={tenor}>
                <span class="column" aria-hidden="true">
                  <span
                    class="fill"
                    style={{ top: shareOf(highest - Math.max(0, amount)), height: shareOf(Math.abs(amount)) }}
                  />
                  <span class="zero" style={{ top: shareOf(highest) }} />
                </span>
                <b>{tenor}</b>
                <span>{money(amount)}</span>
              </li>
            ))}
          </ol>
        </figure>
      ))}
      <p class="hint">
        The gain in {report.currency} {report.units.keyRateDv01}.
      </p>
    </Panel>
  );
}
