/** The delays that the docs allow, in bars. The checks grant these, and no others. */
export function boundsOf({ barSeconds, latenessSeconds, idleSeconds, pulseSeconds, model }) {
  const [lateness, idle, pulse] = [latenessSeconds, idleSeconds, pulseSeconds].map((seconds) => seconds / barSeconds);
  const ordinaryLag = 30 / barSeconds;
  const maxLag = lateness + Math.max(1, ordinaryLag);
  // The monitor looks at the clock only on a pulse: once to see a thing begin, and once to see that it has lasted.
  const notice = (wait) => wait + 2 * pulse;
  return {
    lateness,
    ordinaryLag,
    maxLag,
    /** Until a fill counts, or a backlog shows. */
    idle: notice(idle),
    /** Until a source that is down shows. */
    outage: ({ isLossy }) => notice(isLossy ? idle : 4 * idle),
    /** From the end of the bar of a figure that is served as `ok`. */
    figureAge: notice(1 + lateness + maxLag + idle),
    /** Of a price in such a figure. */
    staleAfter: 2,
    stuckAfter: Math.max(8, 60 / barSeconds) + 2,
    /** Of a last price that stands as the day's close: three bars without one, and most of its own. */
    deadAfter: 4,
    /** From the end of a fault until all is `ok` again. */
    recovery: 3 + maxLag,
    /** How many times too high or low a VaR from a few dozen returns may be. A GARCH fit on so few is the noisier. */
    varFactor: ["fhs", "blend"].includes(model.method) ? 4 : 2.5,
    /** For a method that reads its VaR off so many returns, and is held to those rather than to their law. */
    sampleBars: model.method === "historical" ? model.window : undefined,
  };
}

/** After a gap of so many bars, VaR is widened for a while by as much as the move over the gap suggests. */
export const LONG_GAP = { bars: 20, lasting: 60, widening: 2 };
