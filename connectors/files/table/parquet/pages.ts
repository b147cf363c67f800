import { crc32 } from "node:zlib";
import type { ColumnMetaData } from "hyparquet";
import { parquetHeader } from "hyparquet/src/column.js";

const isWithin = (amount: number, most: number): boolean => amount >= 0 && amount <= most;

/** The decoder trusts each page's header, and verifies no checksum. */
export function requireSoundPages(view: DataView, column: ColumnMetaData): void {
  const reader = { view, offset: 0 };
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
    if (crc !== undefined && crc >>> 0 !== crc32(new Uint8Array(view.buffer, reader.offset, size))) {
      throw new Error(`a page of ${name} fails its checksum`);
    }
    reader.offset += size;
    if (type !== "DICTIONARY_PAGE") values -= page.num_values;
  }
}
