import { vendorWords } from "../vendors/price-headings.js";
import type { Cell } from "./rows.js";

/** Spellings as `plainHeading` leaves them. Where a file has two columns of a role, the earlier spelling wins. */
const SPELLINGS = {
  time: `time timestamp datetime opentime starttime tradetime eventtime localtime gmttime utctime timeutc timestamputc
    datetimeutc date dates tradedate pricedate observationdate asofdate day dateutc ts t dt epoch unix zeit uhrzeit
    datum data fecha hora heure czas дата время 日期 时间 日付 날짜 ${vendorWords("time")}`,
  symbol: `symbol symbols ticker tickers tickersymbol sym ${vendorWords("symbol")} instrument pair productid ric security securityid secid stock
    asset code isin cusip contract product s name wkn symbole simbolo тикер 代码`,
  close: `close closelast closeprice closingprice closing pxlast lastclose settle settlement settlementprice schlusskurs
    schluss zamkniecie cloture cierre fechamento chiusura slotkoers закрытие 收盘 收盘价 終値 종가 ${vendorWords("close")}`,
  price: `price last lastprice tradeprice fillprice lasttrade midprice kurs zuletzt letzter dernier cours ultimo precio
    preco prezzo prix цена ${vendorWords("price")}`,
  adjustedClose: "adjclose adjustedclose closeadj adjusted",
  /** These may as well be tickers. */
  vaguePrice: "px prc ltp p c mid nav rate value",
  open: "open openprice pxopen o erster eroffnung otwarcie ouverture apertura abertura",
  high: "high highprice pxhigh h hoch najwyzszy",
  low: "low lowprice pxlow l tief najnizszy",
  bid: `bid bidprice bestbid pxbid bidpx geld ${vendorWords("bid")}`,
  ask: `ask askprice bestask pxask askpx offer brief ${vendorWords("ask")}`,
  tradeId: "tradeid fillid execid executionid id tid",
  volume: "volume volumen wolumen pxvolume tickvol bidvolume askvolume bidsize asksize turnover",
  detail: "vol v size amount spread exchange venue flags change currency",
  quantity: `quantity qty units shares netquantity netqty quantityheld sharesheld unitsheld numberofshares noofshares
    numberofunits contracts stuck stuckzahl anzahl menge quantite cantidad quantidade aantal`,
  /** These may as well be money or weights. */
  vagueQuantity: "position positions netposition pos holding holdings positionsize",
  side: "side longshort buysell direction ls bs action",
  portfolio: "portfolio portfolioname portfolioid book desk account accountname accountnumber accountid depot",
} as const;

export type Role = keyof typeof SPELLINGS;

const MEANINGS = new Map(
  (Object.keys(SPELLINGS) as Role[]).flatMap((role) =>
    SPELLINGS[role].split(/\s+/).map((spelling, rank) => [plainHeading(spelling), { role, rank }] as const),
  ),
);

/** Without case, accents, spaces or punctuation. A sign of money or per cent changes the meaning, so it stays. */
export function plainHeading(heading: Cell): string {
  return String(heading)
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}\p{Sc}%]/gu, "");
}

const UNIT = /\s?(?:\([^()]*\)|\[[^[\]]*\]|\p{Sc})$/u;
const UNIT_OF_COUNT = /^(?:shares|units|contracts|quantity|qty|)$/;

function meaningOf(heading: Cell): { role: Role; rank: number } | undefined {
  const text = String(heading);
  const unit = UNIT.exec(text)?.[0] ?? "";
  const meaning = MEANINGS.get(plainHeading(text)) ?? MEANINGS.get(plainHeading(text.replace(UNIT, "")));
  const isCount = meaning?.role === "quantity" || meaning?.role === "vagueQuantity";
  return unit.includes("%") || (isCount && !UNIT_OF_COUNT.test(plainHeading(unit))) ? undefined : meaning;
}

export function roleOf(heading: Cell): Role | undefined {
  return meaningOf(heading)?.role;
}

/** The columns that have a role, the likeliest first. */
export function columnsOf(header: readonly string[], role: Role): number[] {
  return header
    .map((heading, column) => ({ column, meaning: meaningOf(heading) }))
    .flatMap(({ column, meaning }) => (meaning?.role === role ? [{ column, rank: meaning.rank }] : []))
    .sort((a, b) => a.rank - b.rank)
    .map(({ column }) => column);
}

const TOTAL = /^(?:(?:grand|sub|net|account|portfolio)[ -]?)?(?:totals?|summe|gesamt|totale|totaal)\s?:?$/i;

export function isTotalLabel(cell: Cell): boolean {
  return TOTAL.test(String(cell));
}
