# An intraday equity desk on SIMULATED prices of invented stocks. `tailwatch demo --simulated` runs this file.
version: 2
bar: 5m
session: XNYS

models:
  main: { method: blend, window: 1560 }
  riskmetrics: { method: riskmetrics }
confidence: [0.99, 0.975]
horizons: [1, 30m, close]

portfolios:
  simulated-tech: { parent: simulated-firm, positions: { SIM-CHIPS: 20000, SIM-CLOUD: 8000, SIM-INDEX: -3000 } }
  simulated-value: { parent: simulated-firm, positions: { SIM-BANK: 30000, SIM-OIL: 15000, SIM-FOOD: 30000 } }
  simulated-firm: {}

stress:
  market-falls: { shocks: { SIM-INDEX: -0.1 }, propagate: true }

limits:
  - { id: tech-var, portfolio: simulated-tech, measure: var, horizon: close, max: 190000, warnAt: 0.8 }
  - { id: firm-var, portfolio: simulated-firm, measure: var, horizon: close, max: 330000, warnAt: 0.8 }
  - { id: firm-loss, portfolio: simulated-firm, measure: dayLoss, max: 90000, warnAt: 0.8 }
