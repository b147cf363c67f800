import type { VNode } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { parseDuration } from "../../../../src/market/time.js";
import { barClock } from "../../report-data.js";
import { Times } from "../format/times.js";
import { type Desk, placeOf, type View } from "../live/desk.js";
import type { Stream } from "../live/stream.js";
import { useAnswer } from "../live/use-answer.js";
import { Empty, LOADING, TimesContext } from "../parts/layout.js";
import { Book } from "../views/book/book.js";
import { Incidents } from "../views/incidents/incidents.js";
import { Models } from "../views/models/models.js";
import { Overview } from "../views/overview/overview.js";
import { Trades } from "../views/trades/trades.js";
import { Header } from "./header.js";
import { Banner, titleOf } from "./health.js";
import { useShortcuts } from "./shortcuts.js";

const PAGES: Readonly<Record<View, (props: { desk: Desk }) => VNode>> = {
  overview: Overview,
  book: Book,
  models: Models,
  incidents: Incidents,
  trades: Trades,
};

export function Shell({ stream, onSignOut }: { stream: Stream; onSignOut(wasRefused: boolean): void }): VNode {
  useRedraws(stream);
  const { data: settings, fault } = useAnswer(stream, "portfolios", {}, []);
  const limits = useAnswer(stream, "limits", {}, ["figures", "workflow"]);
  const incidents = useAnswer(stream, "incidents", { state: "firing" }, ["workflow"]);
  const times = useMemo(
    () => new Times(barClock(settings?.timezone ?? "UTC", parseDuration(settings?.bar ?? "") ?? 0)),
    [settings],
  );
  const desk = settings && { stream, settings, limits, incidents, ...placeOf(location.hash, settings) };
  useShortcuts(desk);
  useEffect(() => {
    document.title = titleOf(stream, incidents.data?.incidents ?? []);
    if (stream.state === "refused") onSignOut(true);
  });
  return (
    <TimesContext.Provider value={times}>
      <div class="top">
        <Header stream={stream} desk={desk} onSignOut={() => onSignOut(false)} />
        <Banner stream={stream} />
      </div>
      <main class={stream.state === "live" ? undefined : "frozen"}>
        {desk ? (
          <Page desk={desk} />
        ) : (
          <Empty>{fault ?? (stream.state === "live" ? LOADING : "Waiting for the monitor…")}</Empty>
        )}
      </main>
    </TimesContext.Provider>
  );
}

function Page({ desk }: { desk: Desk }): VNode {
  const { view, series, filter, settings } = desk;
  const Chosen = PAGES[view];
  const isOfBook = view === "book" || view === "models";
  useEffect(() => window.scrollTo(0, 0), [view, filter.before, filter.incident]);
  if (!isOfBook || settings.portfolios.some(({ name }) => name === series.portfolio)) return <Chosen desk={desk} />;
  return (
    <Empty>
      There is no book {series.portfolio}. <a href="#overview">See all books</a>
    </Empty>
  );
}

function useRedraws(stream: Stream): void {
  const [, setMoment] = useState({});
  useEffect(() => {
    const redraw = (): void => setMoment({});
    const stop = stream.follow(redraw);
    window.addEventListener("hashchange", redraw);
    document.addEventListener("visibilitychange", redraw);
    return () => {
      stop();
      window.removeEventListener("hashchange", redraw);
      document.removeEventListener("visibilitychange", redraw);
    };
  }, [stream]);
}
