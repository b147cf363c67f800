import uPlot from "uplot";
import { compact } from "../format/amounts.js";

export interface Trace {
  readonly label: string;
  /** The name of a colour in the style sheet. */
  readonly colour: string;
  /** A `band` is shaded down to the next trace, which is its `edge`. */
  readonly shape: "bars" | "line" | "dashes" | "dots" | "marks" | "band" | "edge";
  readonly values: readonly (number | undefined)[];
  /** For the legend, if not the value itself. */
  reading?(index: number): string;
}

export interface PlotHooks {
  /** The lines of a point's label on the time axis. */
  labelOf(index: number): readonly string[];
  onPoint(index: number | undefined): void;
}

const DASHES: Partial<Record<Trace["shape"], number[]>> = { dashes: [6, 4], dots: [2, 3] };
const WHOLE_STEPS = [0, 1, 2, 3, 4].flatMap((power) => [1, 2, 5].map((step) => step * 10 ** power));
const FONT = "11px system-ui, sans-serif";
const MAX_BAR_WIDTH = 14;

/** Points are evenly spaced, so that nights and weekends take no room. */
export function dataOf(traces: readonly Trace[]): uPlot.AlignedData {
  return [traces[0].values.map((_, i) => i), ...traces.map(({ values }) => values.map((value) => value ?? null))];
}

export function createPlot(host: HTMLElement, traces: readonly Trace[], { labelOf, onPoint }: PlotHooks): uPlot {
  const colour = (name: string): string => {
    // A canvas cannot resolve a variable, so an element does it.
    host.style.color = `var(--${name})`;
    return getComputedStyle(host).color;
  };
  const axis = { stroke: colour("muted"), font: FONT, ticks: { show: false } };
  const options: uPlot.Options = {
    width: host.clientWidth,
    height: host.clientHeight,
    padding: [8, 28, 0, 0],
    legend: { show: false },
    cursor: { y: false, points: { show: false } },
    scales: { x: { time: false, range: (_, min, max) => [Math.ceil(min) - 0.5, Math.floor(max) + 0.5] } },
    axes: [
      {
        ...axis,
        size: 38,
        space: 90,
        incrs: WHOLE_STEPS,
        grid: { show: false },
        values: (_, indices) => indices.map((index) => labelOf(index).toReversed().join("\n")),
      },
      { ...axis, size: 54, grid: { stroke: colour("grid"), width: 1 }, values: (_, ticks) => ticks.map(compact) },
    ],
    series: [{}, ...traces.map((trace) => seriesOf(trace, colour(trace.colour), colour("panel")))],
    bands: traces.flatMap((trace, i): uPlot.Band[] =>
      trace.shape === "band" ? [{ series: [i + 1, i + 2], fill: colour(trace.colour) }] : [],
    ),
    hooks: { setCursor: [({ cursor }) => onPoint(cursor.idx ?? undefined)] },
  };
  return new uPlot(options, dataOf(traces), host);
}

function seriesOf({ shape }: Trace, colour: string, background: string): uPlot.Series {
  const points = { show: false };
  switch (shape) {
    case "bars":
      return { fill: colour, width: 0, points, paths: uPlot.paths.bars?.({ size: [0.7, MAX_BAR_WIDTH, 1] }) };
    case "marks":
      return { paths: () => null, points: { show: true, size: 10, width: 1, fill: colour, stroke: background } };
    case "band":
    case "edge":
      return { stroke: "transparent", points };
    default:
      return {
        stroke: colour,
        width: 1.5,
        dash: DASHES[shape]?.map((length) => length * devicePixelRatio),
        // One point makes no line.
        points: { show: ({ data }) => data[0].length === 1, fill: colour },
      };
  }
}
