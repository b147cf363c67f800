# A cluster's config, for the manifests beside it and for the compose profile. Put your own desk in its place.
version: 2
bar: 1d
currency: EUR
history: /opt/tailwatch/examples/ecb-2010-2014.csv

cluster: { name: tailwatch, shards: 6 }
sources:
  - { type: kafka, brokers: ["kafka:9092"], topic: ticks }

instruments: { CHF: { inverted: true }, GBP: { inverted: true }, USD: { inverted: true } }

portfolios:
  funding: { parent: firm, positions: { CHF: -6000000 } }
  majors: { parent: firm, positions: { USD: 5000000, GBP: 2000000 } }
  firm: {}

limits:
  - { id: firm-var, portfolio: firm, measure: var, max: 250000, warnAt: 0.8 }

server:
  host: 0.0.0.0
  tokens:
    - { name: prometheus, token: "${TAILWATCH_READ_TOKEN}", roles: read }
