/**
 * What brokers call the rows of a history. A phrase matches the start of a cell, whatever the case, accents and
 * punctuation, and the longest wins. One that ends in $ must be the whole cell.
 */
export const TRADE_WORDS = {
  buy: `buy, bought, b$, bot$, long$, l$, purchase, purchased, bto, btc$, bc$, cover, short cover, close short, exit short, short exit, short close,
    entry long, long entry, subscription$, zeichnung, kauf, koop, aankoop, achat,
    compra, acquisto, kop, kjop, kupno, 买入, 証券買付, 買$`,
  sell: `sell, sold, s$, sld$, short$, ss$, sale, short sale, short sell, sshort, sto, stc, close long, exit long, long exit,
    long close, entry short, short entry, redemption, verkauf, verkoop,
    vente, venta, venda, vendita, salj, salg, sprzedaz, 卖出, 売$`,
  /** A purchase where the row has units. The income that pays for it often has a row of its own, with the same word. */
  reinvest: `reinvest, reinvestment, reinvested, dividend reinvestment, dividend reinvest, dividend reinvested,
    dividends reinvested, div reinvest, div reinvested, drip, rei$,
    savings plan, sparplan, wiederanlage`,
  cancelBuy: "buy ca$, buy cancel, buy cancelled, cancel buy, cancelled buy, bought cancel, bcxl, storno kauf",
  cancelSell: "sell ca$, sell cancel, sell cancelled, cancel sell, cancelled sell, sold cancel, scxl, storno verkauf",
  cancel: "cancel, cancelled, canceled, cancellation, trade cancel, cxl, bust, busted, storno, trade reversal",
  /** Money only. Any quantity is that of the holding which earned it. */
  income: `dividend, dividends, div, cdiv, cash dividend, qualified dividend, non qualified div, special dividend, interest,
    interests, credit interest, margin interest, coupon, capital gain, short term cap gain, long term cap gain,
    return of capital, cash in lieu, in lieu of, tax, taxes, withholding, foreign tax, nra tax, sweep, dividende,
    ausschuttung, zinsen, quellensteuer, steuer, utdelning, kallskatt, utlandsk kallskatt,
    transfer from revolut`,
  /** Money only, unless it is paid in units. */
  fee: "fee, fees, adr fee, adr mgmt fee, custody fee, custody fees, service fee, commission",
  /** Money, unless the row names a holding. */
  deposit: "deposit, contribution, contributions, receive$, staking, reward, rewards",
  withdrawal: "withdrawal, withdraw, send$",
  transferIn: `transfer in, transfer incoming, transferred in, transferred from, received from, receive securities, acati,
    shares in, stock plan activity, vest, einlieferung`,
  transferOut: `transfer out, transfer outgoing, transferred out, transferred to, delivered to, deliver securities, acato,
    shares out, auslieferung`,
  /** Units come or go, as the sign says. */
  transfer: `transfer, security transfer, internal transfer, journal, journaled, acat, acats, merger, stock merger,
    cash merger, mrgs, spin off, soff, name change, symbol change, sxch, conversion, reorganization, corporate action`,
  /** Fidelity calls the new shares of a split a distribution. */
  split: `split, stock split, forward split, reverse split, spl, spr, stock dividend, stock div, distribution,
    aktiensplit`,
  /** An option leaves the book. Any shares that are delivered have a row of their own. */
  close: `expired, expiration, expiry, option expiration, oexp, assigned, assignment, option assignment, oasgn, exercise,
    exercised, option exercise, exchange or exercise, oexcs`,
} as const;

/** These may come before a phrase, as in "You bought" and "Stop limit sell". */
export const LEADING_WORDS = "you market limit stop trailing recurring advanced trade open close stock stocks etf";

/** After a side, these make the row a cancel, as in "Buy - Reversal". */
export const CANCELLING_WORD = /^(?:cancel(?:l?ed|lation)?|revers(?:al|ed)|bust(?:ed)?|void(?:ed)?|cxl|storno)$/;

/** Orders that have ended or rest without a trade, unless the row says how much was filled. */
export const UNFILLED_STATUS =
  /^(?:cancell?ed|rejected|expired|failed|working|submitted|unfilled|storniert|abgelehnt|gestrichen)$/;
export const FILLED_STATUS = /^(?:filled|executed|completed?|done|ausgefuhrt)$/;
export const PARTLY_FILLED_STATUS = /^part(?:ial|ially|ly)?(?:fill|filled|executed)?$/;

/** Beside a side of long or short, these say that the position is being left. */
export const CLOSING_EFFECT = /^(?:to ?)?(?:close|closing|exit)$/i;

/** Interactive Brokers may list one trade as an order, as its executions, and as the lots that it closed. */
export const LEVELS = {
  execution: /^(?:execution|trade)$/,
  order: /^order$/,
  summary: /^(?:closedlots?|lot|washsales?|(?:symbol|asset)?summary|subtotal|total)$/,
} as const;

/** Sections of a statement whose rows move units. */
export const MOVEMENT_TITLE = /^(?:transfers|corporate actions|grant activity|TRFR|CORP)$/i;
