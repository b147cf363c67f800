// Real layouts, with made-up rows.
import { expect, test } from "vitest";
import { openPositionFile, readPositions } from "../../../connectors/files/positions.js";
import { save } from "./samples.js";

const LAYOUTS = {
  Fidelity: [
    `Account Number,Account Name,Symbol,Description,Quantity,Last Price,Last Price Change,Current Value,Cost Basis Total,Type
Z01,Individual,SPAXX**,HELD IN MONEY MARKET,,,,$49.00,,Cash,
Z01,Individual,CASH,PATHWARD FINANCIAL INC,20,$70.00,+$0.25,"$1,400.00",$900.00,Cash,
Z01,Individual, -KO261218C70,KO DEC 18 2026 $70 CALL,-1,$2.00,+$0.20,-$200.00,$90.00,Margin,
Z01,Individual,Pending Activity,,,,$-25.50,,,

"The data in this spreadsheet is provided to you solely for your use."
"Date downloaded 07/01/2026 6:30 PM ET"`,
    { CASH: 20, "-KO261218C70": -1 },
    [49, -25.5],
  ],
  Vanguard: [
    `Account Number,Investment Name,Symbol,Shares,Share Price,Total Value,
111,VANGUARD FEDERAL MONEY MARKET INVESTOR,VMFXX,640.12,1,640.12,
111,VANGUARD TOTAL BOND MARKET ETF,BND,15,72.4,1086,

222,VANGUARD TOTAL BOND MARKET ETF,BND,5,72.4,362,
222,CASH SWEEP,null,75,1,75,



Account Number,Trade Date,Settlement Date,Transaction Type,Transaction Description,Investment Name,Symbol,Shares,Share Price,Principal Amount,Commissions and Fees,Net Amount,Accrued Interest,Account Type,
111,2026-10-01,2026-10-02,Buy,Buy,VANGUARD TOTAL BOND MARKET ETF,BND,1,72,-72,0,-72,0,CASH,`,
    { BND: 20 },
    [640.12, 75],
  ],
  "E*TRADE": [
    `Account Summary
Account,Net Account Value,Total Gain $,Total Gain %,Day's Gain Unrealized $,Day's Gain Unrealized %,Available For Withdrawal,Cash Purchasing Power
Individual Brokerage -0001,7620.90,800.00,11.7,-33.10,-0.4,12.20,12.20

View Summary - All Positions
Filters applied:
Symbol,Security type(s),Sort by,Sort order,
,All,Symbol,Asc,

Symbol,Last Price $,Change $,Change %,Qty #,Price Paid $,Day's Gain $,Total Gain $,Total Gain %,Value $
VTI,200.77,-4.31,-2.1,10.0000,180.8802,-43.1000,199.0000,10.9,2007.700
USD,56.01,0.10,0.2,100.0000,50.0000,10.0000,601.0000,12.0,5601.000
CASH,,,,,,,,,12.20,
TOTAL,,,,,6808.80,-33.10,800.00,11.7,7620.90,

Generated at Feb 14 2023 03:12 PM ET`,
    { VTI: 10, USD: 100 },
    [12.2],
  ],
  Merrill: [
    `"COB Date","Security #","Symbol","CUSIP #","Security Description","Account Nickname","Account Registration","Account #","Quantity","Price ($)","Value ($)","Unrealized Gain/Loss ($)"
"5/18/2026","00415","AMD","007903107","ADVNCD MICRO D INC","--","CMA-Edge","11X-22Y33","10","420.99","4,209.90","(3.25)"
"5/18/2026","H12A4","--","912828C57","U.S. TREASURY NOTE","--","CMA-Edge","11X-22Y33","5,000","99.25","4,962.50","--"
"5/18/2026","94SX0","--","990156937","ML DIRECT DEPOSIT PROGRM","--","CMA-Edge","11X-22Y33","774","1.00","774.00","--"`,
    { AMD: 10, "912828C57": 5000 },
    [774],
  ],
  thinkorswim: [
    `Account Statement for 1234SCHW (ira) since 8/1/26 through 8/18/26

Cash Balance
DATE,TIME,TYPE,REF #,DESCRIPTION,Misc Fees,Commissions & Fees,AMOUNT,BALANCE
8/17/26,10:00:00,DEP,77,ACH deposit,,,500.00,5500.00

Futures Statements
Trade Date,Exec Date,Exec Time,Type,Ref #,Description,Misc Fees,Commissions & Fees,Amount,Balance

Account Order History
Notes,,Time Placed,Spread,Side,Qty,Pos Effect,Symbol,Exp,Strike,Type,PRICE,,TIF,Status
,,8/18/26 09:31:00,STOCK,BUY,+70,TO OPEN,KO,,,STOCK,60.10,LMT,DAY,CANCELED

Account Trade History
,Exec Time,Spread,Side,Qty,Pos Effect,Symbol,Exp,Strike,Type,Price,Net Price,Order Type
,8/18/26 09:31:05,STOCK,BUY,+20,TO OPEN,KO,,,STOCK,60.00,60.00,LMT

Equities
Symbol,Description,Qty,Trade Price,Mark,Mark Value
KO,COCA COLA CO,+50,60.00,61.00,"$3,050.00"
,OVERALL TOTALS,,,,"$3,050.00"

Options
Symbol,Option Code,Exp,Strike,Type,Qty,Trade Price,Mark,Mark Value
KO,KO270219P55,19 FEB 27,55,PUT,-2,2.10,1.50,($300.00)

Profits and Losses
Symbol,Description,P/L Open,P/L %,P/L Day,P/L YTD,P/L Diff,Mark Value
KO,COCA COLA CO,$50.00,+1.00%,$5.00,$50.00,$0.00,"$3,050.00"

Account Summary
Net Liquidating Value,"$8,250.00"`,
    { KO: 50, KO270219P55: -2 },
    [],
  ],
  Invesco: [
    `Fund Ticker,Security Identifier,Holding Ticker,Shares/Par Value,MarketValue,Weight,Name,Class of Shares,Sector,Date
QQQ,037833100,AAPL ,"1,000","200,000.00",99.0,Apple Inc,Common Stock,Information Technology,11/18/2026
QQQ,CASHUSD00,,"2,000","2,000.00",1.0,US Dollars,Cash,,11/18/2026`,
    { AAPL: 1000 },
    [2000],
  ],
  "U.S. Bank's fund files": [
    `Date,Account,StockTicker,CUSIP,SecurityName,Shares,Price,MarketValue,Weightings,NetAssets,SharesOutstanding,CreationUnits,MoneyMarketFlag
07/17/2026,ABCD,DG,256677105,Dollar General Corp,206,100.5,20703.0,80.00%,25878.75,1000,1.0,
07/17/2026,ABCD,FGXXX,31846V336,First American Government Obligations Fund 12/01/2031,4000,100.0,4000.0,15.46%,25878.75,1000,1.0,Y
07/17/2026,ABCD,Cash&Other,Cash&Other,Cash & Other,1176,1.0,1175.75,4.54%,25878.75,1000,1.0,Y`,
    { DG: 206 },
    [4000, 1175.75],
  ],
  tastytrade: [
    `Account,Symbol,Type,Quantity,Exp Date,DTE,Strike Price,Call/Put,Underlying Symbol,Trade Price
5WX01,KO    261218C00070000,EQUITY_OPTION,-2,12/18/2026,58,70,CALL,KO,1.10
5WX01,KO,Equity,50,,,,,KO,60.00
5WX01,/ESZ6,Future,1,,,,,/ES,5800`,
    { "KO    261218C00070000": -2, KO: 50, "/ESZ6": 1 },
    [],
  ],
  "Hargreaves Lansdown": [
    `HL Stocks & Shares ISA, , , ,
Client Name:,A Holder, , ,
Client Number:, 1234567, , ,
Spreadsheet created at,18-09-2026 19:11, , ,

Stock value:,"2,500.00", , ,
Total cash:,"250.00", , ,

Code,Stock,Units held,Price (pence),Value (£),Cost (£),Gain/loss (£),Gain/loss (%),
"OCDO","Ocado Group plc Ordinary 2p","1,000","250.00","2,500.00","3,000.00","-500.00","-16.67"
"","Totals","","","2,500.00","3,000.00","-500.00","-16.67"`,
    { OCDO: 1000 },
    [],
  ],
  comdirect: [
    `"Depotübersicht vom 27.10.2026";

"Bezeichnung";"WKN";"ISIN";"Stück/Nom.";"Einstandskurs";"Kurswert in EUR";"Währung"
"SAP SE";"716460";"DE0007164600";"1.035";"120,00";"207.000,00";"EUR"
"SAP SE";"716460";"DE0007164600";"15";"180,00";"3.000,00";"EUR"
"Summe";"";"";"";"";"210.000,00";""`,
    { DE0007164600: 1050 },
    [],
  ],
  "Yahoo Finance": [
    `Symbol,Current Price,Date,Time,Change,Open,High,Low,Volume,Trade Date,Purchase Price,Quantity,Commission,High Limit,Low Limit,Comment,Transaction Type
KO,61.5,2026/07/10,16:00 EDT,0.5,61,62,60,1000,20260707,60.0,30.0,,,,,BUY
KO,61.5,2026/07/10,16:00 EDT,0.5,61,62,60,1000,20260708,61.0,10.0,,,,,SELL`,
    { KO: 20 },
    [],
  ],
  CommSec: [
    `Account Number: 1234567,,,,,,,,,,
"Share Holdings    As of 8:21:26 pm Sydney Time, 02 Nov. 2026",,,,,,,,,,
Code,Avail Units,Purchase $,Last $,Change $,Chg %,Profit/Loss $,P/L %,Mkt Value $,Wgt %,Value Chg $
CHESS,,,,,,,,,,
BHP,100,40,45,0.1,0.2,500,12.5,4500,90,10
Subtotal,,,,,,500,0,4500,0,0
Issuer Sponsored Holdings,,,,,,,,,,
TLS,125,3,4,0,0,125,33.3,500,10,0
Total,,,,,,625,0,5000,0,0`,
    { BHP: 100, TLS: 125 },
    [],
  ],
  "Zerodha Kite": [
    `"Instrument","Qty.","Avg. cost","LTP","Invested","Cur. val","P&L","Net chg.","Day chg.",""
"BEL",19,423.34,376.45,8043.4,7152.55,-890.85,-11.08,-0.17,""`,
    { BEL: 19 },
    [],
  ],
};

test.each(Object.entries(LAYOUTS))("reads the positions of %s", async (_, [text, units, cash]) => {
  const path = save(text);
  const held = {};
  for (const { symbol, quantity } of await readPositions(path)) held[symbol] = (held[symbol] ?? 0) + quantity;
  expect(held).toEqual(units);
  expect((await openPositionFile(path)).passedOver.map(({ amount }) => amount)).toEqual(cash);
});
