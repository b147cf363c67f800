// Brokers' own layouts, with made-up rows. Each fill is [time, symbol, quantity, price], with clock times taken as UTC.
export const BROKER_SAMPLES = {
  Schwab: {
    text: `"Transactions  for account XXXX-1234 as of 03/09/2024 22:00:26 ET"
"Date","Action","Symbol","Description","Quantity","Price","Fees & Comm","Amount",
"03/08/2024 as of 03/07/2024","Buy to Cover","BBB","BBB CORP","4","$20.00","","-$80.00",
"03/06/2024","Reinvest Shares","AAA","AAA INC","0.5","$10.00","","-$5.00",
"03/06/2024","Reinvest Dividend","AAA","AAA INC","","","","$5.00",
"03/05/2024","Sell Short","BBB","BBB CORP","10","$21.00","$0.02","$209.98",
"03/04/2024","Buy","AAA","AAA INC","1,000","$10.50","","-$10,500.00",
"03/01/2024","MoneyLink Transfer","","Tfr BANK","","","","$20,000.00",
Transactions Total,"","","","","","",$9629.98`,
    fills: [
      ["2024-03-04", "AAA", 1000, 10.5],
      ["2024-03-05", "BBB", -10, 21],
      ["2024-03-06", "AAA", 0.5, 10],
      ["2024-03-07", "BBB", 4, 20],
    ],
  },
  Robinhood: {
    text: `"Activity Date","Process Date","Settle Date","Instrument","Description","Trans Code","Quantity","Price","Amount"
"3/15/2024","3/15/2024","3/19/2024","AAA","AAA Inc
CUSIP: 000000000","Sell","5","$12.00","$60.00"
"3/14/2024","3/14/2024","3/14/2024","AAA","Cash Div: R/D 2024-03-01","CDIV","","","$4.00"
"3/13/2024","3/13/2024","3/13/2024","","Gold Subscription Fee","GOLD","","","($5.00)"
"3/5/2024","3/5/2024","3/5/2024","BBB","BBB Corp","ACATI","12","",""
"3/4/2024","3/4/2024","3/6/2024","AAA","AAA Inc","Buy","10","$10.00","($100.00)"
"","","","","","","","","","The data provided is for informational purposes only."`,
    fills: [
      ["2024-03-04", "AAA", 10, 10],
      ["2024-03-05", "BBB", 12, undefined],
      ["2024-03-15", "AAA", -5, 12],
    ],
  },
  Vanguard: {
    text: `Account Number,Investment Name,Symbol,Shares,Share Price,Total Value,
1234567,AAA FUND,AAA,7.25,10.7,77.58,



Account Number,Trade Date,Settlement Date,Transaction Type,Transaction Description,Investment Name,Symbol,Shares,Share Price,Principal Amount,Commissions and Fees,Net Amount,Accrued Interest,Account Type,
1234567,2024-03-01,2024-03-01,Funds Received,Electronic Bank Transfer,CASH,,0.00000,1.0,400.0,0.0,400.0,0.0,CASH,
1234567,2024-03-01,2024-03-01,Sweep in,Sweep Into Settlement Fund,FEDERAL MONEY MARKET,VMFXX,400.00000,1.0,-400.0,0.0,-400.0,0.0,CASH,
1234567,2024-03-04,2024-03-06,Buy,Buy,AAA FUND,AAA,10.00000,10.5,-105.0,0.0,-105.0,0.0,CASH,
1234567,2024-03-05,2024-03-05,Dividend,Dividend Received,AAA FUND,AAA,0.00000,1.0,2.5,0.0,2.5,0.0,CASH,
1234567,2024-03-05,2024-03-05,Reinvestment,Dividend Reinvestment,AAA FUND,AAA,0.25000,10.0,-2.5,0.0,-2.5,0.0,CASH,
1234567,2024-03-06,2024-03-08,Sell,Sell,AAA FUND,AAA,-3.00000,11.0,33.0,0.0,33.0,0.0,CASH,`,
    fills: [
      ["2024-03-04", "AAA", 10, 10.5],
      ["2024-03-05", "AAA", 0.25, 10],
      ["2024-03-06", "AAA", -3, 11],
    ],
  },
  "E*TRADE": {
    text: `For Account:,####1234

TransactionDate,TransactionType,SecurityType,Symbol,Quantity,Amount,Price,Commission,Description

03/15/24,Dividend,MF,AAA,0.5,-5.00,0,0,AAA FUND REINVEST PRICE $ 10.00
03/14/24,Sold,EQ,AAA,-4,44,11,0,AAA FUND
03/04/24,Bought,EQ,AAA,10,-105,10.5,0,AAA FUND`,
    fills: [
      ["2024-03-04", "AAA", 10, 10.5],
      ["2024-03-14", "AAA", -4, 11],
      ["2024-03-15", "AAA", 0.5, undefined],
    ],
  },
  DEGIRO: {
    text: `Datum,Tijd,Product,ISIN,Beurs,Uitvoeringsplaats,Aantal,Koers,,Lokale waarde,,Waarde EUR,Wisselkoers,AutoFX Kosten,Transactiekosten en/of kosten van derden EUR,Totaal EUR,Order ID
05-03-2024,10:00,AAA INC,US0000000002,NSY,XNYS,-4,"12,0000",USD,"48,00",USD,"40,00","1,2000","0,00","-1,00","39,00",def
04-03-2024,09:01,AAA INC,US0000000002,NSY,XNYS,5,"10,5000",USD,"-52,50",USD,"-43,75","1,2000","0,00","-1,00","-44,75",abc
04-03-2024,09:01,AAA INC,US0000000002,NSY,XNYS,5,"10,5000",USD,"-52,50",USD,"-43,75","1,2000","0,00","-1,00","-44,75",abc`,
    fills: [
      ["2024-03-04T09:01", "US0000000002", 5, 10.5],
      ["2024-03-04T09:01", "US0000000002", 5, 10.5],
      ["2024-03-05T10:00", "US0000000002", -4, 12],
    ],
  },
  tastytrade: {
    text: `Date,Type,Sub Type,Action,Symbol,Instrument Type,Description,Value,Quantity,Average Price,Commissions,Fees,Multiplier,Root Symbol,Underlying Symbol,Expiration Date,Strike Price,Call or Put,Order #,Total,Currency
2024-03-05T11:30:00-0500,Trade,Sell to Open,SELL_TO_OPEN,AAA   240621C00012000,Equity Option,Sold 2 AAA 06/21/24 Call 12.00 @ 4.25,850.00,2,425.00,-1.00,-0.32,100,AAA,AAA,6/21/24,12,CALL,2,848.68,USD
2024-03-04T09:35:00-0500,Trade,Buy to Open,BUY_TO_OPEN,AAA,Equity,Bought 100 AAA @ 10.50,"-1,050.00",100,-10.50,0.00,0.00,1,,AAA,,,,1,"-1,050.00",USD
2024-03-01T08:00:00-0500,Money Movement,Deposit,,,,ACH DEPOSIT,"5,000.00",0,,0.00,0.00,,,,,,,,"5,000.00",USD`,
    fills: [
      ["2024-03-04T14:35", "AAA", 100, 10.5],
      ["2024-03-05T16:30", "AAA   240621C00012000", -2, 4.25],
    ],
  },
  Webull: {
    text: `Name,Symbol,Side,Status,Filled,Total Qty,Price,Avg Price,Time-in-Force,Placed Time,Filled Time
AAA INC,AAA,Sell,Filled,20,20,@MKT,11.5,DAY,03/15/2024 10:15:00 EDT,03/15/2024 10:16:00 EDT
AAA INC,AAA,Buy,Cancelled,0,20,@9.00,,DAY,03/14/2024 09:40:00 EDT,
AAA INC,AAA,Buy,Cancelled,30,50,@10.60,10.5,GTC,03/12/2024 09:40:00 EDT,03/13/2024 11:00:00 EDT`,
    fills: [
      ["2024-03-13T11:00", "AAA", 30, 10.5],
      ["2024-03-15T10:16", "AAA", -20, 11.5],
    ],
  },
  Revolut: {
    text: `Date,Ticker,Type,Quantity,Price per share,Total Amount,Currency,FX Rate
2024-03-01T23:15:55.878985Z,,CASH TOP-UP,,,$500,USD,1.1055
2024-03-04T14:30:00.000Z,AAA,BUY - MARKET,1.5,$10.50,$15.75,USD,1.0665
2024-03-05T14:30:00.000Z,AAA,SELL - LIMIT,0.5,$11,$5.50,USD,1.1241
2024-03-06T08:40:00.835101Z,AAA,DIVIDEND,,,$0.08,USD,1.1179
2024-03-07T09:06:58.899860Z,AAA,TRANSFER FROM REVOLUT TRADING LTD TO REVOLUT SECURITIES EUROPE UAB,1,,$0,USD,1.1018`,
    fills: [
      ["2024-03-04T14:30", "AAA", 1.5, 10.5],
      ["2024-03-05T14:30", "AAA", -0.5, 11],
    ],
  },
  Freetrade: {
    text: `Title,Type,Timestamp,Account Currency,Total Amount,Buy / Sell,Ticker,ISIN,Price per Share in Account Currency,Stamp Duty,Quantity,Venue,Order ID,Order Type,Instrument Currency,Total Shares Amount,Price per Share,FX Rate
AAA,DIVIDEND,2024-03-27T06:26:00.000Z,GBP,0.31,,AAA,US0000000002,,,4.00000000,,,,USD,,,
February Statement,MONTHLY_STATEMENT,2024-03-05T00:00:00.000Z,,,,,,,,,,,,,,,
AAA,ORDER,2024-03-04T15:16:00.000Z,GBP,33.60,BUY,AAA,US0000000002,8.40,0.00,4.00000000,Multiple,X1,MARKET,USD,42.00,10.50000000,1.25`,
    fills: [["2024-03-04T15:16", "AAA", 4, 10.5]],
  },
  Swissquote: {
    text: `Date;Order #;Transaction;Symbol;Name;ISIN;Quantity;Unit price;Costs;Accrued Interest;Net Amount;Balance;Currency
15-03-2024 16:35:00;00000000;Dividend;AAA;AAA INC;US0000000002;1.0;48.58;0.00;0.00;48.58;941.93;USD
14-03-2024 10:37:00;2;Sell;AAA;AAA INC;US0000000002;50.0;11.945;1.00;0.00;596.25;893.35;USD
04-03-2024 15:30:00;1;Buy;AAA;AAA INC;US0000000002;200.0;10.85;5.96;0.00;-2175.96;297.10;USD
01-03-2024 12:00:00;3;Forex credit;;;;1.0;1995.39;0.00;0.00;1995.39;2473.06;USD`,
    fills: [
      ["2024-03-04T15:30", "AAA", 200, 10.85],
      ["2024-03-14T10:37", "AAA", -50, 11.945],
    ],
  },
  "Scalable Capital": {
    text: `date;time;status;reference;description;assetType;type;isin;shares;price;amount;fee;tax;currency
2024-03-06;02:00:00;Executed;"W 1";"AAA (Dist)";Cash;Distribution;US0000000002;;;56,78;0,00;0,00;USD
2024-03-05;10:00:00;Cancelled;"S 2";"AAA (Dist)";Security;Sell;US0000000002;0;0,00;0,00;0,00;0,00;USD
2024-03-04;14:11:00;Executed;"S 1";"AAA (Dist)";Security;Savings plan;US0000000002;3,505;21,395;-74,989475;0,00;0,00;USD`,
    fills: [["2024-03-04T14:11", "US0000000002", 3.505, 21.395]],
  },
  Zerodha: {
    text: `symbol,isin,trade_date,exchange,segment,series,trade_type,auction,quantity,price,trade_id,order_id,order_execution_time
AAA,INE000A00000,2024-03-04,NSE,EQ,EQ,buy,false,50.000000,10.500000,201,101,2024-03-04T10:00:00
AAA,INE000A00000,2024-03-05,NSE,EQ,EQ,sell,false,20.000000,11.000000,202,102,2024-03-05T11:00:00`,
    fills: [
      ["2024-03-04T10:00", "AAA", 50, 10.5],
      ["2024-03-05T11:00", "AAA", -20, 11],
    ],
  },
  Avanza: {
    text: `Datum;Konto;Typ av transaktion;Värdepapper/beskrivning;Antal;Kurs;Belopp;Transaktionsvaluta;Courtage (SEK);Valutakurs;Instrumentvaluta;ISIN;Resultat
2024-03-07;Spar;Utländsk källskatt;Utdelning AAA 0.9 USD/aktie;1;;-1,49;SEK;;1;;US0000000002;
2024-03-07;Spar;Utdelning;AAA;1;0,9;9,5;SEK;;1;USD;US0000000002;
2024-03-05;Spar;Sälj;AAA;-1;11,25;118;SEK;0;10,5;USD;US0000000002;7
2024-03-04;Spar;Köp;AAA;2;10,5;-220,5;SEK;0;10,5;USD;US0000000002;
2024-03-01;Spar;Insättning;Direktinsättning;;;1000;SEK;;;;;`,
    fills: [
      ["2024-03-04", "US0000000002", 2, 10.5],
      ["2024-03-05", "US0000000002", -1, 11.25],
    ],
  },
  Coinbase: {
    text: `ID,Timestamp,Transaction Type,Asset,Quantity Transacted,Price Currency,Price at Transaction,Subtotal,Total (inclusive of fees and/or spread),Fees and/or Spread,Notes
c3,2024-03-06 16:57:02 UTC,Staking Income,ETH,0.001,USD,$3300.00,$3.30,$3.30,$0.00,
b2,2024-03-05 19:26:56 UTC,Send,ETH,-0.25,USD,$3200.00,-$800.00,-$800.00,$0.00,Sent 0.25 ETH
a1,2024-03-04 06:45:27 UTC,Buy,ETH,0.5,USD,$3100.50,$1550.25,$1553.24,$2.99,Bought 0.5 ETH for 1553.24 USD`,
    fills: [
      ["2024-03-04T06:45", "ETH", 0.5, 3100.5],
      ["2024-03-05T19:26", "ETH", -0.25, undefined],
      ["2024-03-06T16:57", "ETH", 0.001, undefined],
    ],
  },
  InvestEngine: {
    text: `Security / ISIN,Transaction Type,Quantity,Share Price,Total Trade Value,Trade Date/Time,Settlement Date,Broker
AAA Fund / ISIN IE0000000001,Buy,2.5,$10.50,$26.25,21/02/24 15:18:12,23/02/24,None
AAA Fund / ISIN IE0000000001,Sell,1.5,$11.00,$16.50,22/03/24 14:13:11,26/03/24,None`,
    fills: [
      ["2024-02-21T15:18", "IE0000000001", 2.5, 10.5],
      ["2024-03-22T14:13", "IE0000000001", -1.5, 11],
    ],
  },
  "Interactive Brokers' statement": {
    text: `Statement,Header,Field Name,Field Value
Statement,Data,Title,Activity Statement
Open Positions,Header,DataDiscriminator,Asset Category,Currency,Symbol,Quantity,Mult,Cost Price,Close Price
Open Positions,Data,Summary,Stocks,USD,AAA,6,1,10,11
Trades,Header,DataDiscriminator,Asset Category,Currency,Symbol,Date/Time,Exchange,Quantity,T. Price,C. Price,Proceeds,Comm/Fee,Code
Trades,Data,Order,Stocks,USD,AAA,"2024-03-04, 10:00:00",-,10,10.5,10.6,-105,-1,O
Trades,Data,Order,Stocks,USD,AAA,"2024-03-05, 11:00:00",-,-4,11.25,11,45,-1,C;P
Trades,Data,Trade,Stocks,USD,AAA,"2024-03-05, 11:00:00",NYSE,-3,11,11,33,-1,C;P
Trades,Data,Trade,Stocks,USD,AAA,"2024-03-05, 11:01:00",NYSE,-1,12,11,12,0,C;P
Trades,Data,ClosedLot,Stocks,USD,AAA,2024-03-04,,4,10.5,,,,ST
Trades,SubTotal,,Stocks,USD,AAA,,,6,,,-60,-2,
Trades,Total,,Stocks,USD,,,,,,,-60,-2,
Trades,Header,DataDiscriminator,Asset Category,Currency,Symbol,Date/Time,Exchange,Quantity,T. Price,,Proceeds,Comm in USD,Code
Trades,Data,Order,Forex,USD,EUR.USD,"2024-03-01, 09:00:00",-,"-1,000",1.08,,1080,-2,
Dividends,Header,Currency,Date,Description,Amount
Dividends,Data,USD,2024-03-15,AAA Cash Dividend,2.5`,
    fills: [
      ["2024-03-04T10:00", "AAA", 10, 10.5],
      ["2024-03-05T11:00", "AAA", -3, 11],
      ["2024-03-05T11:01", "AAA", -1, 12],
    ],
  },
};
