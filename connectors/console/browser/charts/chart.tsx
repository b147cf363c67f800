import type { VNode } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import type uPlot from "uplot";
import { createPlot, dataOf, type Trace } from "./plot.js";

interface ChartProps {
  /** What it shows, for a reader who cannot see it. */
  readonly summary: string;
  readonly traces: readonly Trace[];
  readonly isShort?: boolean;
  labelOf(index: number): readonly string[];
  format(value: number | undefined): string;
}

/** The legend reads the point under the pointer, or else the last. Its buttons hide a trace. */
export function Chart({ summary, traces: all, isShort, labelOf, format }: ChartProps): VNode {
  const host = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot | undefined>(undefined);
  const [pointed, onPoint] = useState<number | undefined>(undefined);
  const [hidden, setHidden] = useState<readonly string[]>([]);
  const traces = all.map((trace) =>
    hidden.includes(trace.label) ? { ...trace, values: trace.values.map(() => undefined) } : trace,
  );
  const latest = useRef({ traces, labelOf });
  latest.current = { traces, labelOf };
  const { length } = all[0].values;
  const scheme = useColourScheme();
  const look = JSON.stringify([scheme, all.map(({ shape, colour }) => [shape, colour])]);

  useLayoutEffect(() => {
    const element = host.current;
    if (!element) return undefined;
    const hooks = { onPoint, labelOf: (index: number) => labelWithin(latest.current, index) };
    const created = createPlot(element, latest.current.traces, hooks);
    const resizes = new ResizeObserver(() =>
      created.setSize({ width: element.clientWidth, height: element.clientHeight }),
    );
    resizes.observe(element);
    plot.current = created;
    return () => {
      resizes.disconnect();
      created.destroy();
    };
  }, [look]);
  useLayoutEffect(() => plot.current && redraw(plot.current, traces), [all, hidden]);

  const index = Math.min(pointed ?? length, length - 1);
  const toggle = (label: string): void =>
    setHidden(hidden.includes(label) ? hidden.filter((other) => other !== label) : [...hidden, label]);
  return (
    <figure class="chart">
      <figcaption>
        <span class="when">{labelOf(index).join(" ")}</span>
        {all
          .filter(({ shape }) => shape !== "edge")
          .map(({ label, shape, colour, values, reading }) => (
            <button key={label} type="button" aria-pressed={!hidden.includes(label)} onClick={() => toggle(label)}>
              <span class={`swatch ${shape}`} style={{ color: `var(--${colour})` }} />
              {label} <b>{reading ? reading(index) : format(values[index])}</b>
            </button>
          ))}
      </figcaption>
      <div ref={host} class={isShort ? "plot short" : "plot"} role="img" aria-label={summary} />
    </figure>
  );
}

function labelWithin({ traces, labelOf }: Pick<ChartProps, "traces" | "labelOf">, index: number): readonly string[] {
  return index in traces[0].values ? labelOf(index) : [];
}

/** A reader who has dragged to zoom stays zoomed. */
function redraw(plot: uPlot, traces: readonly Trace[]): void {
  const { min = 0, max = 0 } = plot.scales.x;
  const isZoomed = max > min && max - min < plot.data[0].length;
  plot.setData(dataOf(traces), !isZoomed);
  if (isZoomed) plot.setScale("x", { min, max });
}

/** Changes whenever the colours do. */
function useColourScheme(): number {
  const [changes, setChanges] = useState(0);
  useEffect(() => {
    const note = (): void => setChanges((before) => before + 1);
    const system = matchMedia("(prefers-color-scheme: dark)");
    const chosen = new MutationObserver(note);
    system.addEventListener("change", note);
    chosen.observe(document.documentElement, { attributeFilter: ["data-theme"] });
    return () => {
      system.removeEventListener("change", note);
      chosen.disconnect();
    };
  }, []);
  return changes;
}
