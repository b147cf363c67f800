# An intraday desk on SIMULATED prices of invented stocks, options and bonds. `tailwatch demo --simulated` runs this file.
version: 2
bar: 5m
session: XNYS

models:
  main: { method: blend, window: 1560 }
  riskmetrics: { method: riskmetrics, options: delta }
confidence: [0.99, 0.975]
horizons: [1, 30m, close]

curves:
  USD: { quotes: zero, tenors: { 2Y: SIM-2Y, 10Y: SIM-10Y } }

instruments:
  SIM-PUT:
    multiplier: 100
    option:
      {
        type: put,
        underlying: SIM-INDEX,
        strike: 480,
        expiry: "2026-06-18",
        volatility: { symbol: SIM-VIX, unit: percent },
      }
  SIM-2030: { bond: { curve: USD, coupon: 0.04, issue: "2024-02-15", maturity: "2030-02-15" } }
  SIM-2034: { bond: { curve: USD, coupon: 0.045, issue: "2024-11-15", maturity: "2034-11-15" } }

portfolios:
  simulated-tech: { parent: simulated-firm, positions: { SIM-CHIPS: 20000, SIM-CLOUD: 8000, SIM-INDEX: -3000 } }
  simulated-value: { parent: simulated-firm, positions: { SIM-BANK: 30000, SIM-OIL: 15000, SIM-FOOD: 30000 } }
  simulated-firm: {}
  simulated-options: { positions: { SIM-PUT: -50, SIM-INDEX: -1800 } }
  simulated-bonds: { positions: { SIM-2030: 5000000, SIM-2034: 3000000 } }

stress:
  market-falls: { shocks: { SIM-INDEX: -0.1 }, propagate: true }

limits:
  - { id: tech-var, portfolio: simulated-tech, measure: var, horizon: close, max: 190000, warnAt: 0.8 }
  - { id: firm-var, portfolio: simulated-firm, measure: var, horizon: close, max: 330000, warnAt: 0.8 }
  - { id: firm-loss, portfolio: simulated-firm, measure: dayLoss, max: 90000, warnAt: 0.8 }
  - { id: options-vega, portfolio: simulated-options, measure: vega, max: 20000, warnAt: 0.8 }
  - { id: bonds-dv01, portfolio: simulated-bonds, measure: dv01, max: 7500, warnAt: 0.8 }
