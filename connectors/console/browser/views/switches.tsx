import type { ComponentChildren, VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { SeriesKey } from "../../../../src/engine/events.js";
import { confidenceLevel } from "../format/amounts.js";
import { horizonName } from "../format/words.js";
import { type Desk, linkTo } from "../live/desk.js";

interface ChoiceProps<T> {
  readonly label: string;
  readonly value: T;
  readonly choices: readonly (readonly [value: T, name: string])[];
  onChoose(value: T): void;
}

export function Choice<T extends string | number>({ label, value, choices, onChoose }: ChoiceProps<T>): VNode {
  const options = useMemo(
    () =>
      choices.map(([choice, name]) => (
        <option key={choice} value={choice}>
          {name}
        </option>
      )),
    [choices],
  );
  return (
    <label class="choice">
      <span>{label}</span>
      <select
        aria-label={label}
        value={value}
        onChange={({ currentTarget }) => onChoose(choices[currentTarget.selectedIndex][0])}
      >
        {options}
      </select>
    </label>
  );
}

interface HeadingProps {
  readonly desk: Desk;
  readonly title: string;
  /** In place of the currency, where the view's numbers are not in it. */
  readonly units?: string;
  readonly link?: VNode;
  readonly children?: ComponentChildren;
}

/** The heading of a view, with its own controls or else the switches that choose its series. */
export function Heading({ desk, title, units, link, children }: HeadingProps): VNode {
  const { settings, series, view } = desk;
  const { portfolios, models, officialModel, confidences, horizons, currency, timezone } = settings;
  const books = useMemo(() => portfolios.map(({ name }) => [name, name] as const), [portfolios]);
  const go = (changes: Partial<SeriesKey>): void => {
    location.hash = linkTo(desk, view, changes);
  };
  return (
    <div class="heading">
      <div>
        <h1>{title}</h1>
        <p class="hint">
          {units ?? `Amounts in ${currency}`} · {settings.bar} bars · times in {timezone}
          {link && <> · {link}</>}
        </p>
      </div>
      {children ?? (
        <div class="switches">
          {view !== "overview" && (
            <Choice label="Book" value={series.portfolio} choices={books} onChoose={(portfolio) => go({ portfolio })} />
          )}
          <Choice
            label="Model"
            value={series.model}
            choices={models.map(({ name }) => [name, name === officialModel ? `${name} (official)` : name])}
            onChoose={(model) => go({ model })}
          />
          <Choice
            label="Confidence"
            value={series.confidence}
            choices={confidences.map((level) => [level, confidenceLevel(level)])}
            onChoose={(confidence) => go({ confidence })}
          />
          <Choice
            label="Horizon"
            value={series.horizon}
            choices={horizons.map((label) => [label, horizonName(label)])}
            onChoose={(horizon) => go({ horizon })}
          />
        </div>
      )}
    </div>
  );
}
