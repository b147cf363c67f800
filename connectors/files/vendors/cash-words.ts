const CURRENCIES = `USD EUR GBP JPY CHF CAD AUD NZD CNY CNH HKD SGD INR KRW TWD SEK NOK DKK PLN CZK HUF BRL MXN ZAR
  ILS TRY THB IDR MYR PHP AED SAR`;

export const CURRENCY_CODES: ReadonlySet<string> = new Set(CURRENCIES.split(/\s+/));

/** A label of cash has one of these words, and none but these, the next ones and currency codes. */
export const CASH_WORDS = `cash dollar dollars euro euros sterling pound pounds yen franc sweep collateral receivables
  payables liabilities bargeld barbestand kontostand liquiditat liquidites especes efectivo liquidita 现金 美元现金 港元现金`;

export const WORDS_BESIDE_CASH = `and other others net assets less investments investment equivalents equivalent balance
  balances fund funds ftx money market account vehicle settled unsettled available free held in margin offset us u s
  united states british japanese swiss canadian australian hong kong currency foreign component position`;

/** What a column of asset classes calls them. */
export const CASH_CLASS = /^(?:cash(?! and\/or)(?:\b.*)?|currency|foreign currency|geldmarkt|liquidität)$/i;
export const MONEY_MARKET_CLASS = /^money ?market|^mmf$|^stif$/i;

/** Names of money-market funds and bank sweeps. They count only at a price of 1. */
export const MONEY_FUND_NAME =
  /\b(?:money|mmkt|mmf|cash|csh|sweep|deposit|rasp|liquidity|liq|oblig\w*|reserves?|stif|gov(?:t|ernment)|tre?a?su?r?y)\b/i;
/** With a ticker of its own, a name must be plainer: Treasury Metals is a stock, and may cost 1. */
export const PLAIN_FUND_NAME = /\b(?:money (?:market|mkt)|mmkt|mmf|sweep|deposit|fund|fnd|inst(?:itutional)?)\b/i;
export const BOND_NAME = /\d%|\d\/\d|\b(?:notes?|nts?|bonds?|bills?|cd)\b/i;

/** American money-market funds end in XX, and Fidelity stars an account's core position. */
export const MONEY_FUND_TICKER = /^[A-Z]{3}XX$|\*\*$/;

export const PENDING = /^(?:pending|unsettled)(?: (?:activity|transactions?|trades?|cash|settlements?))?$/i;
