/** Aborts at SIGINT or SIGTERM. A second one ends the process at once, as Node would have at the first. */
export function stopSignal(): AbortSignal {
  const stop = new AbortController();
  const abort = (): void => {
    process.off("SIGINT", abort).off("SIGTERM", abort);
    stop.abort();
  };
  process.on("SIGINT", abort).on("SIGTERM", abort);
  return stop.signal;
}
