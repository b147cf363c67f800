// Measures one row and sends the result to its parent. The heap that one row leaves would slow the next.
import { measure } from "./measure.mjs";
import { ROWS } from "./rows.mjs";

const [name, length] = process.argv.slice(2);
const row = ROWS.find((other) => other.name === name);
process.send(await measure(row, { quick: length === "quick" }), () => process.disconnect());
