import { InputError } from "../../../src/errors.js";
import { saysSell } from "../../../src/portfolio/trade-codec.js";
import { columnsOf, plainHeading } from "../table/headings.js";
import { type Cell, mostly } from "../table/rows.js";
import type { Table } from "../table/table.js";
import { quote } from "../wording.js";
import { actionOf, PLAIN_SIDE, saysBuyOrSell } from "./actions.js";
import { headed } from "./headings.js";

interface Known {
  /** Columns that hold names or ids. */
  readonly used: readonly (number | undefined)[];
  readonly quantity: number | undefined;
  readonly amount: number | undefined;
  /** A desk's own file, whose remarks may say anything. */
  readonly isUsual: boolean;
}

const TELLS_OF_TRADE = /^(?:you (?:bought|sold)|(?:bought|sold|buy|sell)(?: short| to cover)? [\d.])/i;
const isNegative = (cell: Cell): boolean => /^\p{Sc}?[-−(].*[1-9]/u.test(String(cell));

/** The columns that may say what a row is, the likeliest first, and whether one gives sides and is headed so. */
export function findSides(table: Table, known: Known): { actions: number[]; isSided: boolean; isNamed: boolean } {
  const { header, sample, headerPlace } = table;
  const holds = (test: (cell: Cell) => boolean) => (column: number | undefined) =>
    sample.some(({ cells }) => test(cells[column ?? -1] ?? ""));
  const isSigned = holds(isNegative)(known.quantity);
  const named = columnsOf(header, "side");
  const candidates = [...named, ...headed(header, "type")];
  const sided = candidates.filter(holds(saysBuyOrSell));
  // Some brokers have only a sentence, such as "Sold 5 AAPL @ 190".
  const mayBeTold = named.length + sided.length === 0 && !(isSigned && known.isUsual);
  const told = mayBeTold ? headed(header, "description").filter(holds((cell) => TELLS_OF_TRADE.test(`${cell}`))) : [];
  const actions = [...new Set([...sided, ...told, ...candidates])];
  if (named.length + sided.length + told.length > 0) return { actions, isSided: true, isNamed: named.length > 0 };

  // Sides that are passed over would turn every sale into a purchase.
  const mayHideSales = !isSigned && !known.isUsual;
  const saysSale = (cell: Cell): boolean =>
    saysSell(cell) || (mayHideSales && actionOf(cell) === "sell" && saysBuyOrSell(cell) && String(cell).length > 3);
  const isSide = (cell: Cell): boolean => PLAIN_SIDE.test(plainHeading(cell));
  const column = header.findIndex(
    (_, i) => !known.used.includes(i) && (holds(saysSale)(i) || mostly(sample, i, isSide)),
  );
  if (column >= 0)
    throw new InputError(`the column ${quote(header[column])} seems to say buy or sell; head it side`, headerPlace);
  const sign = mayHideSales ? moneyBothWays(table, known) : undefined;
  if (sign)
    throw new InputError(
      `no quantity is negative, but ${sign}, so some rows may be sales; add a column headed side`,
      headerPlace,
    );
  return { actions, isSided: false, isNamed: false };
}

/** What shows that money both came and went on the rows with units. */
function moneyBothWays({ header, sample }: Table, { quantity, amount }: Known): string | undefined {
  const isFigure = (cell: Cell = ""): boolean => /[1-9]/.test(String(cell));
  const traded = sample.filter(({ cells }) => isFigure(cells[quantity ?? -1]));
  const figuresIn = (column: number = -1): Cell[] => traded.map(({ cells }) => cells[column]).filter(isFigure);
  if (new Set(figuresIn(amount).map(isNegative)).size > 1) return `${quote(header[amount ?? -1])} has both signs`;
  const [[debit], [credit]] = [headed(header, "debit"), headed(header, "credit")];
  return debit !== undefined && figuresIn(credit).length > 0 ? `${quote(header[credit])} has amounts` : undefined;
}
