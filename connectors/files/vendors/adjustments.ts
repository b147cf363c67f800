/** What a column says of splits and rolls. */
export type Statement =
  /** New shares for each old one on the ex-date, and otherwise 1, 0 or nothing. The close is as it was traded. */
  | "split"
  /** The same beside a close that the vendor has adjusted, but for its mistakes. */
  | "pastSplit"
  /** A running factor by which the price is divided. */
  | "divisor"
  /** A factor whose direction, and whether it runs on or marks one day, differ from vendor to vendor. */
  | "factor"
  | "adjustedClose"
  /** The simple return since the row before, as a decimal. */
  | "return"
  /** The close of the day before, as the exchange restates it for a split or a payout. */
  | "priorClose"
  /** The new contract's price less the old one's, on the first row of the new. */
  | "rollGap"
  /** The name of the future that the price is of. */
  | "contract";

export interface AdjustmentHeadings {
  readonly vendors: string;
  readonly states: Statement;
  /** As `plainHeading` leaves them. */
  readonly headings: string;
  /** One of these must stand beside it, where the heading alone says too little. */
  readonly beside?: string;
  /** The column by which it is divided, where a ratio is given as its two terms. */
  readonly over?: string;
}

/** Of two columns that state the same thing, that of the earlier row is used. */
export const ADJUSTMENT_HEADINGS: readonly AdjustmentHeadings[] = [
  {
    vendors: "Alpha Vantage, Tiingo, Quandl WIKI, Marketstack",
    states: "split",
    headings: "splitcoefficient 8splitcoefficient splitfactor splitratio split",
  },
  { vendors: "Polygon", states: "split", headings: "splitto", beside: "splitfrom", over: "splitfrom" },
  { vendors: "Yahoo", states: "pastSplit", headings: "stocksplits splits" },
  { vendors: "CRSP, Compustat", states: "divisor", headings: "cfacpr dlycumfacpr mthcumfacpr ajexdi ajexm" },
  {
    vendors: "Tushare, JoinQuant, J-Quants, Qlib, Wind",
    states: "factor",
    headings:
      "adjfactor adjustmentfactor adjustfactor factor cumadjfactor cumulativeadjustmentfactor sdqadjfactor 复权因子",
  },
  {
    vendors: "Alpha Vantage, J-Quants, Wind",
    states: "adjustedClose",
    headings: "5adjustedclose adjustmentclose sdqadjclose adjprice adjustedprice closeadjusted",
  },
  {
    vendors: "Yahoo Japan, and others' local headings",
    states: "adjustedClose",
    headings:
      "調整後終値 調整後收盤價 复权收盘价 bereinigterschlusskurs adjschluss adjschlusskurs clotureajustee coursdeclotureajuste cierreajustado fechamentoajustado chiusuraaggiustata",
  },
  {
    vendors: "Tushare, BaoStock, Wind, NetEase",
    states: "priorClose",
    headings: "preclose sdqpreclose 前收盘 前收盘价",
  },
  { vendors: "CRSP", states: "return", headings: "retx dlyretx ret dlyret", beside: "permno prc dlyprc" },
  { vendors: "Quantiacs", states: "rollGap", headings: "rinfo rollgap rolladjustment rolldiff" },
  {
    vendors: "pysystemtrade, Norgate, CSI",
    states: "contract",
    headings:
      "pricecontract deliverymonth contractmonth activecontract frontcontract expiry expirydate expiration expirationdate",
  },
];
