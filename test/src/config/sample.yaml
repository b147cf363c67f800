version: 1
bar: 5m # 1s to 1d
lateness: 2s
currency: USD
session: # leave out for a market that never closes
  timezone: America/New_York
  hours: "09:30-16:00"
  earlyCloses: { "2025-11-28": "13:00" }
  holidays: ["2025-12-25"]
history: history.csv # warm start; paths are relative to this file
sources:
  - { type: websocket, url: "ws://127.0.0.1:9000" }
  - { type: kafka, brokers: ["127.0.0.1:9092"], topic: ticks }
instruments: # optional: currency, multiplier, own session, option terms, splits
  QQQ: { currency: USD }
officialModel: main # the default; the other models are challengers
models:
  main: { method: fhs, window: 2340, refitEvery: 390 }
  simple: { method: riskmetrics }
confidence: [0.99, 0.975]
horizons: [1, 30m, close] # bars, a duration, or the rest of the trading day
portfolios:
  tech: { parent: firm, positions: { AAPL: 1200, QQQ: -400 } } # units; or `positions: book.csv`
  firm: {}
limits: # by default the official model, the first confidence and the first horizon
  - { id: tech-var, portfolio: tech, measure: var, max: 25000, warnAt: 0.8 }
sinks:
  - { type: file, path: events.jsonl }
server: { host: 127.0.0.1, port: 9464 }
state: state # a folder
