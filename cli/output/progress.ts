import { Presets, SingleBar } from "cli-progress";

export interface Progress {
  update(done: number): void;
  stop(): void;
}

/** A bar on standard error. Where that is not a terminal, a line every few seconds instead. */
export function showProgress(label: string, total: number): Progress {
  const format = `${label} {bar} {percentage}%, {eta_formatted} left`;
  const bar = new SingleBar(
    { format, stream: process.stderr, clearOnComplete: true, noTTYOutput: true, notTTYSchedule: 10_000, etaBuffer: 50 },
    Presets.shades_classic,
  );
  bar.start(total, 0);
  return bar;
}
