// What the splits, rolls and changes of unit in price files come to under a definition, which may declare some itself.
import type { Definition } from "../../src/definition/definition.js";
import { setUpMarket } from "../../src/definition/market-setup.js";
import { InputError } from "../../src/errors.js";
import type { CorporateAction } from "../../src/market/corporate-actions.js";
import type { Day } from "../../src/market/hours/calendar.js";
import { formatSplit } from "../../src/market/jumps.js";
import { DAY_MS, formatDate } from "../../src/market/time.js";
import type { PriceChange, Step } from "../files/price-meaning/changes.js";
import { findingsOf } from "../files/price-meaning/findings.js";
import { type Restatement, restated } from "../files/price-meaning/restated.js";
import { returnsAdvice } from "../files/price-meaning/returns.js";
import {
  describeChange,
  describeLatest,
  describeMidpoints,
  describeSuspect,
} from "../files/price-meaning/sentences.js";
import type { PriceFile } from "../files/prices.js";

/**
 * A `past` is restated in the terms of its end. Other prices are lived through, so each stays as it was traded, and a
 * split is the engine's to apply, to quantities, fills and strikes too. The definition of a `replay` gains the actions
 * for that. That of a `feed` is stored and reloaded, and must stay the config's.
 */
export type PriceUse = "past" | "replay" | "feed";

export interface AdjustedPrices {
  readonly files: readonly PriceFile[];
  readonly definition: Definition;
  /** All that a user must be told of the files, less the steps that end by the time. */
  notes(sinceMs?: number): string[];
}

interface Treatment {
  readonly effect: string;
  readonly restatement?: Restatement;
  readonly action?: CorporateAction;
}

/** A split that is declared this near to the file's own is the same one, under a wrong date. */
const NEAR_DAYS = 7;

/**
 * Every symbol is treated, as a fill may bring any, but only those that the definition names are spoken of.
 * @param alsoUsed Whether to speak of the others too.
 */
export function adjustPrices(
  files: readonly PriceFile[],
  definition: Definition,
  use: PriceUse,
  alsoUsed: boolean = false,
): AdjustedPrices {
  const { quotings, instruments } = setUpMarket(definition);
  const isUsed = (symbol: string): boolean => alsoUsed || quotings.has(symbol);
  const isPlain = (symbol: string): boolean => !instruments.definitionOf(symbol).differences;
  const maySplit = (symbol: string): boolean => isPlain(symbol) && !quotings.get(symbol)?.neverSplits;
  for (const file of files) refuseReturns(file, (symbol) => quotings.has(symbol) && isPlain(symbol));
  const found = findingsOf(files);
  const steps = new DatedSteps(definition, files);
  const treatments = new Map(
    found.changes
      .filter(({ symbol, source }) => source !== undefined || maySplit(symbol))
      .map((change) => [change, treat(change, steps, use)]),
  );
  const suspects = found.suspects.filter(
    (one) => isUsed(one.symbol) && (maySplit(one.symbol) || one.resembles.kind === "roll") && !steps.declaredAt(one),
  );
  const restatements = [...treatments.values()].flatMap(({ restatement }) => restatement ?? []);
  const midpointLike = files
    .flatMap(({ meaning }) => meaning.midpointLike)
    .filter((one) => isUsed(one) && isPlain(one));
  return {
    files: files.map((file) => restated(file, restatements)),
    definition: withActions(definition, treatments),
    notes(sinceMs: number = Number.NEGATIVE_INFINITY): string[] {
      const isRecent = ({ to }: Step): boolean => to.timeMs > sinceMs;
      const changes = [...treatments.keys()].filter((one) => isUsed(one.symbol) && isRecent(one));
      return [
        ...guessesOf(files),
        ...describeMidpoints(midpointLike),
        ...describeLatest(changes, (change) => describeChange(change, treatments.get(change)?.effect), "adjustments"),
        ...describeLatest(suspects.filter(isRecent), describeSuspect, "moves that may be no returns"),
      ];
    },
  };
}

export function guessesOf(files: readonly PriceFile[]): string[] {
  return files.flatMap(({ path, guesses }) => guesses.map((guess) => `${path}: ${guess}`));
}

function refuseReturns({ path, meaning }: PriceFile, isPrice: (symbol: string) => boolean): void {
  const symbols = [...meaning.returnLike.keys()].filter(isPrice);
  if (symbols.length === 0) return;
  const advice = returnsAdvice(symbols, Math.max(...meaning.returnLike.values()));
  throw new InputError(advice.replace(/^T/, "t"), { file: path });
}

/** Places steps among a definition's trading dates and declared actions. */
class DatedSteps {
  private readonly dated: ReadonlySet<string>;

  constructor(
    readonly definition: Definition,
    files: readonly PriceFile[],
  ) {
    this.dated = new Set(
      files.flatMap(({ dateOnly, symbols }) => (dateOnly ? symbols.map(({ symbol }) => symbol) : [])),
    );
  }

  daysOf({ symbol, from, to }: Step): Day[] {
    const { grid, quotings } = setUpMarket(this.definition);
    const calendar = quotings.get(symbol)?.calendar ?? grid.main;
    return [from, to].map(({ timeMs }) => {
      if (this.dated.has(symbol) && timeMs % DAY_MS === 0) return timeMs / DAY_MS;
      return grid.isDaily ? grid.spanFrom(timeMs).day : calendar.periodFrom(timeMs).day;
    });
  }

  actionsOf(symbol: string): readonly CorporateAction[] {
    return setUpMarket(this.definition).instruments.definitionOf(symbol).actions;
  }

  /** An ordinary dividend explains no jump. A split of 1 says that the move is real. */
  declaredAt(step: Step, isOfCash: boolean = false): CorporateAction | undefined {
    const [before, after] = this.daysOf(step);
    const explains = ({ ratio, dividend }: CorporateAction): boolean =>
      isOfCash || ratio !== 1 || dividend === 0 || dividend > 0.2 * step.from.price;
    return this.actionsOf(step.symbol).find((action) => before < action.day && action.day <= after && explains(action));
  }
}

function treat(change: PriceChange, steps: DatedSteps, use: PriceUse): Treatment {
  const { symbol, kind, ratio, gap, from, to } = change;
  const { differences, inverted } = setUpMarket(steps.definition).instruments.definitionOf(symbol);
  const [before, day] = steps.daysOf(change);
  const declared = steps.declaredAt(change, change.gap !== 0);
  const by = (scale: number, shift: number = 0): Restatement => ({ symbol, beforeMs: to.timeMs, scale, shift });
  // The engine applies a declared split, so prices that are already adjusted must have it put back.
  if (kind === "pastSplit") return { effect: "", restatement: declared && by(declared.ratio) };
  if (declared) {
    const isOther = kind === "split" && Math.abs(declared.ratio / ratio - 1) > 0.01;
    return {
      effect: isOther
        ? `The config's ${formatSplit(declared.ratio)} is used instead`
        : "The config declares it too, so it counts once",
    };
  }
  if (kind === "split") refuseOtherDate(change, day, steps.actionsOf(symbol));
  const restatement = differences || from.price + gap <= 0 ? by(1 / ratio, gap) : by((1 + gap / from.price) / ratio);
  const canBeAction =
    kind !== "unit" && before < day && !inverted && !(differences && (ratio !== 1 || from.price + gap <= 0));
  if (use === "past" || kind === "unit" || (use === "replay" && !canBeAction))
    return { effect: "It counts as no return: the prices before it are restated", restatement };
  if (use === "feed")
    return {
      effect: `A feed's prices stay as they are, so it counts as a real move${kind === "split" ? " unless the config declares it under the instrument's splits" : ""}`,
    };
  const effect = `It counts as no ${kind === "split" ? `return, and what is held then is multiplied by ${Number(ratio.toPrecision(6))}` : "profit or loss"}`;
  return { effect, action: { day, ratio, dividend: -gap } };
}

function refuseOtherDate({ symbol, ratio, source }: PriceChange, day: Day, actions: readonly CorporateAction[]): void {
  const other = actions.find((action) => action.ratio !== 1 && Math.abs(action.day - day) <= NEAR_DAYS);
  if (!other || ratio === 1) return;
  const [own, declared] = [day, other.day].map((one) => formatDate(one * DAY_MS));
  throw new InputError(
    `${symbol} splits on ${own} by ${source}, but on ${declared} in the config; declare it for ${own}, the first day of the new price`,
  );
}

function withActions(definition: Definition, treatments: ReadonlyMap<PriceChange, Treatment>): Definition {
  const { instruments } = setUpMarket(definition);
  const added = [...treatments].flatMap(([{ symbol }, { action }]) => (action ? [{ symbol, action }] : []));
  if (added.length === 0) return definition;
  const bySymbol = new Map(definition.instruments.map((instrument) => [instrument.symbol, instrument]));
  for (const { symbol, action } of added) {
    const known = bySymbol.get(symbol) ?? instruments.definitionOf(symbol);
    // On one day the split comes first, as a dividend is for each new share.
    bySymbol.set(symbol, { ...known, actions: [action, ...known.actions].sort((a, b) => a.day - b.day) });
  }
  return { ...definition, instruments: [...bySymbol.values()].sort((a, b) => (a.symbol < b.symbol ? -1 : 1)) };
}
