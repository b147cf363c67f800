// Split by hand: csv-parse takes over three times as long, and a price file is read more than once.
import { InputError } from "../../../src/errors.js";
import { MAX_COLUMNS, MAX_LINE_LENGTH, MAX_LINES_IN_ROW } from "../limits.js";
import { count } from "../wording.js";
import type { Lines } from "./lines.js";
import { commonest, isFilled, type Row, type RowSource } from "./rows.js";

/** On a tie the earlier wins, since a comma is the likeliest to be part of a value. */
const DELIMITERS = ["\t", ";", "|", ","];
const EXCEL_HINT = /^"?sep=(.)"?$/i;

export function delimitedRows(
  path: string,
  firstLines: readonly string[],
  lines: () => AsyncIterable<Lines>,
): RowSource {
  const delimiter = EXCEL_HINT.exec(firstLines[0])?.[1] ?? likeliestDelimiter(firstLines);
  return { delimiter, chunks: () => records(path, lines(), delimiter) };
}

function likeliestDelimiter(lines: readonly string[]): string {
  const hasOnlyDecimalCommas = (line: string): boolean => /[\t;|]/.test(line) && !/\D,|,\D/.test(line);
  const agreement = DELIMITERS.map((delimiter) => {
    const widths = lines
      .filter((line) => delimiter !== "," || !hasOnlyDecimalCommas(line))
      .map((line) => line.replace(/"[^"]*"/g, "x").split(delimiter).length);
    return commonest(widths.filter((width) => width > 1)).times;
  });
  return DELIMITERS[agreement.indexOf(Math.max(...agreement))];
}

async function* records(file: string, lines: AsyncIterable<Lines>, delimiter: string): AsyncGenerator<Row[]> {
  let line = 0;
  let openRecord = "";
  const unclosed = (): InputError => new InputError('a quote (") opens here and is never closed', { file, line });
  for await (const { firstLine, texts } of lines) {
    const rows: Row[] = [];
    for (let i = 0; i < texts.length; i++) {
      if (openRecord === "") line = firstLine + i;
      const text = openRecord + texts[i];
      if (text.length > MAX_LINE_LENGTH || firstLine + i - line >= MAX_LINES_IN_ROW) throw unclosed();
      const cells = splitRecord(text, delimiter);
      if (openRecord !== "" && cells?.some((cell) => swallowsRows(cell, delimiter, cells.length))) throw unclosed();
      openRecord = cells ? "" : `${text}\n`;
      if (cells && cells.length > MAX_COLUMNS) {
        throw new InputError(`the row has more than the limit of ${count(MAX_COLUMNS)} columns`, { file, line });
      }
      if (cells?.some(isFilled)) rows.push({ line, cells });
    }
    yield rows;
  }
  if (openRecord !== "") throw unclosed();
}

/** Two stray quotes would make one cell of all the rows between them. */
function swallowsRows(cell: string, delimiter: string, width: number): boolean {
  const isRow = (text: string): boolean => /\d/.test(text) && text.split(delimiter).length >= Math.max(width, 2);
  return cell.split("\n").slice(1).some(isRow);
}

/** The trimmed cells, or undefined if a quoted cell goes on into the next line. */
function splitRecord(text: string, delimiter: string): string[] | undefined {
  const cells: string[] = [];
  const hasQuotes = text.includes('"');
  for (let start = 0; start <= text.length; ) {
    let quoted = "";
    while (hasQuotes && text[start] === " ") start++;
    if (hasQuotes && text[start] === '"') {
      let close = text.indexOf('"', start + 1);
      while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
      if (close < 0) return undefined;
      quoted = text.slice(start + 1, close).replaceAll('""', '"');
      start = close + 1;
    }
    const next = text.indexOf(delimiter, start);
    const end = next < 0 ? text.length : next;
    cells.push((quoted + text.slice(start, end)).trim());
    start = end + 1;
  }
  return cells;
}
