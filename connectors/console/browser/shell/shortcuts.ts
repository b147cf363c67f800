import { useEffect } from "preact/hooks";
import { type Desk, linkTo, VIEWS } from "../live/desk.js";

/** 1 to 5 open a view, and / goes to its search. Neither is taken from someone who is typing. */
export function useShortcuts(desk: Desk | undefined): void {
  useEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      const { key, target, ctrlKey, metaKey, altKey } = event;
      const isTyping = target instanceof Element && target.matches("input, select, textarea");
      if (!desk || isTyping || ctrlKey || metaKey || altKey) return;
      const view = VIEWS.find((_, i) => key === String(i + 1));
      if (view) location.hash = linkTo(desk, view);
      if (key !== "/") return;
      event.preventDefault();
      document.querySelector<HTMLElement>("input[type=search]")?.focus();
    };
    document.addEventListener("keydown", onKey);
    return () => document.removeEventListener("keydown", onKey);
  }, [desk]);
}
