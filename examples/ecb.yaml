# A euro-based currency desk on the ECB's daily reference rates. `tailwatch demo` runs this file.
version: 2
bar: 1d
currency: EUR
history: ecb-2010-2014.csv

sources:
  # tailwatch feed examples/ecb-2015-2020.csv --to ws://127.0.0.1:9000 --speed 86400
  - { type: websocket, url: "ws://127.0.0.1:9000" }

# The ECB quotes units per euro, so the price of one unit is the inverse.
instruments:
  CAD: { inverted: true }
  CHF: { inverted: true }
  GBP: { inverted: true }
  JPY: { inverted: true }
  SEK: { inverted: true }
  USD: { inverted: true }

models:
  main: { method: blend, window: 1000 }
  riskmetrics: { method: riskmetrics }
confidence: [0.99, 0.975]

portfolios:
  carry: { parent: firm, positions: { CHF: -6000000, JPY: -300000000, CAD: 4000000, SEK: 20000000 } }
  majors: { parent: firm, positions: { USD: 5000000, GBP: 2000000 } }
  firm: {}

stress:
  dollar-falls: { shocks: { USD: -0.05 }, propagate: true }

limits:
  - { id: carry-var, portfolio: carry, measure: var, max: 150000, warnAt: 0.8 }
  - { id: majors-var, portfolio: majors, measure: var, max: 220000, warnAt: 0.8 }
  - { id: firm-es, portfolio: firm, measure: es, confidence: 0.975, max: 350000, warnAt: 0.8 }
