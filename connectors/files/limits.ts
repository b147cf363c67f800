export const MIB = 1 << 20;

export const MAX_LINE_LENGTH = 1_000_000;
export const MAX_LINES_IN_ROW = 100;
export const MAX_COLUMNS = 16_384;
export const MAX_SYMBOLS = 20_000;
export const MAX_SORTED_PRICES = 10_000_000;
export const MAX_REVERSED_ROWS = 1_000_000;
export const MAX_POSITION_ROWS = 1_000_000;
export const MAX_TEXT_LENGTH = 4_000_000;
export const MAX_WORKBOOK_BYTES = 32 * MIB;
export const MAX_UNPACKED_WORKBOOK_BYTES = 256 * MIB;
export const MAX_WORKBOOK_CELLS = 10_000_000;
/** A file with several tables is loaded whole. */
export const MAX_CELLS_OF_TABLES = 10_000_000;
/** A second table is sought within these first cells. Fewer of prices, whose files can be endless. */
export const SEARCHED_CELLS = 3_000_000;
export const SEARCHED_PRICE_CELLS = 200_000;
export const MAX_ROW_GROUP_CELLS = 50_000_000;

/** The header must lie within these first rows, which also show what each column holds. */
export const SAMPLE_ROWS = 200;
export const BATCH_TICKS = 4096;
