import type { FileKind } from "../kinds.js";

/** Statements in which every row says what it is, and to which section it belongs. Other rows are totals or notes. */
export const SECTION_MARKERS = [
  // Interactive Brokers' activity statement: Trades,Header,... and Trades,Data,...
  { markerColumn: 1, nameColumn: 0, header: "Header", data: "Data" },
  // Its Flex reports with section codes: HEADER,TRNT,... and DATA,TRNT,...
  { markerColumn: 0, nameColumn: 1, header: "HEADER", data: "DATA" },
] as const;

/** Titles that say what a table of symbols and quantities holds, where its headings would mislead. The first fit wins. */
export const TITLES: readonly (readonly [RegExp, FileKind | "other"])[] = [
  [
    /\b(?:orders?|order history|accruals|transfers|corporate actions|lent|borrowed|watch ?list|performance)\b/i,
    "other",
  ],
  [/^(?:closed|prior|complex|pending|unsettled|reali[sz]ed|net stock position)\b/i, "other"],
  [/^(?:(?:long|short) )?(?:open |current )?(?:positions|holdings)\b|^POST$|^(?:positionen|bestand)$/i, "positions"],
  [/^(?:account )?(?:trades|trade history|transactions|executions|fills)$|^TRNT$|^transaktionen$/i, "fills"],
];

/** A title of one account's table, such as Schwab's "Individual ...111". */
export const ACCOUNT_TITLE =
  /\b(?:account|acct|a\/c|individual|joint|ira|roth|trust|brokerage|custodial|401k|isa|sipp|tfsa|rrsp|depot|konto|compte)\b|(?:\.\.\.|…|X{3}|\*{3})-?\d{3}|^[A-Z]{1,2}\d{6,}$|^(?:desk|book|portfolio|strategy|sleeve|fund)[\w ]{0,8}:/i;

/** A title of one part of a book, as in thinkorswim's statement. */
export const CLASS_TITLE =
  /^(?:equit(?:y|ies)|stocks?|shares|etfs?|(?:mutual )?funds|bonds|fixed income|(?:futures )?options|futures|forex|crypto|others?|cash\b.*)$/i;

/** CommSec's headings of rows, by where the shares are registered. */
export const REGISTER_TITLE = /^(?:CHESS|Issuer Sponsored Holdings)$/;

/** A table with such a title may repeat what the others hold. */
export const SUMMING_TITLE = /\b(?:all[ -]accounts|consolidated|combined|summary|totals?|household|lots|details?)\b/i;

/** A name in a column of accounts that may stand for all of them. */
export const SUMMING_ACCOUNT = /^(?:all(?: accounts)?|consolidated|combined|household|(?:grand )?total|gesamt|summe)$/i;

/** A title that gives the side of the rows below it. */
export const SIDE_TITLE = /^(?:long|short)s?(?: (?:open )?(?:positions|holdings|book|equities|stocks|sales))?:?$/i;
