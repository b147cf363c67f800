// No event is `ok` on an instrument that has long had no usable price for something that it cannot do without.

export function checkStaleness({ silences, bounds, verdict }, where, { status }, bar, { quantities }) {
  for (const { symbol, at, bars } of silences) {
    if (bar < at + bounds.staleAfter + 1 || bar + 1 > at + bars) continue;
    for (const [instrument, [low, high]] of quantities) {
      if (low * high <= 0 || bar >= instrument.expiryBar || !instrument.needs(symbol)) continue;
      if (status === "ok") verdict.fail("stale", `${where} is ok, and ${symbol} has had no price since bar ${at}`);
      verdict.count("statuses: not ok without a price");
    }
  }
}
