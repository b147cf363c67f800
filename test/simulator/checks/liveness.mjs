// A book that no fault concerns, or no longer does, is `ok`. Its bars then keep closing, as no old figure may be `ok`.

export function checkLiveness({ allowances, verdict }, { at, books, limits, isReady }) {
  const calm = [...books.values()].filter(({ name }) => !allowances.isDisturbed(name, at));
  for (const { name, figure, bar } of calm) {
    verdict.count(calm.length < books.size ? "calm books: beside a fault" : "calm books: between faults");
    const fail = (what, { status, reason }) => verdict.fail("liveness", `${what} is ${status} for no cause: ${reason}`);
    if (figure?.status !== "ok") return fail(name, figure ?? { status: "absent" });
    const mayBeUnknown = allowances.mayDayBeUnknown(name, bar);
    if (figure.dayPnl === undefined && !mayBeUnknown) fail(`${name}'s dayPnl`, { status: "absent", reason: "" });
    for (const limit of limits.filter(({ portfolio, status }) => portfolio === name && status !== "ok"))
      if (!(limit.measure === "dayLoss" && mayBeUnknown)) fail(`limit ${limit.id}`, limit);
  }
  if (calm.length === books.size && !isReady) verdict.fail("liveness", "the monitor is not ready, for no cause");
}
