/** What one vendor calls the columns of its prices. Words are as `plainHeading` leaves them, the likeliest first. */
export interface PriceHeadings {
  readonly time?: string;
  /** Likelier than an ISIN or a name beside it. */
  readonly symbol?: string;
  readonly close?: string;
  readonly price?: string;
  readonly bid?: string;
  readonly ask?: string;
  /** A vendor's own key. It is the symbol only where no column is, and the file's name will not do. */
  readonly code?: string;
  /** The exchange that numbered a trade. */
  readonly venue?: string;
}

export const PRICE_HEADINGS: Readonly<Record<string, PriceHeadings>> = {
  Polygon: { time: "windowstart siptimestamp participanttimestamp", venue: "x" },
  Databento: {
    time: "tsrecv tsevent",
    bid: "bidpx00",
    ask: "askpx00",
    code: "rawsymbol instrumentid",
    venue: "publisherid",
  },
  Bloomberg: { close: "pxsettle pxofficialclose", code: "securities parsekyabledes" },
  Refinitiv: {
    close: "priceclose tradeclose trpriceclose trcloseprice",
    price: "trdprc1",
    bid: "closebid",
    ask: "closeask",
  },
  Compustat: { time: "datadate", close: "prccd prccm", code: "tic gvkey" },
  "NYSE TAQ": { code: "symroot", venue: "ex" },
  NSE: {
    time: "traddt date1 chtimestamp",
    symbol: "tckrsymb chsymbol",
    close: "clspric chclosingprice closingindexvalue",
    code: "indexname",
  },
  BSE: { time: "tradingdate", code: "sccode" },
  "Moscow Exchange": { venue: "boardid" },
  Binance: { time: "transactiontime transacttime", bid: "bestbidprice", ask: "bestaskprice" },
  Kite: { code: "tradingsymbol instrumenttoken" },
  "pandas and R": { time: "level0", code: "level1 variable symbolid" },
  "Tushare, AkShare, NetEase and Wind": {
    time: "交易日期 交易时间 tradedt",
    close: "sdqclose",
    price: "最新价 成交价",
    code: "tscode sinfowindcode 股票代码 证券代码",
  },
  "Taiwan Stock Exchange": {
    time: "年月日",
    close: "收盤價 收盤",
    price: "成交價",
    code: "證券代號 股票代號 證券代碼",
  },
  "Nikkei and JPX": { time: "データ日付 取引日", price: "現在値 約定値 基準価額", code: "銘柄コード コード" },
  "Korea Exchange": { time: "일자", price: "현재가", code: "종목코드 단축코드" },
};

/** Every vendor's words for one thing, with spaces between them. */
export function vendorWords(key: keyof PriceHeadings): string {
  return Object.values(PRICE_HEADINGS)
    .flatMap((headings) => headings[key] ?? [])
    .join(" ");
}
