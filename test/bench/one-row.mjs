// Prepares one row, and measures it when its parent says so. The heap that one row leaves would slow the next.
import { once } from "node:events";
import { measure } from "./measure.mjs";

const [name, length] = process.argv.slice(2);
const { row } = await import(`./rows/${name}.mjs`);
const trial = await row.prepare({ quick: length === "quick" });
try {
  process.send("prepared");
  await once(process, "message");
  const { ratio, ...times } = await measure(trial);
  await new Promise((resolve) => process.send({ name, ratio, target: row.target, ...times }, resolve));
} finally {
  await trial.close?.();
  process.disconnect();
}
