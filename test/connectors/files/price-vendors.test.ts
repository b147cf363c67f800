import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { read } from "./samples.js";

const encoded = (rows, codePage) => iconv.encode(rows.join("\r\n"), codePage);

// The headings are the vendors' own, and the rows are made up.
test.each([
  [
    "NSE's bhavcopy before 2024",
    [
      "SYMBOL,SERIES,OPEN,HIGH,LOW,CLOSE,LAST,PREVCLOSE,TOTTRDQTY,TOTTRDVAL,TIMESTAMP,TOTALTRADES,ISIN,",
      "ABC,EQ,100,110,95,105,104,99,1000,105000,02-JAN-2019,50,INE000A01011,",
      "ABC,N1,990,999,990,995,994,990,10,9950,02-JAN-2019,5,INE000A07012,",
      "DEF,BE,50,52,49,51,51.5,50,200,10200,02-JAN-2019,10,INE000B01011,",
    ],
    ["2019-01-02 ABC 105", "2019-01-02 ABC-N1 995", "2019-01-02 DEF 51"],
  ],
  [
    "BSE's bhavcopy",
    [
      "SC_CODE,SC_NAME,SC_GROUP,SC_TYPE,OPEN,HIGH,LOW,CLOSE,LAST,PREVCLOSE,NO_TRADES,NO_OF_SHRS,NET_TURNOV,TDCLOINDI,ISIN_CODE,TRADING_DATE",
      "500001,ABC LTD,A,Q,17,18,16,17.5,17.4,17,120,500,8650,,INE000A01011,12-Sep-23",
      "500002,DEF LTD,B,Q,27,28,26,27.5,27.4,27,120,500,8650,,INE000B01011,12-Sep-23",
    ],
    ["2023-09-12 500001 17.5", "2023-09-12 500002 27.5"],
  ],
  [
    "NetEase's history in GBK",
    encoded(
      [
        "日期,股票代码,名称,收盘价,最高价,最低价,开盘价,前收盘,涨跌额,换手率,成交量,成交金额",
        "2019-07-24,'600001,某某银行,11.6,11.7,11.4,11.5,11.5,0.1,0.06,17927,206511.0",
        "2019-07-23,'600001,某某银行,11.5,11.6,11.4,11.4,11.4,0.1,0.06,17927,206511.0",
      ],
      "gbk",
    ),
    ["2019-07-23 XYZ 11.5", "2019-07-24 XYZ 11.6"],
  ],
  [
    "the Taiwan exchange's month in Big5",
    encoded(
      [
        '"106年09月 2002 某某 各日成交資訊"',
        '"日期","成交股數","成交金額","開盤價","最高價","最低價","收盤價","漲跌價差","成交筆數",',
        '"106/09/01","13,000,138","343,000,883","25.15","25.25","25.10","25.20","-0.15","4,757",',
        '"106/09/04","8,000,226","243,000,883","25.15","25.35","25.10","25.30","+0.10","3,757",',
        '"說明:"',
      ],
      "big5",
    ),
    ["2017-09-01 XYZ 25.2", "2017-09-04 XYZ 25.3"],
  ],
  [
    "Databento's bars of two instruments, without symbols",
    [
      "ts_event,rtype,publisher_id,instrument_id,open,high,low,close,volume",
      "2025-09-02T14:00:00.000000000Z,33,2,38,231.1,231.5,231.0,231.4,21",
      "2025-09-02T14:00:00.000000000Z,33,2,39,31.1,31.5,31.0,31.4,21",
    ],
    ["2025-09-02T14:00:00.000Z 38 231.4", "2025-09-02T14:00:00.000Z 39 31.4"],
  ],
  [
    "Polygon's quotes",
    [
      "ticker,ask_exchange,ask_price,ask_size,bid_exchange,bid_price,bid_size,conditions,indicators,participant_timestamp,sequence_number,sip_timestamp,tape,trf_timestamp",
      'A,19,101.0,1,19,100.0,2,"1,81",,1701702000000000000,324,1701702000001000000,1,0',
    ],
    ["2023-12-04T15:00:00.001Z A 100.5"],
  ],
  [
    "Refinitiv's time and sales",
    [
      "#RIC,Domain,Date-Time,GMT Offset,Type,Price,Volume,Bid Price,Bid Size,Ask Price,Ask Size",
      "A.CO,Market Price,2024-05-17T08:45:00.000000000Z,+2,Quote,,,890,910,891,780",
      "A.CO,Market Price,2024-05-17T08:45:01.000000000Z,+2,Trade,891,5,,,,",
      "A.CO,Market Price,2024-05-17T08:45:02.000000000Z,+2,Quote,,,,,892,100",
    ],
    ["2024-05-17T08:45:00.000Z A.CO 890.5", "2024-05-17T08:45:01.000Z A.CO 891", "2024-05-17T08:45:02.000Z A.CO 891"],
  ],
  [
    "Compustat's daily prices",
    [
      "gvkey,iid,datadate,tic,cshtrd,prccd,curcdd,exchg",
      "001001,01,20240105,AA,100,10.5,USD,11",
      "001002,01,20240105,BB,7,20.5,USD,11",
    ],
    ["2024-01-05 AA 10.5", "2024-01-05 BB 20.5"],
  ],
  [
    "Tardis' quotes",
    [
      "exchange,symbol,timestamp,local_timestamp,ask_amount,ask_price,bid_price,bid_amount",
      "kraken,XBT/USD,1701702000000000,1701702000000500,2,101,100,3",
      "kraken,XBT/USD,1701702001000000,1701702001000500,2,102,,",
    ],
    ["2023-12-04T15:00:00.000Z XBT/USD 100.5", "2023-12-04T15:00:01.000Z XBT/USD 101"],
  ],
  [
    "MetaTrader's ticks from Python",
    ["time,bid,ask,last,volume,time_msc,flags,volume_real", "1701702000,1.25,1.75,0.0,0,1701702000120,6,0.0"],
    ["2023-12-04T15:00:00.000Z XYZ 1.5"],
  ],
  [
    "Binance's book ticker",
    [
      "update_id,best_bid_price,best_bid_qty,best_ask_price,best_ask_qty,transaction_time,event_time",
      "3100000000001,100.0,5.0,101.0,3.0,1701702000000,1701702000001",
    ],
    ["2023-12-04T15:00:00.001Z XYZ 100.5"],
  ],
  [
    "TAQ's quotes",
    [
      "DATE,TIME_M,EX,BID,BIDSIZ,ASK,ASKSIZ,QU_COND,QU_SEQNUM,NATBBO_IND,QU_CANCEL,QU_SOURCE,SYM_ROOT,SYM_SUFFIX",
      "2025-02-11,9:30:00.050000000,K,57,1,58,2,R,745,G,,C,A,",
      "2025-02-11,9:30:01.050000000,N,470,1,471,2,R,746,G,,C,BRK,B",
    ],
    ["2025-02-11T14:30:00.050Z A 57.5", "2025-02-11T14:30:01.050Z BRK.B 470.5"],
    { timezone: "America/New_York" },
  ],
  [
    "NSE's history of one share",
    [
      "Date ,series ,OPEN ,HIGH ,LOW ,PREV. CLOSE ,ltp ,close ,vwap ,52W H ,52W L ,VOLUME ,VALUE ,No of trades ",
      '17-Oct-2022,EQ,215.00,218.50,213.85,215.90,218.10,217.95,216.50,298.05,190.00,"94,20,098",0,690',
    ],
    ["2022-10-17 XYZ 217.95"],
  ],
])("%s", async (_, contents, expected, format = {}) => expect(await read(contents, format)).toEqual(expected));
