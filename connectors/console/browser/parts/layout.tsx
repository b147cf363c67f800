import { type ComponentChildren, createContext, type VNode } from "preact";
import { useContext, useState } from "preact/hooks";
import { count } from "../format/amounts.js";
import { Times } from "../format/times.js";
import type { Tone } from "./badge.js";

export const TimesContext = createContext(new Times({ timezone: "UTC", precision: "second", marksEnd: false }));

export function useTimes(): Times {
  return useContext(TimesContext);
}

interface PanelProps {
  readonly title: string;
  /** Beside the title. */
  readonly aside?: ComponentChildren;
  /** Why what it shows could not be brought up to date. */
  readonly fault?: string;
  readonly children: ComponentChildren;
}

export function Panel({ title, aside, fault, children }: PanelProps): VNode {
  return (
    <section class={fault ? "panel outdated" : "panel"} aria-label={title}>
      <header>
        <h2>{title}</h2>
        {aside && <div class="aside">{aside}</div>}
      </header>
      {fault && <p class="notice doubt">Not up to date: {fault}</p>}
      {children}
    </section>
  );
}

export function Empty({ children }: { children: ComponentChildren }): VNode {
  return <p class="empty">{children}</p>;
}

/** What the figures beside it leave out. */
export function Notes({ notes = [] }: { notes: readonly string[] | undefined }): VNode {
  return (
    <>
      {notes.map((note) => (
        <p key={note} class="notice quiet">
          {note}.
        </p>
      ))}
    </>
  );
}

export const LOADING = "Loading…";

interface TileProps {
  readonly label: string;
  readonly value: ComponentChildren;
  readonly note?: ComponentChildren;
  readonly tone?: Tone | false;
}

export function Tile({ label, value, note, tone }: TileProps): VNode {
  return (
    <div class={`tile ${tone || ""}`}>
      <dt>{label}</dt>
      <dd class="figure">{value}</dd>
      <dd class="note">{note}</dd>
    </div>
  );
}

/** The first items of a list, and a button for more if there are any. */
export function useFirst<T>(items: readonly T[], step: number): [shown: T[], more: VNode | false] {
  const [most, setMost] = useState(step);
  return [
    items.slice(0, most),
    items.length > most && (
      <button type="button" class="more" onClick={() => setMost(4 * most)}>
        Show more ({count(items.length - most)} left)
      </button>
    ),
  ];
}
