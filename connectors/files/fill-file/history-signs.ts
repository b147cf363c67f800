import { columnsOf } from "../table/headings.js";
import type { Row } from "../table/rows.js";
import { saysBuyOrSell } from "./actions.js";
import { brokerOf, headed } from "./headings.js";

/** Whether a dated table is of one's own trades. A market's trades have sides too, but no orders or settlement. */
export function isTradeHistory(header: readonly string[], rows: readonly Row[]): boolean {
  const has = (...names: Parameters<typeof headed>[1][]): boolean =>
    names.some((name) => headed(header, name).length > 0);
  if (columnsOf(header, "quantity").length === 0 && !has("quantity", "filled")) return false;
  const saysSide = [...columnsOf(header, "side"), ...headed(header, "type")].some((column) =>
    rows.some(({ cells }) => saysBuyOrSell(cells[column] ?? "")),
  );
  return brokerOf(header) !== undefined || (saysSide && has("filled", "price", "securityCode", "account", "time"));
}
