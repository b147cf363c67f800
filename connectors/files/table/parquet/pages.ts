import { crc32 } from "node:zlib";
import type { AsyncBuffer, ColumnMetaData } from "hyparquet";
import { parquetHeader } from "hyparquet/src/column.js";

const isWithin = (amount: number, most: number): boolean => amount >= 0 && amount <= most;

/** The reader trusts each page's header, and can spend minutes on a damaged one. Nor does it verify checksums. */
export async function requireSoundPages(file: AsyncBuffer, column: ColumnMetaData): Promise<void> {
  const start = Number(column.dictionary_page_offset || column.data_page_offset);
  const bytes = await file.slice(start, start + Number(column.total_compressed_size));
  const reader = { view: new DataView(bytes), offset: 0 };
  const name = column.path_in_schema.join(".");
  let values = Number(column.num_values);
  while (values > 0) {
    const header = parquetHeader(reader);
    const { type, crc, compressed_page_size: size, uncompressed_page_size: unpacked } = header;
    const page = {
      DATA_PAGE: header.data_page_header,
      DATA_PAGE_V2: header.data_page_header_v2,
      DICTIONARY_PAGE: header.dictionary_page_header,
      INDEX_PAGE: undefined,
    }[type];
    const v2 = header.data_page_header_v2;
    const levels = [v2?.definition_levels_byte_length ?? 0, v2?.repetition_levels_byte_length ?? 0];
    const most = type === "DICTIONARY_PAGE" ? Math.max(unpacked, 1) : values;
    if (!page || !isWithin(page.num_values, most) || !levels.every((length) => isWithin(length, size))) {
      throw new Error(`a page of ${name} has a bad header`);
    }
    if (crc !== undefined && crc >>> 0 !== crc32(new Uint8Array(bytes, reader.offset, size))) {
      throw new Error(`a page of ${name} fails its checksum`);
    }
    reader.offset += size;
    if (type !== "DICTIONARY_PAGE") values -= page.num_values;
  }
}
