# The desk that docker-compose.yml runs: currencies on the ECB's daily reference rates, read from Kafka.
version: 2
bar: 1d
currency: EUR
history: ../examples/ecb-2010-2014.csv

sources:
  - { type: kafka, brokers: ["kafka:9092"], topic: ticks }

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

limits:
  - { id: carry-var, portfolio: carry, measure: var, max: 150000, warnAt: 0.8 }
  - { id: carry-loss, portfolio: carry, measure: dayLoss, max: 400000 }
  - { id: majors-var, portfolio: majors, measure: var, max: 220000, warnAt: 0.8 }
  - { id: firm-es, portfolio: firm, measure: es, confidence: 0.975, max: 350000, warnAt: 0.8 }

sinks:
  - { type: alertmanager, url: "http://alertmanager:9093" }

server:
  host: 0.0.0.0
  tokens:
    - { name: prometheus, token: "${TAILWATCH_READ_TOKEN}", roles: read }

state: /var/lib/tailwatch
