import { filedFills } from "../../../../connectors/configured/filed-fills.js";
import { settingsOf } from "../../../../src/config/load.js";
import { scratchFolder } from "../../../support/scratch.js";

export const CONFIG = {
  bar: "1d",
  models: { main: { method: "historical", window: 250 } },
  portfolios: { main: { positions: { SPY: 1 } } },
};

/** Each row is a fill as [symbol, quantity, price], a cancel as the id that it ends, or a fault. */
export async function read(lines, config = {}, own = {}) {
  const path = scratchFolder().write("fills.csv", [lines].flat().join("\n"));
  const file = await filedFills(path, settingsOf({ ...CONFIG, ...config }), { timezone: "UTC" }, own);
  const trades = file.messages.map(({ trade }) => trade);
  const rows = trades.map((one) =>
    typeof one === "string" ? one : (one.cancels ?? [one.symbol, one.quantity, one.price]),
  );
  return { ...file, trades, rows, said: file.notes.join("\n") };
}
