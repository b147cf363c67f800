import { type Alert, idOf, type Notice } from "./alert.js";

/** The open alerts of each group of conditions, by key. */
export type ConditionsState = Map<string, Map<string, Alert>>;

/** Turns conditions that hold or do not into one firing and one resolved alert for each episode. */
export class Conditions {
  constructor(readonly state: ConditionsState = new Map()) {}

  holding(group: string): ReadonlyMap<string, Alert> {
    return this.state.get(group) ?? new Map();
  }

  /**
   * @param current Every condition of the group that holds now.
   * @param moment Unique to this call within the group; it makes the ids of new incidents.
   * @param repeats Whether a new notice of a standing condition is announced again.
   */
  update(group: string, current: ReadonlyMap<string, Notice>, moment: string, repeats: boolean = false): Alert[] {
    const open = this.state.get(group) ?? new Map<string, Alert>();
    this.state.set(group, open);
    const alerts: Alert[] = [];
    for (const [key, alert] of open) {
      if (current.has(key)) continue;
      open.delete(key);
      alerts.push({ ...alert, state: "resolved", message: `Cleared: ${alert.message}` });
    }
    for (const [key, notice] of current) {
      // Each violation is an event in itself, so a run of them is one incident with an alert for each.
      const known = open.get(key);
      const isRepeated = (repeats || notice.kind === "violation") && known !== notice;
      if (known?.severity === notice.severity && !isRepeated) continue;
      const alert: Alert = {
        ...notice,
        state: "firing",
        incident: known?.incident ?? idOf(...group.split(" "), key, moment),
      };
      open.set(key, alert);
      alerts.push(alert);
    }
    return alerts;
  }
}
