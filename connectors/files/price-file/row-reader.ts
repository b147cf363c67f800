import { InputError } from "../../../src/errors.js";
import { isUntraded, type Quote, QuoteSides } from "../../../src/market/quote-sides.js";
import { type RejectionReason, TickBatch, tradeIdAt } from "../../../src/market/ticks.js";
import { BATCH_TICKS } from "../limits.js";
import { isTotalLabel, plainHeading } from "../table/headings.js";
import { isNumeric } from "../table/number-spellings.js";
import type { NumberReader } from "../table/numbers.js";
import { isFilled, isMissing, isUnsplit, type Row } from "../table/rows.js";
import { notASymbol, symbolReader } from "../table/symbols.js";
import type { Table } from "../table/table.js";
import { timeText } from "../table/time-columns.js";
import type { TimeReader } from "../table/times.js";
import { quote } from "../wording.js";
import { priceColumnsOf, type Series } from "./series.js";
import type { Skips } from "./skips.js";

/** All that has been settled about a price file before its rows are read. */
export interface Reading {
  readonly table: Table;
  readonly series: readonly Series[];
  readonly times: TimeReader;
  readonly numbers: NumberReader;
  readonly areCloses: boolean;
  /** Added to each time, to bring a bar's end inside the bar. */
  readonly shiftMs: number;
}

/** Ticks with the line that each came from. */
export interface LinedBatch {
  readonly batch: TickBatch;
  readonly lines: number[];
}

export function emptyBatch(areCloses: boolean): LinedBatch {
  return { batch: new TickBatch(areCloses), lines: [] };
}

/** The file's prices in row order. */
export async function* readTicks(reading: Reading, skips: Skips): AsyncGenerator<LinedBatch> {
  const reader = new RowReader(reading, skips);
  for await (const rows of reading.table.chunks()) {
    for (const row of rows) {
      reader.read(row);
      if (reader.size + reading.series.length > BATCH_TICKS) yield reader.take();
    }
  }
  if (reader.size > 0) yield reader.take();
}

const FAULTS = {
  malformed: "malformed row",
  bad_time: "unreadable time",
  bad_symbol: "unreadable symbol",
  bad_price: "unreadable price",
} satisfies Partial<Record<RejectionReason, string>>;

const STATISTIC = /^(?:sum|average|avg|mean|median|min(?:imum)?|max(?:imum)?|count|rows|std ?dev)\s?:?$/i;

/** Where the row's one price is a trade's, a bid or an ask, as another column says. */
function columnsByEvent({ cells }: Row, { event, price, bid, ask }: Series): Pick<Series, "price" | "bid" | "ask"> {
  const kind = event?.kinds.get(String(cells[event.column]).toLowerCase());
  return {
    price: kind === "trade" ? price : undefined,
    bid: bid ?? (kind === "bid" ? price : undefined),
    ask: ask ?? (kind === "ask" ? price : undefined),
  };
}

function isUnreadable({ cells }: Row, value: number | undefined, column: number | undefined): boolean {
  return value === undefined && column !== undefined && !isMissing(cells[column]);
}

class RowReader {
  private output: LinedBatch;
  private readonly readTime: ReturnType<TimeReader["start"]>;
  private readonly readSymbol: ReturnType<typeof symbolReader>;
  private readonly priceColumns: readonly number[];
  private readonly sides = new QuoteSides();

  constructor(
    private readonly reading: Reading,
    private readonly skips: Skips,
  ) {
    this.output = emptyBatch(reading.areCloses);
    this.readTime = reading.times.start();
    this.readSymbol = symbolReader(reading.table.path);
    this.priceColumns = reading.series.flatMap(priceColumnsOf);
  }

  get size(): number {
    return this.output.batch.length + this.output.batch.rejections.length;
  }

  take(): LinedBatch {
    const full = this.output;
    this.output = emptyBatch(this.reading.areCloses);
    return full;
  }

  read(row: Row): void {
    const timeMs = row.fault && this.reading.table.isJson ? undefined : this.readTime(row);
    if (timeMs === undefined) this.readUntimed(row);
    else if (row.fault && row.cells.length === 1) this.skips.add("missing price", row.line);
    else if (row.fault) this.fail(row, "malformed", row.fault);
    else for (const series of this.reading.series) this.readPrice(row, series, timeMs + this.reading.shiftMs);
  }

  private readUntimed(row: Row): void {
    const { table, times } = this.reading;
    const text = timeText(row, times.columns);
    const label = String(row.cells[times.columns.date] ?? "");
    const hasPrice = this.priceColumns.some((column) => isNumeric(row.cells[column] ?? ""));
    const startsLikeData = /^\d/.test(text) && (row.fault !== undefined || row.cells.filter(isFilled).length > 1);
    this.requireSameHeader(row);
    if (row.fault && table.isJson) this.fail(row, "malformed", row.fault);
    else if (isUnsplit(row, table.header.length))
      this.fail(row, "malformed", "the row is not divided as the others are");
    else if (isTotalLabel(label) || STATISTIC.test(label) || !(hasPrice || startsLikeData)) {
      this.skips.add("footer or other text", row.line);
    } else if (isMissing(text)) this.skips.add("no date", row.line);
    else this.fail(row, "bad_time", `${quote(text)} is not a valid time, written as the file's others are`);
  }

  /** Files joined end to end repeat their header, and must agree on it. */
  private requireSameHeader({ cells, line }: Row): void {
    const { table, times } = this.reading;
    const header = table.headRows.find((row) => row.line === table.headerPlace.line)?.cells.map(plainHeading) ?? [];
    const names = cells.map(plainHeading);
    const timeHeading = header[times.columns.date];
    if (!timeHeading || !names.includes(timeHeading) || names.filter(isFilled).length < 2) return;
    if (names.filter(isFilled).join() === header.filter(isFilled).join() || cells.some(isNumeric)) return;
    throw new InputError("a second table with other columns starts here; give it a file of its own", {
      file: table.path,
      line,
    });
  }

  private readPrice(row: Row, series: Series, timeMs: number): void {
    const { price: priceColumn, bid: bidColumn, ask: askColumn } = series.event ? columnsByEvent(row, series) : series;
    const price = this.numberAt(row, priceColumn);
    const hasQuote = !series.isBar || price === 0;
    const bid = hasQuote ? this.numberAt(row, bidColumn) : undefined;
    const ask = hasQuote ? this.numberAt(row, askColumn) : undefined;
    const isTrade = price !== undefined && !isUntraded(price, bid, ask);
    const isQuote =
      !isTrade &&
      (bid ?? ask) !== undefined &&
      !(
        isUnreadable(row, price, priceColumn) ||
        isUnreadable(row, bid, bidColumn) ||
        isUnreadable(row, ask, askColumn)
      );
    if (!isTrade && !isQuote) {
      this.skipPrice(row, series);
      return;
    }
    const symbol = typeof series.symbol === "string" ? series.symbol : this.symbolIn(row, series.symbol);
    if (symbol === undefined) return;
    const whole = this.sides.update(symbol, timeMs, bid, ask);
    if (!isTrade) {
      this.addQuote(row, symbol, timeMs, whole, bid === undefined || ask === undefined);
      return;
    }
    const id = series.tradeId === undefined ? undefined : row.cells[series.tradeId];
    const venue = series.venue === undefined ? undefined : row.cells[series.venue];
    this.output.batch.addTrade(symbol, timeMs, price, tradeIdAt(venue, isMissing(id) ? undefined : id));
    this.output.lines.push(row.line);
  }

  private numberAt(row: Row, column: number | undefined): number | undefined {
    return column === undefined ? undefined : this.reading.numbers.read(row, column);
  }

  private addQuote(row: Row, symbol: string, timeMs: number, whole: Quote | undefined, isOneSided: boolean): void {
    const { batch, lines } = this.output;
    if (whole === undefined || (isOneSided && this.reading.areCloses)) this.skips.add("missing price", row.line);
    else if (whole.bid === 0 && whole.ask === 0) {
      // In a batch, an empty book would look like a trade at zero.
      this.skips.add("missing price", row.line);
      batch.reject("zero_quote", row.cells.join(this.reading.table.delimiter ?? ","));
    } else {
      batch.addQuote(symbol, timeMs, whole.bid, whole.ask);
      lines.push(row.line);
      if (isOneSided) this.skips.carriedSides++;
    }
  }

  private symbolIn(row: Row, column: number): string | undefined {
    const symbol = this.readSymbol(row.cells[column], row.line);
    if (symbol === undefined) this.fail(row, "bad_symbol", notASymbol(row.cells[column]));
    return symbol;
  }

  private skipPrice(row: Row, series: Series): void {
    const { numbers, table } = this.reading;
    const column = priceColumnsOf(series.isBar ? { symbol: series.symbol, price: series.price } : series).find(
      (at) => !isMissing(row.cells[at]) && numbers.read(row, at) === undefined,
    );
    if (column === undefined) this.skips.add("missing price", row.line);
    else {
      const cause = isNumeric(row.cells[column]) ? "has another decimal mark than the file's" : "is not a number";
      this.fail(row, "bad_price", `${quote(row.cells[column])} under ${quote(table.header[column])} ${cause}`);
    }
  }

  private fail({ cells, line }: Row, reason: keyof typeof FAULTS, cause: string): void {
    const { table, areCloses } = this.reading;
    if (areCloses) throw new InputError(`${cause}; correct or remove it`, { file: table.path, line });
    this.skips.addFault(FAULTS[reason], cause, line);
    this.output.batch.reject(reason, cells.join(table.delimiter ?? ","));
  }
}
