// What a file of events holds, and where two of them part.
const linesOf = (bytes) => bytes.toString().split("\n").filter(Boolean);
const eventsOf = (bytes) => linesOf(bytes).map((line) => JSON.parse(line));

function tally(labels) {
  const counts = new Map();
  for (const label of labels.toSorted()) counts.set(label, (counts.get(label) ?? 0) + 1);
  return [...counts].map(([label, count]) => `${label} ${count}`).join(", ");
}

/** Such as "alert/limit 4, risk/ok 600, risk/warming 250". */
export function countsOf(bytes) {
  return tally(eventsOf(bytes).map(({ type, status, kind }) => `${type}/${status ?? kind}`));
}

export function oneBarFigures(bytes) {
  const figures = eventsOf(bytes).filter(({ type, horizon }) => type !== "alert" && horizon === "1");
  const kept = ["type", "id", "model", "status", "var", "es", "pnl"];
  return Buffer.from(figures.map((figure) => JSON.stringify(figure, kept)).join("\n"));
}

/** Two builds that agree only on `warming` have shown nothing about a model. */
export function modelsWithoutFigures(bytes, models) {
  const sound = eventsOf(bytes).filter(({ type, status }) => type === "risk" && status === "ok");
  return models.filter((name) => !sound.some(({ model }) => model === name));
}

/** The first line that differs, and how many of our events, by type and model, the other file lacks. */
export function differenceOf(ours, theirs) {
  const [mine, other] = [ours, theirs].map(linesOf);
  const first = mine.findIndex((line, i) => line !== other[i]);
  const at = first < 0 ? mine.length : first;
  const known = new Set(other);
  const unmatched = mine.filter((line) => !known.has(line)).map((line) => JSON.parse(line));
  const kinds = tally(unmatched.map(({ type, model, kind }) => `${type}/${model ?? kind}`));
  return [
    `the other has ${countsOf(theirs)}`,
    `events that only this build gave: ${kinds || "none"}`,
    `first difference, on line ${at + 1}:`,
    `+ ${mine[at] ?? "(end of file)"}`,
    `- ${other[at] ?? "(end of file)"}`,
  ];
}
