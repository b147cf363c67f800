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
])("%s", async (_, contents, expected) => expect(await read(contents)).toEqual(expected));
