import type { Alert, Notice } from "../../limits/alert.js";
import type { Conditions } from "../../limits/conditions.js";
import { compareText } from "../../portfolio/holdings.js";
import type { TradeRecord } from "../../portfolio/trade-records.js";
import { targetOf } from "../../portfolio/trades.js";
import { formatPrice } from "../../wording.js";
import type { EngineParts } from "../parts.js";
import type { StepOutput } from "../step-output.js";
import { waitingIn } from "./amendments.js";
import { describeDifferences } from "./reconciliation.js";

const GROUP = "fill trade";
const [SNAPSHOT, TARGET] = ["snapshot ", "target "];
const MOST_DIFFERENCES = 10;

/** The alerts about single trades. Every shard follows them all, and announces those of its own books. */
export class TradeAlerts {
  constructor(
    private readonly parts: EngineParts,
    private readonly conditions: Conditions,
  ) {}

  /** Undefined if the incident is not one of these. */
  find(incident: string): [key: string, alert: Alert] | undefined {
    return [...this.conditions.holding(GROUP)].find(([, alert]) => alert.incident === incident);
  }

  incidentOfPrice(id: string): string | undefined {
    return this.conditions.holding(GROUP).get(priceKey(id))?.incident;
  }

  /**
   * After anything about these trades may have changed.
   * @param isBar What is said on a trade's arrival is provisional, and its bar says it again.
   */
  revise(records: Iterable<TradeRecord>, isBar: boolean, output: StepOutput): void {
    const open = this.conditions.holding(GROUP);
    let notices: Map<string, Notice> | undefined;
    const change = (key: string, notice: Notice | undefined): void => {
      notices ??= new Map(open);
      if (notice) notices.set(key, notice);
      else notices.delete(key);
    };
    for (const record of records) {
      // A snapshot leaves the differences of its book's last behind.
      for (const [key, { portfolio, provisional }] of isBar && record.trade.kind === "snapshot"
        ? (notices ?? open)
        : [])
        if (key.startsWith(SNAPSHOT) && portfolio === record.trade.portfolio && !provisional) change(key, undefined);
      for (const [key, notice] of this.noticesOf(record)) {
        const known = (notices ?? open).get(key);
        const isSettled = isBar && !key.startsWith(TARGET);
        if (notice ? !known || (isSettled && known.provisional) : known)
          change(key, notice && (isSettled ? notice : { ...notice, provisional: true }));
      }
    }
    if (notices) this.announce(notices, !isBar, output);
  }

  /** For an incident that has been acknowledged, or whose book is gone. */
  dismiss(isOver: (key: string, alert: Alert) => boolean, output: StepOutput): void {
    const open = this.conditions.holding(GROUP);
    const lasting = new Map([...open].filter(([key, alert]) => !isOver(key, alert)));
    if (lasting.size < open.size) this.announce(lasting, false, output);
  }

  private announce(notices: ReadonlyMap<string, Notice>, isProvisional: boolean, output: StepOutput): void {
    // A trade's id is used once, so it makes the incident's by itself.
    const alerts = this.conditions.update(GROUP, notices, "", true);
    const own = alerts.filter(({ portfolio = "" }) => this.parts.owns({ name: portfolio }));
    own.sort((a, b) => compareText(a.incident, b.incident));
    output.alerts(isProvisional ? own.map((alert) => ({ ...alert, provisional: true })) : own);
  }

  private noticesOf(record: TradeRecord): [key: string, notice: Notice | undefined][] {
    const { trade, doubt, differences = [], isInForce, isDismissed } = record;
    const { id, portfolio } = trade;
    const about = (message: string | false): Notice | undefined =>
      message
        ? { kind: "data", severity: "warning", portfolio, message: `${portfolio}: ${message}`, trades: [id] }
        : undefined;
    if (trade.kind === "snapshot") {
      if (record.isIgnored || isDismissed) return [];
      const message = `snapshot ${id} disagrees with the book, and replaces it: ${describeDifferences(differences, MOST_DIFFERENCES)}`;
      return [[SNAPSHOT + id, about(differences.length > 0 && message)]];
    }
    const target = targetOf(trade);
    const isUnmatched = target !== undefined && !isDismissed && !this.parts.records.targetOf(record);
    const unbooked = waitingIn(this.parts, trade)?.has(id)
      ? "so the book is unconfirmed until then, or until you restate its positions or vouch for them by acknowledging this"
      : "so nothing is changed until then";
    const effect = isInForce ? "so it is booked as a new trade until then" : unbooked;
    const isDoubted = trade.kind === "fill" && isInForce && doubt !== undefined && doubt.acknowledgedBy === undefined;
    return [
      [TARGET + id, about(isUnmatched && `${id} refers to ${target}, which has not come for this book, ${effect}`)],
      [
        priceKey(id),
        about(
          isDoubted &&
            `the price of fill ${id}, ${trade.quantity} ${trade.symbol} at ${trade.price}, is far from the market's ${formatPrice(doubt.market)}. The worse of the two counts until it is corrected or this is acknowledged`,
        ),
      ],
    ];
  }
}

export function priceKey(id: string): string {
  return `price ${id}`;
}
