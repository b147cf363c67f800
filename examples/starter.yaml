# Tailwatch. Only `bar` and `portfolios` are required, and `sources` for `tailwatch run`.
# Paths are relative to this file, and a dollar sign with a name in braces reads the environment.
version: 2

bar: 1m # from 1s to 1d
lateness: 2s # how long a bar waits for ticks that come out of order
currency: USD

# Trading hours: XNYS, FX, or your own. Leave this out for a market that never closes.
# session: XNYS

# Past prices. Without them a model is `warming` until it has seen `window` bars.
# With 250 bars more than that, the backtest has its traffic light from the start.
# history: history.csv

# Ticks look like {"symbol":"AAPL","price":211.04,"time":"2025-05-12T13:30:00.120Z"}.
sources:
  - { type: websocket, url: "ws://127.0.0.1:9000" }
  # - { type: kafka, brokers: ["127.0.0.1:9092"], topic: ticks }
# Limits follow the model named main. The others are challengers.
models:
  main: { method: blend, window: 1000 }
  # simple: { method: riskmetrics }

confidence: [0.99]
horizons: [1] # bars, a duration such as 30m, or close

portfolios:
  # Units, negative for a short. Or name a file: `positions: book.csv`.
  book: { positions: { AAPL: 1200, QQQ: -400 } }

limits:
  - { id: book-var, portfolio: book, measure: var, max: 25000, warnAt: 0.8 }

sinks:
  - { type: file, path: events.jsonl }

server: { host: 127.0.0.1, port: 9464 }

# A folder for filters, incidents and undelivered events. Without it a restart forgets them.
state: state
