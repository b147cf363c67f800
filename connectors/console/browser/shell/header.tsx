import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { count } from "../format/amounts.js";
import { capitalised } from "../format/words.js";
import { type Desk, linkTo, VIEWS } from "../live/desk.js";
import { savedTheme } from "../live/memory.js";
import type { Stream } from "../live/stream.js";
import { FeedStatus } from "./health.js";

const THEMES = ["auto", "light", "dark"];

export function applyTheme(theme: string = THEMES[0]): void {
  document.documentElement.dataset.theme = theme;
}

export function Header({ stream, desk, onSignOut }: { stream: Stream; desk?: Desk; onSignOut(): void }): VNode {
  const open = desk?.incidents.data?.incidents.length ?? 0;
  const name = stream.caller?.name;
  return (
    <header class="masthead">
      <span class="brand">Tailwatch</span>
      <nav>
        {desk &&
          VIEWS.map((view, i) => (
            <a
              key={view}
              href={linkTo(desk, view)}
              aria-current={view === desk.view ? "page" : undefined}
              aria-keyshortcuts={String(i + 1)}
            >
              {capitalised(view)} {view === "incidents" && open > 0 && <span class="tag">{count(open)}</span>}
            </a>
          ))}
      </nav>
      <FeedStatus stream={stream} />
      <div class="controls">
        <ThemeButton />
        {name !== undefined && (
          <button type="button" onClick={onSignOut}>
            Sign out <span class="wide">{name}</span>
          </button>
        )}
      </div>
    </header>
  );
}

function ThemeButton(): VNode {
  const [theme, setTheme] = useState(savedTheme.read() ?? THEMES[0]);
  const turn = (): void => {
    const next = THEMES[(THEMES.indexOf(theme) + 1) % THEMES.length];
    savedTheme.write(next);
    applyTheme(next);
    setTheme(next);
  };
  return (
    <button type="button" onClick={turn}>
      Theme: {theme}
    </button>
  );
}
