/**
 * Headings in brokers' and funds' files of positions, as `plainHeading` leaves them, beyond the general ones.
 * The earlier spelling wins.
 */
export const POSITION_HEADINGS = {
  ticker: `symbol symbols ticker tickers tickersymbol sym holdingticker stockticker securitysymbol securityticker
    issuerticker emittententicker tradingsymbol instrumentsymbol stocksymbol symbolcusip symbolisin symboolisin
    simboloisin tickerisin symbool 证券代码 股票代码 銘柄コード`,
  /** Stand in where a holding has no ticker. */
  identifier: `isin isincode codeisin cusip cusipnumber securitycusip sedol figi ric wkn valor securityidentifier
    identifier securityid financialinstrument bloombergticker bbgticker epic tidm conid`,
  /** An option's own symbol, where the symbol's column has its underlying. */
  contract: "optioncode optionsymbol occsymbol opra",
  description: `description securitydescription securityname investmentname holdingname stockname instrumentname name
    company companyname stock product security holding holdings bezeichnung produkt 股票名称 证券名称`,
  quantity: `sharesparvalue sharespar sharequantity sharesquantity quantityshares tradedatequantity currentquantity
    positionquantity positionqty totalquantity totalshares sharesowned sharesunits unitsshares numberofcontracts
    sharescontracts stucknominale stucknominal stucknom availunits availableunits stknominale antal antall quantita 持仓数量 持有数量 股票余额 证券数量 保有数量`,
  longQuantity: "longquantity longqty quantitylong qtylong long",
  shortQuantity: "shortquantity shortqty quantityshort qtyshort short",
  side: "positionside longshortindicator longshortflag longorshort",
  account: "clientaccountid accountno acct acctno acctnumber accountcode fundaccountnumber fundticker fund",
  assetClass: `assetclass assetcategory assettype securitytype sectype instrumenttype investmenttype holdingtype
    assetclassification classofshares producttype anlageklasse`,
  lotId: "lotid lot lotno lotnumber taxlot taxlotid",
  cashFlag: "moneymarketflag",
  /** Units only where the rows show it, by units times price being the value. DEGIRO's is "Amount". */
  doubtfulQuantity: "amount nominal nominale size balance bestand",
  price:
    "price shareprice lastprice marketprice markprice mark closeprice currentprice last closing slotkoers kurs 现价",
  value: `marketvalue mktval mktvalue currentvalue positionvalue totalvalue markvalue value curval marktwert kurswert kurswertineur wert
    waardeineur valueineur wertineur lokalewaarde localvalue 市值 amount balance`,
  currency: "currency localcurrency currencyprimary ccy marketcurrency marktwahrung",
  strike: "strike strikeprice",
  right: "putcall callput optiontype right type",
  expiry: "exp expiry expiration expirationdate expirydate",
} as const;
