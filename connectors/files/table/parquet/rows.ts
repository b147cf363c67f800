import { createReadStream } from "node:fs";
import { arrayBuffer } from "node:stream/consumers";
import { type AsyncBuffer, type DecodedArray, parquetMetadataAsync, parquetSchema, type RowGroup } from "hyparquet";
import { InputError, messageOf } from "../../../../src/errors.js";
import type { ByteFile } from "../../bytes.js";
import { DamagedFile } from "../../damaged-file.js";
import { MAX_COLUMNS, MAX_ROW_GROUP_CELLS } from "../../limits.js";
import { count, quote } from "../../wording.js";
import { isFilled, type Row, type RowSource } from "../rows.js";
import { type ParquetColumn, parquetColumns } from "./columns.js";
import { readRowGroup } from "./row-group.js";

const CHUNK_CELLS = 1 << 14;

/** One row group is in memory at a time. A row's line is its number, from 1. */
export async function parquetRows({ path, plainBytes }: ByteFile): Promise<RowSource> {
  const refusal = (cause: string): InputError => new InputError(cause, { file: path });
  if (plainBytes === undefined) throw refusal("this is a Parquet file within a gzip file; unpack it");
  const damaged = (error: unknown): never => {
    const cause = `the Parquet file is damaged or cut short (${quote(messageOf(error))})`;
    throw new DamagedFile(`${cause}; copy or write it again`, { file: path });
  };
  const { columns, groups, readGroup } = await openParquet(slicesOf(path, plainBytes)).catch(damaged);
  if (columns.length > MAX_COLUMNS) throw refusal(`the file has more than the limit of ${count(MAX_COLUMNS)} columns`);
  if (groups.some(({ rowStart, rowEnd }) => (rowEnd - rowStart) * columns.length > MAX_ROW_GROUP_CELLS)) {
    throw refusal(`a row group has more than the limit of ${count(MAX_ROW_GROUP_CELLS)} cells; write smaller ones`);
  }
  const chunkRows = Math.ceil(CHUNK_CELLS / columns.length);
  // Most passes stop within the first rows, so the group last read is often the next one wanted.
  let last: { group: Group; values: GroupValues } | undefined;
  return {
    keys: columns.map(({ heading }) => heading),
    async *chunks(): AsyncGenerator<Row[]> {
      for (const group of groups) {
        if (last?.group !== group) last = { group, values: await readGroup(group).catch(damaged) };
        const { values } = last;
        const rows: Row[] = [];
        for (let i = 0; i < group.rowEnd - group.rowStart; i++) {
          const cells = columns.map(({ cellOf }, column) => cellOf(values[column]?.[i]));
          if (cells.some(isFilled)) rows.push({ line: group.rowStart + i + 1, cells });
          if (rows.length === chunkRows) yield rows.splice(0);
        }
        yield rows;
      }
    },
  };
}

interface Group {
  readonly rowStart: number;
  readonly rowEnd: number;
  readonly stored: RowGroup;
}

type GroupValues = readonly (DecodedArray | undefined)[];

interface Parquet {
  readonly columns: readonly ParquetColumn[];
  readonly groups: readonly Group[];
  readGroup(group: Group): Promise<GroupValues>;
}

async function openParquet(file: AsyncBuffer): Promise<Parquet> {
  const metadata = await parquetMetadataAsync(file);
  const columns = parquetColumns(metadata);
  const schema = parquetSchema(metadata);
  let before = 0;
  const groups = metadata.row_groups
    .filter((stored) => stored.num_rows > 0)
    .map((stored) => {
      const rowStart = before;
      before += Number(stored.num_rows);
      return { rowStart, rowEnd: before, stored };
    });
  if (before !== Number(metadata.num_rows)) throw new Error("its counts of rows disagree");
  const readGroup = async ({ rowStart, rowEnd, stored }: Group): Promise<GroupValues> => {
    const values = await readRowGroup(file, schema, stored);
    return columns.map(({ name, isNested }) => {
      if (isNested || values.get(name)?.length === rowEnd - rowStart) return values.get(name);
      throw new Error(`${name} lacks rows`);
    });
  };
  return { columns, groups, readGroup };
}

function slicesOf(path: string, byteLength: number): AsyncBuffer {
  return {
    byteLength,
    slice: async (start, end = byteLength) =>
      end > start ? arrayBuffer(createReadStream(path, { start, end: end - 1 })) : new ArrayBuffer(0),
  };
}
