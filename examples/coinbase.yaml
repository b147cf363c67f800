# A small crypto book on Coinbase's public feed, which needs no account: tailwatch run examples/coinbase.yaml
version: 2

bar: 10s # no `session`, because this market never closes
lateness: 2s
currency: USD

sources:
  # Subscribes to every symbol held below. docs/feeds.md lists the other venues.
  - type: websocket
    venue: coinbase
    prices: trades # or quotes, for the middle of the best bid and ask

# With no `history`, the model is `warming` for 360 bars: one hour.
models:
  main: { method: blend, window: 360 }

confidence: [0.99]
horizons: [1, 5m]

portfolios:
  # Units, under Coinbase's own product names.
  crypto: { positions: { BTC-USD: 2, ETH-USD: -30 } }

limits:
  - { id: crypto-var, portfolio: crypto, measure: var, max: 250, warnAt: 0.8 }

server: { host: 127.0.0.1, port: 9464 }
