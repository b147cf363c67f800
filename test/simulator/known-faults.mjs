// Faults that the monitor has had. Each patch is a file of `dist`, the text that mends the fault, and what was there before.
// The simulator must catch it by one of `checks`, in a scenario that has no fault but those of the kind `under`.
const FEEDS = "src/pipeline/feeds";
/** Overdue bars are a second guard against a source that is behind. */
const NEVER_OVERDUE = [`${FEEDS}/silence.js`, "return isProven ||", "return isProven ? Infinity :"];
const WRONG_OR_OLD = ["age", "value", "position"];

export const KNOWN_FAULTS = {
  backlog: {
    description: "a topic's backlog is served as ok",
    patches: [[`${FEEDS}/source-faults.js`, "if (!isLasting && ", "if (true || "], NEVER_OVERDUE],
    under: "backlog",
    checks: WRONG_OR_OLD,
  },
  lag: {
    description: "a source that is far behind the wall clock is served as ok",
    patches: [
      [
        `${FEEDS}/source-faults.js`,
        "if (lagMs === undefined || lagMs <= maxLagMs",
        'if (brings === "ticks" || lagMs <= maxLagMs',
      ],
      NEVER_OVERDUE,
    ],
    under: "lag",
    checks: [...WRONG_OR_OLD, "alert"],
  },
  untimed: {
    description: "fills without a time hold every bar",
    patches: [
      ["src/pipeline/input/waiting-trades.js", "{ ...message, batch: timesMs }", "message"],
      ["src/pipeline/input/intake.js", "undefined, this.fillWait.expiredMs", ""],
    ],
    under: "untimedFills",
    checks: ["liveness"],
  },
  "late-fills": {
    description: "a stream of fills that keeps coming late is served as ok",
    patches: [[`${FEEDS}/source-faults.js`, "return source.lastingDelayMs(", "return 0 * source.lastingDelayMs("]],
    under: "slowFills",
    checks: ["value", "position", "alert"],
  },
  "gap-profit": {
    description: "the whole of a gap lands in today's profit",
    patches: [["src/engine/feeds/price-gaps.js", "if (!market.hasMissedClose)", "if (true)"]],
    under: "downtime",
    checks: ["dayPnl", "dayLoss"],
  },
  "gap-alert": {
    description: "a gap in the prices raises no alert",
    patches: [["src/engine/feeds/price-gaps.js", "notices.set(", "void ("]],
    under: "downtime",
    checks: ["alert"],
  },
  history: {
    description: "a refreshed history is ignored",
    patches: [["src/pipeline/recovery/beginning.js", "await history?.(afterMs)", "undefined"]],
    under: "downtime",
    checks: ["liveness"],
  },
  "old-figure": {
    description: "after a restart, the figure from before it is served as ok",
    patches: [[`${FEEDS}/silence.js`, "if (!isSilent && !isOverdue)", "if (!isSilent)"]],
    under: "downtime",
    checks: ["age"],
  },
  "lost-fills": {
    description: "fills that a socket lost leave the positions wrong and ok",
    patches: [["src/engine/feeds/fill-gaps.js", "books.all.filter(isTraded)", "books.all.filter(() => false)"]],
    under: "outage",
    checks: ["value", "position"],
  },
  stuck: {
    description: "a stuck price with fresh times is served as ok",
    patches: [["src/market/price-habits.js", "const MIN_RUN_BARS = 8", "const MIN_RUN_BARS = Infinity"]],
    under: "stuckSymbol",
    checks: ["value"],
  },
  "one-source": {
    description: "one source that is down stops the bars of books that do not use it",
    patches: [[`${FEEDS}/sources.js`, "this.all.filter(isGivenUp)", "this.all.filter(() => false)"]],
    under: "outage",
    checks: ["liveness"],
  },
  "flipped-bit": {
    description: "one wrong bit in the newest checkpoint stops the start",
    patches: [["connectors/sqlite/checkpoints.js", "damage.push(checkpoint.detail);", "throw checkpoint;"]],
    under: "flippedBit",
    checks: ["crash"],
  },
};
