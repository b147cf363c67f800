import type { VNode } from "preact";
import { wholePercent } from "../format/amounts.js";
import { LEVELS, type Level, type Tone } from "./badge.js";

const widthOf = (share: number): string => `${100 * Math.min(1, Math.max(0, share))}%`;

interface BarProps {
  /** These two are shares of the whole width. */
  readonly share: number;
  readonly mark?: number;
  readonly tone?: Tone;
}

/** It only repeats a number that stands beside it. */
export function Bar({ share, mark, tone }: BarProps): VNode {
  return (
    <span class={`bar ${tone ?? ""}`} aria-hidden="true">
      <span class="fill" style={{ width: widthOf(share) }} />
      {mark !== undefined && <span class="mark" style={{ left: widthOf(mark) }} />}
    </span>
  );
}

/** From the middle, to the left for a negative share. */
export function SignedBar({ share }: { share: number }): VNode {
  return (
    <span class="bar signed" aria-hidden="true">
      <span class="fill" style={{ left: widthOf(0.5 + Math.min(0, share) / 2), width: widthOf(Math.abs(share) / 2) }} />
      <span class="mark" style={{ left: "50%" }} />
    </span>
  );
}

/** A gain uses none of a limit on losses. */
export function Usage({ utilization, warnAt, level }: { utilization?: number; warnAt?: number; level: Level }): VNode {
  return (
    <span class="usage">
      <Bar share={utilization ?? 0} mark={warnAt} tone={LEVELS[level].tone} />
      <span class="number">{wholePercent(utilization && Math.max(0, utilization))}</span>
    </span>
  );
}
