import { type FileMetaData, parquetSchema } from "hyparquet";
import { IANAZone } from "luxon";
import type { Cell } from "../rows.js";
import { cellWriter } from "./cells.js";

export interface ParquetColumn {
  readonly name: string;
  readonly heading: string;
  /** Lists and structs are never unpacked. */
  readonly isNested: boolean;
  cellOf(value: unknown): Cell;
}

/** In the order in which pandas would write them as CSV: it stores its index last. */
export function parquetColumns(metadata: FileMetaData): ParquetColumn[] {
  const stored = (key: string): string => metadata.key_value_metadata?.find((pair) => pair.key === key)?.value ?? "";
  const index = /"index_columns": ?\[([^\]]*)\]/.exec(stored("pandas"))?.[1] ?? "";
  const zone = soleZone(stored("pandas") + Buffer.from(stored("ARROW:schema"), "base64").toString("latin1"));
  const columns = parquetSchema(metadata).children.map(({ element, children }) => ({
    name: element.name,
    heading: headingOf(element.name),
    isNested: children.length > 0 || element.repetition_type === "REPEATED",
    cellOf: cellWriter(element, zone),
  }));
  const isIndex = ({ name }: ParquetColumn): boolean => !index.includes("{") && index.includes(JSON.stringify(name));
  return [...columns.filter(isIndex), ...columns.filter((column) => !isIndex(column))];
}

/** pandas names an unnamed index `__index_level_0__`, and a column under two headings `('Close', 'AAPL')`. */
function headingOf(name: string): string {
  if (/^__index_level_\d+__$/.test(name)) return "";
  return /^\('([^']*)', '([^']*)'\)$/.exec(name)?.slice(1).join(" ").trim() ?? name;
}

/** Parquet has no place for a zone's name, so pandas and Arrow keep it in their own descriptions of the columns. */
function soleZone(descriptions: string): IANAZone | undefined {
  const names = new Set(descriptions.match(/(?:Africa|America|Asia|Atlantic|Australia|Europe|Pacific|US)\/[\w/-]+/g));
  const [name] = names;
  return names.size === 1 && IANAZone.isValidZone(name) ? IANAZone.create(name) : undefined;
}
