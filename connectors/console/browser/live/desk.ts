import type { Role } from "../../../../src/config/server.js";
import type { SeriesKey } from "../../../../src/engine/events.js";
import { type Answers, type Query, queryString } from "./api.js";
import type { Stream } from "./stream.js";
import type { Answer } from "./use-answer.js";

export const VIEWS = ["overview", "book", "models", "incidents", "trades"] as const;
export type View = (typeof VIEWS)[number];

/** What one view is narrowed to. Unlike the series, it is not carried to the next. */
export interface Filter {
  readonly book?: string;
  readonly trade?: string;
  /** Where a page of older trades starts. */
  readonly before?: string;
  readonly incident?: string;
}

/** What every view is given. */
export interface Desk {
  readonly stream: Stream;
  readonly settings: Answers["portfolios"];
  readonly limits: Answer<Answers["limits"]>;
  /** The open ones. */
  readonly incidents: Answer<Answers["incidents"]>;
  readonly view: View;
  readonly series: SeriesKey;
  readonly filter: Filter;
}

/** The address holds the view, the series and the filter, so that a reload or a link comes back to them. */
export function placeOf(hash: string, settings: Desk["settings"]): Pick<Desk, "view" | "series" | "filter"> {
  const [name, query] = hash.slice(1).split("?");
  const given = new URLSearchParams(query);
  const among = <T>(part: keyof SeriesKey, choices: readonly T[], fallback: T = choices[0]): T =>
    choices.find((choice) => String(choice) === given.get(part)) ?? fallback;
  const optional = (part: keyof Filter): string | undefined => given.get(part) || undefined;
  const { portfolios, models, officialModel, confidences, horizons } = settings;
  const top = portfolios.find(({ parent }) => parent === undefined)?.name ?? "";
  return {
    view: VIEWS.find((view) => view === name) ?? VIEWS[0],
    series: {
      // A book that is gone stays named, so that no other's figures are taken for its own.
      portfolio: given.get("portfolio") ?? top,
      model: among(
        "model",
        models.map((model) => model.name),
        officialModel,
      ),
      confidence: among("confidence", confidences),
      horizon: among("horizon", horizons),
    },
    filter: {
      book: optional("book"),
      trade: optional("trade"),
      before: optional("before"),
      incident: optional("incident"),
    },
  };
}

export function linkTo(
  { series }: Pick<Desk, "series">,
  view: View,
  changes: Partial<SeriesKey> & Filter = {},
): string {
  const given: Query = Object.fromEntries(Object.entries(changes).filter(([, value]) => value !== undefined));
  return `#${view}${queryString({ ...series, ...given })}`;
}

export function may({ stream }: Desk, ...roles: readonly Role[]): boolean {
  return roles.some((role) => stream.caller?.roles.includes(role));
}
