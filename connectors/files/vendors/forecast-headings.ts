/** Other tools' headings, as `plainHeading` leaves them once any unit is taken off. */
export const FORECAST_HEADINGS = {
  pnl: /^(?:pnl|pl|pandl|profit|profit(?:and)?loss|(?:hypothetical|actual|daily)pn?l)$/,
  /** These count a loss as positive. */
  loss: /^(?:reali[sz]ed|actual|daily|portfolio|observed|hypothetical)?(?:loss(?:es)?|verluste?|pertes?|per(?:did|dit|d)[ae]s?)$|^neg(?:ative)?(?:log)?ret(?:urn)?s?$/,
  /** These are taken to count a loss as negative. */
  result:
    /^(?:reali[sz]ed|actual|daily|portfolio|observed|clean|dirty|hypo)?(?:(?:log)?ret(?:urn)?s?|pn?l|gain(?:loss)?|rendite|retorno|rendement)$|^r$/,
  /** These do not say which. R's rugarch writes returns under the first. */
  outcome: /^(?:reali[sz]ed|actual|observed)$/,
  pit: /^pit$/,
  volatility: /^(?:volatility|sigma)$/,
  /** The other tool's own verdict on each row. */
  violation: /^(?:is|var)?(?:hits?|breach(?:e[sd])?|violations?|exceed(?:ance|ed)?s?|exceptions?|exced)$/,
  /** In a file with a row for each level. */
  level: /^(?:confidence(?:level)?|level|alpha|varlevel)$/,
} as const;

/** The word for a measure within a heading such as "hs_VaR_99". rugarch heads its VaR "alpha(1%)". */
export const MEASURE_WORDS = {
  var: /(?<![a-z])(?:var|value ?at ?risk|alpha(?=[ (]*\d))(?![a-z])/,
  es: /(?<![a-z])(?:es|[ct]var|etl|expected ?shortfall)(?![a-z])/,
} as const;

/** Beside the word for a measure, these make the column something else. */
export const NOT_A_FORECAST = /hit|breach|viol|exce|limit|ratio|flag|pvalue|count|diff|change/;
