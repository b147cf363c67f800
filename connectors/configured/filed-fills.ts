import type { FileFormat } from "../../src/config/connectors.js";
import type { Config } from "../../src/config/schema.js";
import type { Definition } from "../../src/definition/definition.js";
import { heldSymbols, setUpMarket } from "../../src/definition/market-setup.js";
import { symbolFor } from "../../src/instruments/aliases.js";
import { dayOf } from "../../src/market/hours/calendar.js";
import { within } from "../../src/pipeline/input/waiting-trades.js";
import { Blotter, type Trade } from "../../src/portfolio/trades.js";
import type { Desk, Listing } from "../files/fill-file/desk.js";
import { describePassedOver } from "../files/fill-file/remarks.js";
import type { FillsFile } from "../files/fill-file/table-of-fills.js";
import { type FillsFormat, readFills } from "../files/fills.js";

interface Configured {
  readonly config: Config;
  readonly definition: Definition;
}

/** The file's own format, and the only books that it trades in. */
type FillsOptions = FillsFormat & { readonly portfolios?: readonly string[] };

/**
 * Its notes name the file, and cover the rows that were passed over.
 * @param ofPrices Lends its way of writing times and numbers, but not its columns.
 */
export async function filedFills(
  path: string,
  configured: Configured,
  ofPrices: FileFormat,
  own: FillsOptions,
): Promise<FillsFile> {
  const { timezone, dateOrder, decimal, encoding } = ofPrices;
  const format = { timezone, dateOrder, decimal, encoding, ...own };
  const file = await readFills(path, format, deskOf(configured, own.portfolios));
  return { ...file, notes: [...file.notes, ...describePassedOver(file.passedOver)].map((note) => `${path}: ${note}`) };
}

function deskOf({ config, definition }: Configured, chosen: readonly string[] | undefined): Desk {
  const { grid, instruments } = setUpMarket(definition);
  const { portfolios } = definition;
  const parents = new Set(portfolios.map(({ parent }) => parent));
  // A parent that holds nothing of its own only adds up its children.
  const trading = portfolios.filter(
    ({ name, composition }) => composition.kind === "units" && (composition.positions.length > 0 || !parents.has(name)),
  );
  const candidates = chosen ?? trading.map(({ name }) => name);
  const listed = new Set([...heldSymbols(definition), ...definition.instruments.map(({ symbol }) => symbol)]);
  const listingOf = (symbol: string): Listing => {
    const { actions, terms } = instruments.definitionOf(symbol);
    const expiry = terms && "expiry" in terms ? terms.expiry : undefined;
    return {
      splitDays: actions.filter(({ ratio }) => ratio !== 1).map(({ day }) => day),
      isDerivative: terms !== undefined,
      expiryDay: expiry && dayOf(expiry.timeMs),
    };
  };
  return {
    placeDate: (midnightMs) => grid.placeDate(midnightMs),
    books: portfolios.map(({ name }) => name),
    soleBook: candidates.length === 1 ? candidates[0] : undefined,
    isBookChosen: chosen !== undefined,
    symbols: {
      nameOf: (written) => symbolFor(written, definition.aliases),
      listingOf: (symbol) => (listed.has(symbol) ? listingOf(symbol) : undefined),
      currencyOf: (symbol) =>
        config.instruments[symbol]?.currency ??
        instruments.productOf(symbol).currency ??
        config.instruments[instruments.productOf(symbol).underlying]?.currency ??
        config.currency,
      heldBy(book: string, symbol: string): number {
        const composition = portfolios.find(({ name }) => name === book)?.composition;
        return composition?.kind === "units" ? (composition.positions.find(([held]) => held === symbol)?.[1] ?? 0) : 0;
      },
    },
  };
}

/** The rows that a run would refuse whatever the prices, in the file's order. */
export function badFills(
  { messages }: FillsFile,
  { portfolios }: Definition,
  chosen: readonly string[] | undefined,
): { line?: number; cause: string }[] {
  const kinds = new Map(portfolios.map(({ name, composition }) => [name, composition.kind]));
  const blotter = new Blotter();
  const faultOf = (trade: Trade): string | undefined => {
    const kind = kinds.get(trade.portfolio);
    if (kind === undefined) return `There is no portfolio ${trade.portfolio}`;
    if (kind !== "units") return `Portfolio ${trade.portfolio} follows a rule (${kind}) and takes no trades`;
    if (blotter.classify(trade) === "conflict") return `The id ${trade.id} has already been used for a different trade`;
    blotter.remember(trade);
    return undefined;
  };
  return messages
    .flatMap(({ line, trade: written }) => {
      const trade = within(chosen, written);
      const cause = typeof trade === "string" ? trade : faultOf(trade);
      return cause === undefined ? [] : [{ line, cause }];
    })
    .sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
}
