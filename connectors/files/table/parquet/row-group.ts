// Uses hyparquet's inner modules, so its version is pinned. Only they decode synchronously, which a deadline needs.
import { runInNewContext } from "node:vm";
import type { AsyncBuffer, ColumnMetaData, DecodedArray, RowGroup, SchemaTree } from "hyparquet";
import { readColumn } from "hyparquet/src/column.js";
import { DEFAULT_PARSERS } from "hyparquet/src/convert.js";
import { flatten } from "hyparquet/src/utils.js";
import { TIME_PARSERS } from "./cells.js";
import { COMPRESSORS } from "./codecs.js";
import { requireSoundPages } from "./pages.js";

/** A damaged run length keeps the decoder in a loop for minutes. A sound group takes a small part of this. */
const LEAST_DEADLINE_MS = 10_000;
const DEADLINE_MS_PER_CELL = 0.05;

/** The values of each column that is not nested, by its name. */
export async function readRowGroup(
  file: AsyncBuffer,
  schema: SchemaTree,
  group: RowGroup,
): Promise<Map<string, DecodedArray>> {
  const rows = Number(group.num_rows);
  const chunks: { column: ColumnMetaData; view: DataView }[] = [];
  for (const { meta_data: column } of group.columns) {
    if (column?.path_in_schema.length !== 1) continue;
    const start = Number(column.dictionary_page_offset || column.data_page_offset);
    chunks.push({ column, view: new DataView(await file.slice(start, start + Number(column.total_compressed_size))) });
  }
  const nodes = new Map(schema.children.map((node) => [node.element.name, node]));
  const values = new Map<string, DecodedArray>();
  const decode = (): void => {
    for (const { column, view } of chunks) {
      const node = nodes.get(column.path_in_schema[0]);
      if (!node || node.element.repetition_type === "REPEATED") continue;
      requireSoundPages(view, column);
      const { data } = readColumn(
        { view, offset: 0 },
        { groupStart: 0, selectStart: 0, selectEnd: rows, groupRows: rows },
        {
          ...column,
          pathInSchema: column.path_in_schema,
          element: node.element,
          schemaPath: [schema, node],
          parsers: { ...DEFAULT_PARSERS, ...TIME_PARSERS },
          compressors: COMPRESSORS,
        },
      );
      values.set(node.element.name, flatten(data));
    }
  };
  runInNewContext(
    "decode()",
    { decode },
    { timeout: Math.ceil(LEAST_DEADLINE_MS + DEADLINE_MS_PER_CELL * rows * chunks.length) },
  );
  return values;
}
