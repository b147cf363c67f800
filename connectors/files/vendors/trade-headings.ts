import type { DateOrder } from "../table/date-spellings.js";

/** Brokers' headings as `plainHeading` leaves them, the likeliest first. They serve where the usual ones are lacking. */
export const TRADE_HEADINGS = {
  time: `filledtime filltime exectime executiontime orderexecutiontime tradedatetime executedat executiondate transacttime transactiontime
    activitytradedate transactiondate activitydate rundate`,
  id: "ibexecid transactionid executionreference",
  account: "clientaccountid accountalias acctid accountno konto",
  symbol: "symbolcusip securityisin instrumentsymbol stocksymbol securitysymbol tradingsymbol",
  securityCode: "isin cusip sedol",
  quantity: "quantitytransacted noofunits sharequantity tradequantity size vol antal liczba",
  /** Of an order, which may have been for more. */
  filled:
    "filled filledqty filledquantity qtyfilled quantityfilled fillqty execqty executedqty executedquantity executed lastqty",
  fillPrice: "avgfillprice averagefillprice filledavgprice avgprice averageprice execprice executionprice lastpx",
  price: "tprice priceshare pricepershare shareprice unitprice priceperunit priceattransaction koers preis",
  priceCurrency:
    "currencypriceshare pricecurrency instrumentcurrency instrumentvaluta tradecurrency currencyprimary currency ccy wahrung",
  /** What kind of row it is. */
  type: `transactiontype transcode transactioncode transactionsubcode activitytype activity transaction tradetype subtype
    type typ operation typavtransaktion`,
  status: "status orderstatus orderstate tradestatus fillstatus executionstatus ordstatus",
  /** Says yes on a row that is a cancel, or whose trade was cancelled. */
  voided: "cancelled canceled iscancelled iscanceled cancelflag void voided busted storniert",
  /** A row that has both is a trade there and back. */
  opening: "opentime opendate opendatetime entrytime entrydate dateopened openedat boughttimestamp",
  closing: "closetime closedate closedatetime exittime exitdate dateclosed closedat soldtimestamp",
  debit: "debit debitamount moneyout paidout soll",
  credit: "credit creditamount moneyin paidin haben",
  level: "levelofdetail datadiscriminator",
  orderId: "orderid iborderid order",
  cancelledId: "origtradeid originaltradeid origid",
  assetClass: "assetclass assetcategory",
  strike: "strike strikeprice",
  multiplier: "multiplier",
  description: "description transactiondescription",
  amount: "amount netamount totalamount total value",
} as const;

export interface Broker {
  readonly name: string;
  /** Headings that together are this broker's alone. */
  readonly marks: string;
  readonly dateOrder?: DateOrder;
  /** The price is the money that one contract brought in, and so is negative for a purchase. */
  readonly pricesInCash?: boolean;
}

export const BROKERS: readonly Broker[] = [
  { name: "Schwab", marks: "action feescomm amount", dateOrder: "mdy" },
  { name: "Fidelity", marks: "rundate action settlementdate", dateOrder: "mdy" },
  { name: "Robinhood", marks: "activitydate transcode", dateOrder: "mdy" },
  { name: "Vanguard", marks: "investmentname principalamount", dateOrder: "mdy" },
  { name: "E*TRADE", marks: "transactiondate transactiontype securitytype commission", dateOrder: "mdy" },
  { name: "Webull", marks: "totalqty placedtime filledtime", dateOrder: "mdy" },
  { name: "DEGIRO", marks: "isin lokalewaarde", dateOrder: "dmy" },
  { name: "DEGIRO", marks: "product isin localvalue", dateOrder: "dmy" },
  { name: "Swissquote", marks: "order transaction unitprice costs", dateOrder: "dmy" },
  { name: "tastytrade", marks: "averageprice rootsymbol callorput", pricesInCash: true },
];
