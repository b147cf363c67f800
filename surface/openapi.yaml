openapi: 3.1.0
paths:
  /:
    get:
      operationId: getConsole
      summary: The desk console
      security:
        []
      parameters:
        []
      responses:
        "200":
          description: The desk console
          content:
            text/html:
              schema:
                type: string
        default:
          $ref: "#/components/responses/Failure"
  /console.js:
    get:
      operationId: getConsoleScript
      summary: A part of the console
      security:
        []
      parameters:
        []
      responses:
        "200":
          description: A part of the console
          content:
            text/javascript:
              schema:
                type: string
        default:
          $ref: "#/components/responses/Failure"
  /console.css:
    get:
      operationId: getConsoleStyle
      summary: A part of the console
      security:
        []
      parameters:
        []
      responses:
        "200":
          description: A part of the console
          content:
            text/css:
              schema:
                type: string
        default:
          $ref: "#/components/responses/Failure"
  /healthz:
    get:
      operationId: getHealth
      summary: Whether the process is alive
      security:
        []
      parameters:
        []
      responses:
        "200":
          description: Whether the process is alive
          content:
            application/json:
              schema:
                type: object
                properties:
                  status:
                    type: string
                required:
                  - status
        default:
          $ref: "#/components/responses/Failure"
  /readyz:
    get:
      operationId: getReadiness
      summary: Whether the monitor runs with every source connected and none behind. Only a caller who may read is shown why not
      security:
        []
      parameters:
        []
      responses:
        "200":
          description: Whether the monitor runs with every source connected and none behind. Only a caller who may read is shown why not
          content:
            application/json:
              schema:
                type: object
                properties:
                  ready:
                    type: boolean
                  progress:
                    description: How far start-up has come, until it is over
                    type: string
                  reason:
                    type: string
                  sources:
                    type: object
                    propertyNames:
                      type: string
                    additionalProperties:
                      type: string
                      enum:
                        - connecting
                        - connected
                        - down
                required:
                  - ready
        "503":
          description: Whether the monitor runs with every source connected and none behind. Only a caller who may read is shown why not
          content:
            application/json:
              schema:
                type: object
                properties:
                  ready:
                    type: boolean
                  progress:
                    description: How far start-up has come, until it is over
                    type: string
                  reason:
                    type: string
                  sources:
                    type: object
                    propertyNames:
                      type: string
                    additionalProperties:
                      type: string
                      enum:
                        - connecting
                        - connected
                        - down
                required:
                  - ready
        default:
          $ref: "#/components/responses/Failure"
  /metrics:
    get:
      operationId: getMetrics
      summary: Prometheus metrics
      security:
        - token:
            - read
      parameters:
        []
      responses:
        "200":
          description: Prometheus metrics
          content:
            text/plain:
              schema:
                type: string
        default:
          $ref: "#/components/responses/Failure"
  /api/v1/me:
    get:
      operationId: getCaller
      summary: "The token's name and roles. With no tokens set: no name, and every role"
      security:
        - token:
            - read
      parameters:
        []
      responses:
        "200":
          description: "The token's name and roles. With no tokens set: no name, and every role"
          content:
            application/json:
              schema:
                type: object
                properties:
                  name:
                    type: string
                  roles:
                    type: array
                    items:
                      type: string
                      enum:
                        - read
                        - trade
                        - approve
                  portfolios:
                    description: It has only these books and those below them
                    type: array
                    items:
                      type: string
                required:
                  - roles
        default:
          $ref: "#/components/responses/Failure"
  /api/v1/openapi.json:
    get:
      operationId: getOpenApi
      summary: This document
      security:
        - token:
            - read
      parameters:
        []
      responses:
        "200":
          description: This document
          content:
            application/json:
              schema:
                type: object
                properties:
                  {}
                additionalProperties:
                  {}
        default:
          $ref: "#/components/responses/Failure"
  /api/v1/risk:
    get:
      operationId: getRisk
      summary: The latest figures
      security:
        - token:
            - read
      parameters:
        - name: portfolio
          in: query
          required: false
          schema:
            type: string
            minLength: 1
        - name: model
          in: query
          required: false
          schema:
            type: string
            minLength: 1
        - name: confidence
          in: query
          required: false
          schema:
            type: number
        - name: horizon
          in: query
          required: false
          schema:
            type: string
            minLength: 1
      responses:
        "200":
          description: The latest figures
          content:
            application/json:
              schema:
                type: object
                properties:
                  figures:
                    type: array
                    items:
                      type: object
                      properties:
                        type:
                          type: string
                          const: risk
                        id:
                          type: string
                        time:
                          type: string
                          format: date-time
                        date:
                          type: string
                        portfolio:
                          type: string
                        model:
                          type: string
                        confidence:
                          type: number
                        horizon:
                          type: string
                        status:
                          type: string
                          enum:
                            - ok
                            - warming
                            - stale
                            - incomplete
                        reason:
                          type: string
                        value:
                          type: number
                        var:
                          type: number
                        es:
                          type: number
                        varLow:
                          type: number
                        varHigh:
                          type: number
                        esLow:
                          type: number
                        esHigh:
                          type: number
                        dayPnl:
                          type: number
                        diversification:
                          type: number
                        notes:
                          readOnly: true
                          type: array
                          items:
                            type: string
                        correction:
                          type: number
                        provisional:
                          type: boolean
                          const: true
                      required:
                        - type
                        - id
                        - time
                        - date
                        - portfolio
                        - model
                        - confidence
                        - horizon
                        - status
                required:
                  - figures
        default:
          $ref: "#/components/responses/Failure"
  /api/v1/contributions:
    get:
      operationId: getContributions
      summary: A portfolio's risk by position and by child
      security:
        - token:
            - read
      parameters:
        - name: portfolio
          in: query
          required: true
          schema:
            type: string
            minLength: 1
        - name: model
          in: query
          required: false
          schema:
            type: string
            minLength: 1
        - name: confidence
          in: query
          required: false
          schema:
            type: number
        - name: horizon
          in: query
          required: false
          schema:
            type: string
            minLength: 1
        - name: by
          in: query
          required: false
          schema:
            description: factor adds the split by kind of factor
            type: string
            enum:
              - position
              - factor
        - name: top
          in: query
          required: false
          schema:
            description: Lists only so many positions, the largest by VaR. Each costs two valuations of the book
            type: integer
            minimum: 0
            maximum: 9007199254740991
      responses:
        "200":
          description: A portfolio's risk by position and by child
          content:
            application/json:
              schema:
                type: object
                properties:
                  volatility:
                    type: number
                  var:
                    type: number
                  es:
                    type: number
                  portfolio:
                    type: string
                  model:
                    type: string
                  confidence:
                    type: number
                  horizon:
                    type: string
                  varLow:
                    type: number
                  varHigh:
                    type: number
                  esLow:
                    type: number
                  esHigh:
                    type: number
                  status:
                    type: string
                    enum:
                      - ok
                      - warming
                      - stale
                      - incomplete
                  reason:
                    type: string
                  provisional:
                    type: boolean
                  notes:
                    readOnly: true
                    type: array
                    items:
                      type: string
                  value:
                    type: number
                  gross:
                    type: number
                  net:
                    type: number
                  contributions:
                    type: array
                    items:
                      type: object
                      properties:
                        volatility:
                          type: number
                        var:
                          type: number
                        es:
                          type: number
                        share:
                          type: object
                          properties:
                            volatility:
                              type: number
                            var:
                              type: number
                            es:
                              type: number
                        symbol:
                          type: string
                        quantity:
                          type: number
                        marginal:
                          type: object
                          properties:
                            volatility:
                              type: number
                            var:
                              type: number
                            es:
                              type: number
                          required:
                            - volatility
                            - var
                            - es
                        incrementalVar:
                          type: number
                        bestHedge:
                          type: object
                          properties:
                            quantity:
                              type: number
                            var:
                              type: number
                          required:
                            - quantity
                            - var
                      required:
                        - volatility
                        - var
                        - es
                        - share
                        - symbol
                        - quantity
                        - marginal
                        - incrementalVar
                        - bestHedge
                  children:
                    type: array
                    items:
                      type: object
                      properties:
                        volatility:
                          type: number
                        var:
                          type: number
                        es:
                          type: number
                        share:
                          type: object
                          properties:
                            volatility:
                              type: number
                            var:
                              type: number
                            es:
                              type: number
                        portfolio:
                          type: string
                      required:
                        - volatility
                        - var
                        - es
                        - share
                        - portfolio
                  factors:
                    type: array
                    items:
                      type: object
                      properties:
                        volatility:
                          type: number
                        var:
                          type: number
                        es:
                          type: number
                        share:
                          type: object
                          properties:
                            volatility:
                              type: number
                            var:
                              type: number
                            es:
                              type: number
                        kind:
                          type: string
                          enum:
                            - price
                            - volatility
                            - rate
                            - spread
                            - currency
                            - time
                            - other
                      required:
                        - volatility
                        - var
                        - es
                        - share
                        - kind
                required:
                  - portfolio
                  - model
                  - confidence
                  - horizon
                  - status
                  - provisional
                  - contributions
                  - children
        default:
          $ref: "#/components/responses/Failure"
  /api/v1/stress:
    get:
      operationId: getStress
      summary: A portfolio's profit in each named scenario and in its worst past bars
      security:
        - token:
            - read
      parameters:
        - name: portfolio
          in: query
          required: true
          schema:
            type: string
            minLength: 1
      responses:
        "200":
          description: A portfolio's profit in each named scenario and in its worst past bars
          content:
            application/json:
              schema:
                type: object
                properties:
                  portfolio:
                    type: string
                  status:
                    type: string
                    enum:
                      - ok
                      - warming
                      - stale
                      - incomplete
                  reason:
                    type: string
                  scenarios:
                    type: array
                    items:
                      type: object
                      properties:
                        name:
                          type: string
                        pnl:
                          type: number
                        omission:
                          description: What it should move and cannot
                          type: string
                      required:
                        - name
                  worstBars:
                    type: array
                    items:
                      type: object
                      properties:
                        time:
                          type: string
                          format: date-time
                        pnl:
                          type: number
                      required:
                        - time
                        - pnl
                required:
                  - portfolio
                  - status
                  - scenarios
                  - worstBars
        default:
          $ref: "#/components/responses/Failure"
  /api/v1/portfolios:
    get:
      operationId: getPortfolios
      summary: The hierarchy with its current positions, and the monitor's settings
      security:
        - token:
            - read
      parameters:
        []
      responses:
        "200":
          description: The hierarchy with its current positions, and the monitor's settings
          content:
            application/json:
              schema:
                type: object
                properties:
                  currency:
                    type: string
                  bar:
                    type: string
                  timezone:
                    type: string
                    description: Of the session
                  officialModel:
                    type: string
                  models:
                    type: array
                    items:
                      type: object
                      properties:
                        name:
                          type: string
                        method:
                          type: string
                        window:
                          type: integer
                          minimum: -9007199254740991
                          maximum: 9007199254740991
                      required:
                        - name
                        - method
                        - window
                  confidences:
                    type: array
                    items:
                      type: number
                  horizons:
                    type: array
                    items:
                      type: string
                  portfolios:
                    type: array
                    items:
                      type: object
                      properties:
                        name:
                          type: string
                        parent:
                          type: string
                        children:
                          type: array
                          items:
                            type: string
                        kind:
                          type: string
                          enum:
                            - units
                            - weights
                            - min-variance
                            - min-var
                          description: Only a portfolio of units takes fills
                        provisional:
                          type: boolean
                        value:
                          type: number
                        gross:
                          type: number
                        net:
                          type: number
                        positions:
                          type: array
                          items:
                            type: object
                            properties:
                              symbol:
                                type: string
                              quantity:
                                type: number
                              value:
                                type: number
                            required:
                              - symbol
                              - quantity
                          description: Its own and those of all portfolios below it, with pending fills
                      required:
                        - name
                        - children
                        - kind
                        - provisional
                        - positions
                required:
                  - currency
                  - bar
                  - timezone
                  - officialModel
                  - models
                  - confidences
                  - horizons
                  - portfolios
        default:
          $ref: "#/components/responses/Failure"
  /api/v1/positions:
    get:
      operationId: getPositions
      summary: A portfolio's positions with their prices, values, profits and sensitivities, and its totals
      security:
        - token:
            - read
      parameters:
        - name: portfolio
          in: query
          required: true
          schema:
            type: string
            minLength: 1
      responses:
        "200":
          description: A portfolio's positions with their prices, values, profits and sensitivities, and its totals
          content:
            application/json:
              schema:
                type: object
                properties:
                  portfolio:
                    type: string
                  time:
                    description: The end of the bar whose prices it is at
                    type: string
                    format: date-time
                  status:
                    type: string
                    enum:
                      - ok
                      - warming
                      - stale
                      - incomplete
                  reason:
                    type: string
                  provisional:
                    type: boolean
                    description: It counts pending fills, which dayPnl leaves to their bar
                  notes:
                    readOnly: true
                    type: array
                    items:
                      type: string
                  currency:
                    type: string
                  units:
                    type: object
                    propertyNames:
                      type: string
                      enum:
                        - delta
                        - gamma
                        - vega
                        - theta
                        - dv01
                        - keyRateDv01
                        - spreadDv01
                    additionalProperties:
                      type: string
                    required:
                      - delta
                      - gamma
                      - vega
                      - theta
                      - dv01
                      - keyRateDv01
                      - spreadDv01
                    description: Words to follow an amount of the currency
                  value:
                    type: number
                  gross:
                    type: number
                  net:
                    type: number
                  dayPnl:
                    type: number
                  sensitivities:
                    type: object
                    properties:
                      delta:
                        description: In the books' currency, of exposure to the underlying
                        type: number
                      gamma:
                        description: In the books' currency, of delta for a rise of 1%
                        type: number
                      vega:
                        description: In the books' currency, for a rise of one volatility point
                        type: number
                      theta:
                        description: In the books' currency, for one calendar day, with coupons as income
                        type: number
                      dv01:
                        description: In the books' currency, for a fall of 1bp in every quote of every curve
                        type: number
                      keyRateDv01:
                        description: In the books' currency, for a fall of 1bp at one tenor, by curve and then by tenor
                        type: object
                        propertyNames:
                          type: string
                        additionalProperties:
                          type: object
                          propertyNames:
                            type: string
                          additionalProperties:
                            type: number
                      spreadDv01:
                        description: In the books' currency, for a fall of 1bp in spreads
                        type: number
                  underlyings:
                    type: array
                    items:
                      type: object
                      properties:
                        delta:
                          description: In the books' currency, of exposure to the underlying
                          type: number
                        gamma:
                          description: In the books' currency, of delta for a rise of 1%
                          type: number
                        vega:
                          description: In the books' currency, for a rise of one volatility point
                          type: number
                        underlying:
                          type: string
                        deltaUnits:
                          description: The quantity of the underlying, as it is traded, that has the same delta
                          type: number
                      required:
                        - underlying
                  positions:
                    type: array
                    items:
                      type: object
                      properties:
                        symbol:
                          type: string
                        underlying:
                          type: string
                        quantity:
                          type: number
                          description: Zero for one that was closed today
                        status:
                          type: string
                          enum:
                            - ok
                            - warming
                            - stale
                            - incomplete
                        reason:
                          type: string
                        expired:
                          type: boolean
                          const: true
                        price:
                          description: Of one unit, in its own currency and before its multiplier
                          type: number
                        value:
                          type: number
                        dayPnl:
                          type: number
                        sensitivities:
                          type: object
                          properties:
                            delta:
                              description: In the books' currency, of exposure to the underlying
                              type: number
                            gamma:
                              description: In the books' currency, of delta for a rise of 1%
                              type: number
                            vega:
                              description: In the books' currency, for a rise of one volatility point
                              type: number
                            theta:
                              description: In the books' currency, for one calendar day, with coupons as income
                              type: number
                            dv01:
                              description: In the books' currency, for a fall of 1bp in every quote of every curve
                              type: number
                            keyRateDv01:
                              description: In the books' currency, for a fall of 1bp at one tenor, by curve and then by tenor
                              type: object
                              propertyNames:
                                type: string
                              additionalProperties:
                                type: object
                                propertyNames:
                                  type: string
                                additionalProperties:
                                  type: number
                            spreadDv01:
                              description: In the books' currency, for a fall of 1bp in spreads
                              type: number
                            deltaUnits:
                              description: The quantity of the underlying, as it is traded, that has the same delta
                              type: number
                      required:
                        - symbol
                        - underlying
                        - quantity
                        - status
                        - sensitivities
                required:
                  - portfolio
                  - status
                  - provisional
                  - currency
                  - units
                  - sensitivities
                  - underlyings
                  - positions
        default:
          $ref: "#/components/responses/Failure"
  /api/v1/backtests:
    get:
      operationId: getBacktests
      summary: The running backtest of each series, and the ranking of the models
      security:
        - token:
            - read
      parameters:
        - name: portfolio
          in: query
          required: false
          schema:
            type: string
            minLength: 1
        - name: model
          in: query
          required: false
          schema:
            type: string
            minLength: 1
        - name: confidence
          in: query
          required: false
          schema:
            type: number
        - name: horizon
          in: query
          required: false
          schema:
            type: string
            minLength: 1
        - name: simulate
          in: query
          required: false
          schema:
            type: string
            enum:
              - "true"
              - "false"
      responses:
        "200":
          description: The running backtest of each series, and the ranking of the models
          content:
            application/json:
              schema:
                type: object
                properties:
                  backtests:
                    type: array
                    items:
                      type: object
                      properties:
                        portfolio:
                          type: string
                        model:
                          type: string
                        confidence:
                          type: number
                        horizon:
                          type: string
                        observations:
                          type: integer
                          minimum: -9007199254740991
                          maximum: 9007199254740991
                        violations:
                          type: integer
                          minimum: -9007199254740991
                          maximum: 9007199254740991
                        expectedViolations:
                          type: number
                        scores:
                          type: object
                          properties:
                            tick:
                              type: number
                            lopez:
                              type: number
                            opportunityCost:
                              type: number
                            fz0:
                              type: number
                        esErrors:
                          type: object
                          properties:
                            me:
                              type: number
                            mae:
                              type: number
                            mape:
                              type: number
                            v1:
                              type: number
                            v2:
                              type: number
                            v:
                              type: number
                            note:
                              type: string
                        tests:
                          type: object
                          propertyNames:
                            type: string
                            enum:
                              - kupiec
                              - independence
                              - conditionalCoverage
                              - dynamicQuantile
                              - duration
                              - pearson
                              - timeOfDay
                              - berkowitz
                              - berkowitzTail
                              - acerbiSzekelyZ1
                              - acerbiSzekelyZ2
                              - mcNeilFrey
                              - duEscanciano
                              - duEscancianoIndependence
                          additionalProperties:
                            type: object
                            properties:
                              result:
                                type: string
                                enum:
                                  - rejected
                                  - not rejected
                                  - not testable
                                  - not computed
                              verdict:
                                type: string
                              statistic:
                                type: number
                              pValue:
                                type: number
                              degreesOfFreedom:
                                type: number
                            required:
                              - result
                              - verdict
                          required:
                            - kupiec
                            - independence
                            - conditionalCoverage
                            - dynamicQuantile
                            - duration
                            - pearson
                            - timeOfDay
                            - berkowitz
                            - berkowitzTail
                            - acerbiSzekelyZ1
                            - acerbiSzekelyZ2
                            - mcNeilFrey
                            - duEscanciano
                            - duEscancianoIndependence
                        trafficLight:
                          type: object
                          properties:
                            zone:
                              type: string
                              enum:
                                - green
                                - yellow
                                - red
                            cumulativeProbability:
                              type: number
                            verdict:
                              type: string
                          required:
                            - verdict
                        byTimeOfDay:
                          type: array
                          items:
                            type: object
                            properties:
                              slot:
                                type: string
                              observations:
                                type: integer
                                minimum: -9007199254740991
                                maximum: 9007199254740991
                              violations:
                                type: integer
                                minimum: -9007199254740991
                                maximum: 9007199254740991
                              pValue:
                                type: number
                            required:
                              - slot
                              - observations
                              - violations
                              - pValue
                        short:
                          type: object
                          properties:
                            observations:
                              type: integer
                              minimum: -9007199254740991
                              maximum: 9007199254740991
                            violations:
                              type: integer
                              minimum: -9007199254740991
                              maximum: 9007199254740991
                            expectedViolations:
                              type: number
                            scores:
                              type: object
                              properties:
                                tick:
                                  type: number
                                lopez:
                                  type: number
                                opportunityCost:
                                  type: number
                                fz0:
                                  type: number
                            esErrors:
                              type: object
                              properties:
                                me:
                                  type: number
                                mae:
                                  type: number
                                mape:
                                  type: number
                                v1:
                                  type: number
                                v2:
                                  type: number
                                v:
                                  type: number
                                note:
                                  type: string
                            tests:
                              type: object
                              properties:
                                kupiec:
                                  type: object
                                  properties:
                                    result:
                                      type: string
                                      enum:
                                        - rejected
                                        - not rejected
                                        - not testable
                                        - not computed
                                    verdict:
                                      type: string
                                    statistic:
                                      type: number
                                    pValue:
                                      type: number
                                    degreesOfFreedom:
                                      type: number
                                  required:
                                    - result
                                    - verdict
                                mcNeilFrey:
                                  type: object
                                  properties:
                                    result:
                                      type: string
                                      enum:
                                        - rejected
                                        - not rejected
                                        - not testable
                                        - not computed
                                    verdict:
                                      type: string
                                    statistic:
                                      type: number
                                    pValue:
                                      type: number
                                    degreesOfFreedom:
                                      type: number
                                  required:
                                    - result
                                    - verdict
                              required:
                                - kupiec
                                - mcNeilFrey
                          required:
                            - observations
                            - violations
                            - expectedViolations
                            - scores
                            - esErrors
                            - tests
                        unscored:
                          type: integer
                          minimum: -9007199254740991
                          maximum: 9007199254740991
                        fromHistory:
                          type: integer
                          minimum: -9007199254740991
                          maximum: 9007199254740991
                        rolling:
                          type: object
                          properties:
                            observations:
                              type: integer
                              minimum: -9007199254740991
                              maximum: 9007199254740991
                            violations:
                              type: integer
                              minimum: -9007199254740991
                              maximum: 9007199254740991
                            expectedViolations:
                              type: number
                            scores:
                              type: object
                              properties:
                                tick:
                                  type: number
                                lopez:
                                  type: number
                                opportunityCost:
                                  type: number
                                fz0:
                                  type: number
                            esErrors:
                              type: object
                              properties:
                                me:
                                  type: number
                                mae:
                                  type: number
                                mape:
                                  type: number
                                v1:
                                  type: number
                                v2:
                                  type: number
                                v:
                                  type: number
                                note:
                                  type: string
                            tests:
                              type: object
                              propertyNames:
                                type: string
                                enum:
                                  - kupiec
                                  - independence
                                  - conditionalCoverage
                                  - dynamicQuantile
                                  - duration
                                  - pearson
                                  - timeOfDay
                                  - berkowitz
                                  - berkowitzTail
                                  - acerbiSzekelyZ1
                                  - acerbiSzekelyZ2
                                  - mcNeilFrey
                                  - duEscanciano
                                  - duEscancianoIndependence
                              additionalProperties:
                                type: object
                                properties:
                                  result:
                                    type: string
                                    enum:
                                      - rejected
                                      - not rejected
                                      - not testable
                                      - not computed
                                  verdict:
                                    type: string
                                  statistic:
                                    type: number
                                  pValue:
                                    type: number
                                  degreesOfFreedom:
                                    type: number
                                required:
                                  - result
                                  - verdict
                              required:
                                - kupiec
                                - independence
                                - conditionalCoverage
                                - dynamicQuantile
                                - duration
                                - pearson
                                - timeOfDay
                                - berkowitz
                                - berkowitzTail
                                - acerbiSzekelyZ1
                                - acerbiSzekelyZ2
                                - mcNeilFrey
                                - duEscanciano
                                - duEscancianoIndependence
                            trafficLight:
                              type: object
                              properties:
                                zone:
                                  type: string
                                  enum:
                                    - green
                                    - yellow
                                    - red
                                cumulativeProbability:
                                  type: number
                                verdict:
                                  type: string
                              required:
                                - verdict
                            byTimeOfDay:
                              type: array
                              items:
                                type: object
                                properties:
                                  slot:
                                    type: string
                                  observations:
                                    type: integer
                                    minimum: -9007199254740991
                                    maximum: 9007199254740991
                                  violations:
                                    type: integer
                                    minimum: -9007199254740991
                                    maximum: 9007199254740991
                                  pValue:
                                    type: number
                                required:
                                  - slot
                                  - observations
                                  - violations
                                  - pValue
                            short:
                              type: object
                              properties:
                                observations:
                                  type: integer
                                  minimum: -9007199254740991
                                  maximum: 9007199254740991
                                violations:
                                  type: integer
                                  minimum: -9007199254740991
                                  maximum: 9007199254740991
                                expectedViolations:
                                  type: number
                                scores:
                                  type: object
                                  properties:
                                    tick:
                                      type: number
                                    lopez:
                                      type: number
                                    opportunityCost:
                                      type: number
                                    fz0:
                                      type: number
                                esErrors:
                                  type: object
                                  properties:
                                    me:
                                      type: number
                                    mae:
                                      type: number
                                    mape:
                                      type: number
                                    v1:
                                      type: number
                                    v2:
                                      type: number
                                    v:
                                      type: number
                                    note:
                                      type: string
                                tests:
                                  type: object
                                  properties:
                                    kupiec:
                                      type: object
                                      properties:
                                        result:
                                          type: string
                                          enum:
                                            - rejected
                                            - not rejected
                                            - not testable
                                            - not computed
                                        verdict:
                                          type: string
                                        statistic:
                                          type: number
                                        pValue:
                                          type: number
                                        degreesOfFreedom:
                                          type: number
                                      required:
                                        - result
                                        - verdict
                                    mcNeilFrey:
                                      type: object
                                      properties:
                                        result:
                                          type: string
                                          enum:
                                            - rejected
                                            - not rejected
                                            - not testable
                                            - not computed
                                        verdict:
                                          type: string
                                        statistic:
                                          type: number
                                        pValue:
                                          type: number
                                        degreesOfFreedom:
                                          type: number
                                      required:
                                        - result
                                        - verdict
                                  required:
                                    - kupiec
                                    - mcNeilFrey
                              required:
                                - observations
                                - violations
                                - expectedViolations
                                - scores
                                - esErrors
                                - tests
                          required:
                            - observations
                            - violations
                            - expectedViolations
                            - scores
                            - esErrors
                            - tests
                            - trafficLight
                            - byTimeOfDay
                            - short
                        sequential:
                          type: object
                          properties:
                            threshold:
                              type: number
                            var:
                              type: object
                              properties:
                                evidence:
                                  type: object
                                  properties:
                                    result:
                                      type: string
                                      enum:
                                        - rejected
                                        - not rejected
                                        - not testable
                                        - not computed
                                    verdict:
                                      type: string
                                    statistic:
                                      type: number
                                    pValue:
                                      type: number
                                    degreesOfFreedom:
                                      type: number
                                  required:
                                    - result
                                    - verdict
                                detector:
                                  type: number
                                alarms:
                                  type: integer
                                  minimum: -9007199254740991
                                  maximum: 9007199254740991
                                firing:
                                  type: boolean
                              required:
                                - evidence
                                - detector
                                - alarms
                                - firing
                            es:
                              type: object
                              properties:
                                evidence:
                                  type: object
                                  properties:
                                    result:
                                      type: string
                                      enum:
                                        - rejected
                                        - not rejected
                                        - not testable
                                        - not computed
                                    verdict:
                                      type: string
                                    statistic:
                                      type: number
                                    pValue:
                                      type: number
                                    degreesOfFreedom:
                                      type: number
                                  required:
                                    - result
                                    - verdict
                                detector:
                                  type: number
                                alarms:
                                  type: integer
                                  minimum: -9007199254740991
                                  maximum: 9007199254740991
                                firing:
                                  type: boolean
                              required:
                                - evidence
                                - detector
                                - alarms
                                - firing
                            caution:
                              type: object
                              properties:
                                evidence:
                                  type: object
                                  properties:
                                    result:
                                      type: string
                                      enum:
                                        - rejected
                                        - not rejected
                                        - not testable
                                        - not computed
                                    verdict:
                                      type: string
                                    statistic:
                                      type: number
                                    pValue:
                                      type: number
                                    degreesOfFreedom:
                                      type: number
                                  required:
                                    - result
                                    - verdict
                                detector:
                                  type: number
                                alarms:
                                  type: integer
                                  minimum: -9007199254740991
                                  maximum: 9007199254740991
                                firing:
                                  type: boolean
                              required:
                                - evidence
                                - detector
                                - alarms
                                - firing
                          required:
                            - threshold
                            - var
                            - es
                            - caution
                      required:
                        - portfolio
                        - model
                        - confidence
                        - horizon
                        - observations
                        - violations
                        - expectedViolations
                        - scores
                        - esErrors
                        - tests
                        - trafficLight
                        - byTimeOfDay
                        - short
                        - unscored
                        - fromHistory
                        - sequential
                  rankings:
                    type: array
                    items:
                      type: object
                      properties:
                        portfolio:
                          type: string
                        confidence:
                          type: number
                        horizon:
                          type: string
                        observations:
                          type: integer
                          minimum: -9007199254740991
                          maximum: 9007199254740991
                        models:
                          type: array
                          items:
                            type: object
                            properties:
                              model:
                                type: string
                              official:
                                type: boolean
                              rank:
                                type: integer
                                minimum: -9007199254740991
                                maximum: 9007199254740991
                              fz0:
                                type: number
                              dieboldMariano:
                                type: object
                                properties:
                                  result:
                                    type: string
                                    enum:
                                      - rejected
                                      - not rejected
                                      - not testable
                                      - not computed
                                  verdict:
                                    type: string
                                  statistic:
                                    type: number
                                  pValue:
                                    type: number
                                  degreesOfFreedom:
                                    type: number
                                required:
                                  - result
                                  - verdict
                            required:
                              - model
                              - official
                      required:
                        - portfolio
                        - confidence
                        - horizon
                        - observations
                        - models
                  note:
                    type: string
                required:
                  - backtests
                  - rankings
        default:
          $ref: "#/components/responses/Failure"
  /api/v1/history:
    get:
      operationId: getHistory
      summary: The outcomes in the rolling window of one series, oldest first
      security:
        - token:
            - read
      parameters:
        - name: portfolio
          in: query
          required: true
          schema:
            type: string
            minLength: 1
        - name: model
          in: query
          required: false
          schema:
            type: string
            minLength: 1
        - name: confidence
          in: query
          required: false
          schema:
            type: number
        - name: horizon
          in: query
          required: false
          schema:
            type: string
            minLength: 1
      responses:
        "200":
          description: The outcomes in the rolling window of one series, oldest first
          content:
            application/json:
              schema:
                type: object
                properties:
                  portfolio:
                    type: string
                  model:
                    type: string
                  confidence:
                    type: number
                  horizon:
                    type: string
                  outcomes:
                    type: array
                    items:
                      type: object
                      properties:
                        time:
                          type: string
                        pnl:
                          type: number
                        var:
                          type: number
                        es:
                          type: number
                        varLow:
                          type: number
                        varHigh:
                          type: number
                        violation:
                          type: boolean
                        logWealth:
                          type: number
                        esLogWealth:
                          type: number
                      required:
                        - time
                        - pnl
                        - var
                        - violation
                        - logWealth
                required:
                  - portfolio
                  - model
                  - confidence
                  - horizon
                  - outcomes
        default:
          $ref: "#/components/responses/Failure"
  /api/v1/traffic-lights:
    get:
      operationId: getTrafficLights
      summary: Each portfolio's traffic light over the rolling window, and whether a sequential alarm stands
      security:
        - token:
            - read
      parameters:
        - name: model
          in: query
          required: false
          schema:
            type: string
            minLength: 1
        - name: confidence
          in: query
          required: false
          schema:
            type: number
        - name: horizon
          in: query
          required: false
          schema:
            type: string
            minLength: 1
      responses:
        "200":
          description: Each portfolio's traffic light over the rolling window, and whether a sequential alarm stands
          content:
            application/json:
              schema:
                type: object
                properties:
                  model:
                    type: string
                  confidence:
                    type: number
                  horizon:
                    type: string
                  lights:
                    type: array
                    items:
                      type: object
                      properties:
                        portfolio:
                          type: string
                        observations:
                          type: integer
                          minimum: -9007199254740991
                          maximum: 9007199254740991
                        violations:
                          type: integer
                          minimum: -9007199254740991
                          maximum: 9007199254740991
                        zone:
                          type: string
                          enum:
                            - green
                            - yellow
                            - red
                        firing:
                          type: boolean
                        tooCautious:
                          type: boolean
                      required:
                        - portfolio
                        - observations
                        - violations
                        - firing
                        - tooCautious
                required:
                  - model
                  - confidence
                  - horizon
                  - lights
        default:
          $ref: "#/components/responses/Failure"
  /api/v1/model:
    get:
      operationId: getModel
      summary: A model's volatilities, correlations and last fit, for the symbols of one portfolio
      security:
        - token:
            - read
      parameters:
        - name: portfolio
          in: query
          required: true
          schema:
            type: string
            minLength: 1
        - name: model
          in: query
          required: false
          schema:
            type: string
            minLength: 1
      responses:
        "200":
          description: A model's volatilities, correlations and last fit, for the symbols of one portfolio
          content:
            application/json:
              schema:
                type: object
                properties:
                  portfolio:
                    type: string
                  model:
                    type: string
                  method:
                    type: string
                  window:
                    type: integer
                    minimum: -9007199254740991
                    maximum: 9007199254740991
                  refitEvery:
                    type: integer
                    minimum: -9007199254740991
                    maximum: 9007199254740991
                  returnsMissing:
                    type: integer
                    minimum: -9007199254740991
                    maximum: 9007199254740991
                  fitted:
                    description: The end of the bar on which the parameters in use took effect
                    type: string
                    format: date-time
                  notes:
                    type: array
                    items:
                      type: string
                  notesLeftOut:
                    type: integer
                    minimum: -9007199254740991
                    maximum: 9007199254740991
                  faults:
                    type: array
                    items:
                      type: string
                  faultsLeftOut:
                    type: integer
                    minimum: -9007199254740991
                    maximum: 9007199254740991
                  symbols:
                    type: array
                    items:
                      type: object
                      properties:
                        symbol:
                          type: string
                        volatility:
                          type: number
                        unit:
                          type: string
                          enum:
                            - return
                            - price
                      required:
                        - symbol
                        - volatility
                        - unit
                    description: The 30 largest exposures that the model covers. Volatility is of an average bar
                  symbolsLeftOut:
                    type: integer
                    minimum: -9007199254740991
                    maximum: 9007199254740991
                  correlations:
                    type: array
                    items:
                      type: array
                      items:
                        type: number
                    description: In the order of symbols
                  hasOwnMoments:
                    description: False where an EWMA filter gives the volatilities and correlations
                    type: boolean
                  estimates:
                    type: array
                    items:
                      type: object
                      properties:
                        subject:
                          type: string
                        symbol:
                          type: string
                        values:
                          type: object
                          propertyNames:
                            type: string
                          additionalProperties:
                            type: number
                      required:
                        - subject
                        - values
                  estimatesLeftOut:
                    type: integer
                    minimum: -9007199254740991
                    maximum: 9007199254740991
                required:
                  - portfolio
                  - model
                  - method
                  - window
                  - refitEvery
                  - returnsMissing
                  - notes
                  - notesLeftOut
                  - faults
                  - faultsLeftOut
                  - symbols
                  - symbolsLeftOut
                  - correlations
                  - estimates
                  - estimatesLeftOut
        default:
          $ref: "#/components/responses/Failure"
  /api/v1/incidents:
    get:
      operationId: getIncidents
      summary: The open incidents and then the latest closed ones, each newest first
      security:
        - token:
            - read
      parameters:
        - name: state
          in: query
          required: false
          schema:
            type: string
            enum:
              - firing
              - resolved
      responses:
        "200":
          description: The open incidents and then the latest closed ones, each newest first
          content:
            application/json:
              schema:
                type: object
                properties:
                  incidents:
                    type: array
                    items:
                      type: object
                      properties:
                        id:
                          type: string
                        kind:
                          type: string
                          enum:
                            - limit
                            - violation
                            - model
                            - data
                        state:
                          type: string
                          enum:
                            - firing
                            - resolved
                        severity:
                          type: string
                          enum:
                            - warning
                            - critical
                        message:
                          type: string
                        portfolio:
                          type: string
                        model:
                          type: string
                        limit:
                          type: string
                        value:
                          type: number
                        threshold:
                          type: number
                        cause:
                          type: string
                          enum:
                            - trade
                            - market
                            - limit
                        contributors:
                          type: array
                          items:
                            type: object
                            properties:
                              symbol:
                                type: string
                              amount:
                                type: number
                            required:
                              - symbol
                              - amount
                        trades:
                          description: The ids of the trades that it is about, or that caused it
                          type: array
                          items:
                            type: string
                        provisional:
                          type: boolean
                          const: true
                        opened:
                          type: string
                          format: date-time
                        resolved:
                          type: string
                          format: date-time
                        peak:
                          type: number
                        worstSeverity:
                          type: string
                          enum:
                            - warning
                            - critical
                        escalated:
                          type: boolean
                        acknowledgement:
                          type: object
                          properties:
                            by:
                              type: string
                            at:
                              type: string
                              format: date-time
                            comment:
                              type: string
                          required:
                            - by
                            - at
                            - comment
                        comments:
                          type: array
                          items:
                            type: object
                            properties:
                              by:
                                type: string
                              at:
                                type: string
                                format: date-time
                              comment:
                                type: string
                            required:
                              - by
                              - at
                              - comment
                      required:
                        - id
                        - kind
                        - state
                        - severity
                        - message
                        - opened
                        - worstSeverity
                        - escalated
                        - comments
                required:
                  - incidents
        default:
          $ref: "#/components/responses/Failure"
  /api/v1/incidents/acknowledge:
    post:
      operationId: acknowledgeIncident
      summary: Acknowledge an incident
      security:
        - token:
            - trade
        - token:
            - approve
      parameters:
        []
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                by:
                  description: Required with no tokens set; otherwise the token's name is used
                  type: string
                  minLength: 1
                  maxLength: 128
                comment:
                  default: ""
                  type: string
                  maxLength: 2000
                incident:
                  type: string
                  minLength: 1
              required:
                - incident
              additionalProperties: false
      responses:
        "200":
          description: Acknowledge an incident
          content:
            application/json:
              schema:
                type: object
                properties:
                  id:
                    type: string
                  kind:
                    type: string
                    enum:
                      - limit
                      - violation
                      - model
                      - data
                  state:
                    type: string
                    enum:
                      - firing
                      - resolved
                  severity:
                    type: string
                    enum:
                      - warning
                      - critical
                  message:
                    type: string
                  portfolio:
                    type: string
                  model:
                    type: string
                  limit:
                    type: string
                  value:
                    type: number
                  threshold:
                    type: number
                  cause:
                    type: string
                    enum:
                      - trade
                      - market
                      - limit
                  contributors:
                    type: array
                    items:
                      type: object
                      properties:
                        symbol:
                          type: string
                        amount:
                          type: number
                      required:
                        - symbol
                        - amount
                  trades:
                    description: The ids of the trades that it is about, or that caused it
                    type: array
                    items:
                      type: string
                  provisional:
                    type: boolean
                    const: true
                  opened:
                    type: string
                    format: date-time
                  resolved:
                    type: string
                    format: date-time
                  peak:
                    type: number
                  worstSeverity:
                    type: string
                    enum:
                      - warning
                      - critical
                  escalated:
                    type: boolean
                  acknowledgement:
                    type: object
                    properties:
                      by:
                        type: string
                      at:
                        type: string
                        format: date-time
                      comment:
                        type: string
                    required:
                      - by
                      - at
                      - comment
                  comments:
                    type: array
                    items:
                      type: object
                      properties:
                        by:
                          type: string
                        at:
                          type: string
                          format: date-time
                        comment:
                          type: string
                      required:
                        - by
                        - at
                        - comment
                required:
                  - id
                  - kind
                  - state
                  - severity
                  - message
                  - opened
                  - worstSeverity
                  - escalated
                  - comments
        default:
          $ref: "#/components/responses/Failure"
  /api/v1/incidents/comment:
    post:
      operationId: commentOnIncident
      summary: Comment on an incident
      security:
        - token:
            - trade
        - token:
            - approve
      parameters:
        []
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                by:
                  description: Required with no tokens set; otherwise the token's name is used
                  type: string
                  minLength: 1
                  maxLength: 128
                comment:
                  type: string
                  minLength: 1
                  maxLength: 2000
                incident:
                  type: string
                  minLength: 1
              required:
                - comment
                - incident
              additionalProperties: false
      responses:
        "200":
          description: Comment on an incident
          content:
            application/json:
              schema:
                type: object
                properties:
                  id:
                    type: string
                  kind:
                    type: string
                    enum:
                      - limit
                      - violation
                      - model
                      - data
                  state:
                    type: string
                    enum:
                      - firing
                      - resolved
                  severity:
                    type: string
                    enum:
                      - warning
                      - critical
                  message:
                    type: string
                  portfolio:
                    type: string
                  model:
                    type: string
                  limit:
                    type: string
                  value:
                    type: number
                  threshold:
                    type: number
                  cause:
                    type: string
                    enum:
                      - trade
                      - market
                      - limit
                  contributors:
                    type: array
                    items:
                      type: object
                      properties:
                        symbol:
                          type: string
                        amount:
                          type: number
                      required:
                        - symbol
                        - amount
                  trades:
                    description: The ids of the trades that it is about, or that caused it
                    type: array
                    items:
                      type: string
                  provisional:
                    type: boolean
                    const: true
                  opened:
                    type: string
                    format: date-time
                  resolved:
                    type: string
                    format: date-time
                  peak:
                    type: number
                  worstSeverity:
                    type: string
                    enum:
                      - warning
                      - critical
                  escalated:
                    type: boolean
                  acknowledgement:
                    type: object
                    properties:
                      by:
                        type: string
                      at:
                        type: string
                        format: date-time
                      comment:
                        type: string
                    required:
                      - by
                      - at
                      - comment
                  comments:
                    type: array
                    items:
                      type: object
                      properties:
                        by:
                          type: string
                        at:
                          type: string
                          format: date-time
                        comment:
                          type: string
                      required:
                        - by
                        - at
                        - comment
                required:
                  - id
                  - kind
                  - state
                  - severity
                  - message
                  - opened
                  - worstSeverity
                  - escalated
                  - comments
        default:
          $ref: "#/components/responses/Failure"
  /api/v1/limits:
    get:
      operationId: getLimits
      summary: Each limit with its use, and the temporary limits, newest first
      security:
        - token:
            - read
      parameters:
        []
      responses:
        "200":
          description: Each limit with its use, and the temporary limits, newest first
          content:
            application/json:
              schema:
                type: object
                properties:
                  limits:
                    type: array
                    items:
                      type: object
                      properties:
                        model:
                          type: string
                        confidence:
                          type: number
                        horizon:
                          type: string
                        id:
                          type: string
                        portfolio:
                          type: string
                        measure:
                          type: string
                          enum:
                            - var
                            - es
                            - varHigh
                            - gross
                            - net
                            - concentration
                            - dayLoss
                            - stressLoss
                            - delta
                            - gamma
                            - vega
                            - theta
                            - dv01
                            - keyRateDv01
                            - spreadDv01
                        scenario:
                          type: string
                        underlying:
                          type: string
                        curve:
                          type: string
                        tenor:
                          type: string
                        unit:
                          description: "Of a sensitivity: words to follow its amounts"
                          type: string
                        max:
                          type: number
                          description: The amount in force
                        configuredMax:
                          type: number
                        warnAt:
                          type: number
                        status:
                          type: string
                          enum:
                            - ok
                            - warming
                            - stale
                            - incomplete
                        reason:
                          type: string
                        notes:
                          readOnly: true
                          type: array
                          items:
                            type: string
                        value:
                          type: number
                        utilization:
                          type: number
                        provisional:
                          type: boolean
                        level:
                          type: string
                          enum:
                            - ok
                            - warning
                            - critical
                            - unknown
                        incident:
                          type: string
                      required:
                        - id
                        - portfolio
                        - measure
                        - max
                        - configuredMax
                        - status
                        - provisional
                        - level
                  temporary:
                    type: array
                    items:
                      type: object
                      properties:
                        id:
                          type: string
                        limit:
                          type: string
                        max:
                          type: number
                        state:
                          type: string
                          enum:
                            - requested
                            - approved
                            - rejected
                            - expired
                            - superseded
                            - revoked
                        expires:
                          type: string
                          format: date-time
                        request:
                          type: object
                          properties:
                            by:
                              type: string
                            at:
                              type: string
                              format: date-time
                            comment:
                              type: string
                          required:
                            - by
                            - at
                            - comment
                        decision:
                          type: object
                          properties:
                            by:
                              type: string
                            at:
                              type: string
                              format: date-time
                            comment:
                              type: string
                          required:
                            - by
                            - at
                            - comment
                        portfolio:
                          type: string
                        revocation:
                          type: object
                          properties:
                            by:
                              type: string
                            at:
                              type: string
                              format: date-time
                            comment:
                              type: string
                          required:
                            - by
                            - at
                            - comment
                      required:
                        - id
                        - limit
                        - max
                        - state
                        - expires
                        - request
                required:
                  - limits
                  - temporary
        default:
          $ref: "#/components/responses/Failure"
  /api/v1/limits/temporary:
    post:
      operationId: requestTemporaryLimit
      summary: Request a temporary limit
      security:
        - token:
            - trade
      parameters:
        []
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                by:
                  description: Required with no tokens set; otherwise the token's name is used
                  type: string
                  minLength: 1
                  maxLength: 128
                comment:
                  type: string
                  minLength: 1
                  maxLength: 2000
                limit:
                  type: string
                max:
                  type: number
                  exclusiveMinimum: 0
                  maximum: 1000000000000000000
                expires:
                  description: an ISO 8601 time with its zone, or a duration from now such as 4h
                  type: string
              required:
                - comment
                - limit
                - max
                - expires
              additionalProperties: false
      responses:
        "200":
          description: Request a temporary limit
          content:
            application/json:
              schema:
                type: object
                properties:
                  id:
                    type: string
                  limit:
                    type: string
                  max:
                    type: number
                  state:
                    type: string
                    enum:
                      - requested
                      - approved
                      - rejected
                      - expired
                      - superseded
                      - revoked
                  expires:
                    type: string
                    format: date-time
                  request:
                    type: object
                    properties:
                      by:
                        type: string
                      at:
                        type: string
                        format: date-time
                      comment:
                        type: string
                    required:
                      - by
                      - at
                      - comment
                  decision:
                    type: object
                    properties:
                      by:
                        type: string
                      at:
                        type: string
                        format: date-time
                      comment:
                        type: string
                    required:
                      - by
                      - at
                      - comment
                  portfolio:
                    type: string
                  revocation:
                    type: object
                    properties:
                      by:
                        type: string
                      at:
                        type: string
                        format: date-time
                      comment:
                        type: string
                    required:
                      - by
                      - at
                      - comment
                required:
                  - id
                  - limit
                  - max
                  - state
                  - expires
                  - request
        default:
          $ref: "#/components/responses/Failure"
  /api/v1/limits/temporary/{id}/approve:
    post:
      operationId: approveTemporaryLimit
      summary: Approve a temporary limit that someone else requested
      security:
        - token:
            - approve
      parameters:
        - name: id
          in: path
          required: true
          schema:
            type: string
            minLength: 1
            maxLength: 128
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                by:
                  description: Required with no tokens set; otherwise the token's name is used
                  type: string
                  minLength: 1
                  maxLength: 128
                comment:
                  default: ""
                  type: string
                  maxLength: 2000
              additionalProperties: false
      responses:
        "200":
          description: Approve a temporary limit that someone else requested
          content:
            application/json:
              schema:
                type: object
                properties:
                  id:
                    type: string
                  limit:
                    type: string
                  max:
                    type: number
                  state:
                    type: string
                    enum:
                      - requested
                      - approved
                      - rejected
                      - expired
                      - superseded
                      - revoked
                  expires:
                    type: string
                    format: date-time
                  request:
                    type: object
                    properties:
                      by:
                        type: string
                      at:
                        type: string
                        format: date-time
                      comment:
                        type: string
                    required:
                      - by
                      - at
                      - comment
                  decision:
                    type: object
                    properties:
                      by:
                        type: string
                      at:
                        type: string
                        format: date-time
                      comment:
                        type: string
                    required:
                      - by
                      - at
                      - comment
                  portfolio:
                    type: string
                  revocation:
                    type: object
                    properties:
                      by:
                        type: string
                      at:
                        type: string
                        format: date-time
                      comment:
                        type: string
                    required:
                      - by
                      - at
                      - comment
                required:
                  - id
                  - limit
                  - max
                  - state
                  - expires
                  - request
        default:
          $ref: "#/components/responses/Failure"
  /api/v1/limits/temporary/{id}/reject:
    post:
      operationId: rejectTemporaryLimit
      summary: Reject a request for a temporary limit
      security:
        - token:
            - approve
      parameters:
        - name: id
          in: path
          required: true
          schema:
            type: string
            minLength: 1
            maxLength: 128
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                by:
                  description: Required with no tokens set; otherwise the token's name is used
                  type: string
                  minLength: 1
                  maxLength: 128
                comment:
                  default: ""
                  type: string
                  maxLength: 2000
              additionalProperties: false
      responses:
        "200":
          description: Reject a request for a temporary limit
          content:
            application/json:
              schema:
                type: object
                properties:
                  id:
                    type: string
                  limit:
                    type: string
                  max:
                    type: number
                  state:
                    type: string
                    enum:
                      - requested
                      - approved
                      - rejected
                      - expired
                      - superseded
                      - revoked
                  expires:
                    type: string
                    format: date-time
                  request:
                    type: object
                    properties:
                      by:
                        type: string
                      at:
                        type: string
                        format: date-time
                      comment:
                        type: string
                    required:
                      - by
                      - at
                      - comment
                  decision:
                    type: object
                    properties:
                      by:
                        type: string
                      at:
                        type: string
                        format: date-time
                      comment:
                        type: string
                    required:
                      - by
                      - at
                      - comment
                  portfolio:
                    type: string
                  revocation:
                    type: object
                    properties:
                      by:
                        type: string
                      at:
                        type: string
                        format: date-time
                      comment:
                        type: string
                    required:
                      - by
                      - at
                      - comment
                required:
                  - id
                  - limit
                  - max
                  - state
                  - expires
                  - request
        default:
          $ref: "#/components/responses/Failure"
  /api/v1/limits/temporary/{id}/revoke:
    post:
      operationId: revokeTemporaryLimit
      summary: End an approved temporary limit before it expires
      security:
        - token:
            - approve
      parameters:
        - name: id
          in: path
          required: true
          schema:
            type: string
            minLength: 1
            maxLength: 128
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                by:
                  description: Required with no tokens set; otherwise the token's name is used
                  type: string
                  minLength: 1
                  maxLength: 128
                comment:
                  default: ""
                  type: string
                  maxLength: 2000
              additionalProperties: false
      responses:
        "200":
          description: End an approved temporary limit before it expires
          content:
            application/json:
              schema:
                type: object
                properties:
                  id:
                    type: string
                  limit:
                    type: string
                  max:
                    type: number
                  state:
                    type: string
                    enum:
                      - requested
                      - approved
                      - rejected
                      - expired
                      - superseded
                      - revoked
                  expires:
                    type: string
                    format: date-time
                  request:
                    type: object
                    properties:
                      by:
                        type: string
                      at:
                        type: string
                        format: date-time
                      comment:
                        type: string
                    required:
                      - by
                      - at
                      - comment
                  decision:
                    type: object
                    properties:
                      by:
                        type: string
                      at:
                        type: string
                        format: date-time
                      comment:
                        type: string
                    required:
                      - by
                      - at
                      - comment
                  portfolio:
                    type: string
                  revocation:
                    type: object
                    properties:
                      by:
                        type: string
                      at:
                        type: string
                        format: date-time
                      comment:
                        type: string
                    required:
                      - by
                      - at
                      - comment
                required:
                  - id
                  - limit
                  - max
                  - state
                  - expires
                  - request
        default:
          $ref: "#/components/responses/Failure"
  /api/v1/audit:
    get:
      operationId: getAudit
      summary: "The audit trail, oldest first: a page of it as JSON, or all of it as CSV"
      security:
        - token:
            - read
      parameters:
        - name: after
          in: query
          required: false
          schema:
            default: 0
            type: integer
            minimum: 0
            maximum: 9007199254740991
        - name: limit
          in: query
          required: false
          schema:
            type: integer
            minimum: 1
            maximum: 1000
        - name: last
          in: query
          required: false
          schema:
            description: Only the records with the highest so many numbers
            type: integer
            minimum: 1
            maximum: 9007199254740991
        - name: format
          in: query
          required: false
          schema:
            default: json
            type: string
            enum:
              - json
              - csv
      responses:
        "200":
          description: "The audit trail, oldest first: a page of it as JSON, or all of it as CSV"
          content:
            application/json:
              schema:
                type: object
                properties:
                  records:
                    type: array
                    items:
                      type: object
                      properties:
                        number:
                          type: integer
                          minimum: -9007199254740991
                          maximum: 9007199254740991
                        at:
                          type: string
                          format: date-time
                        actor:
                          type: string
                        action:
                          type: string
                        subject:
                          type: string
                        detail:
                          type: string
                        portfolio:
                          description: The book that it is about. The CSV has no such column
                          type: string
                      required:
                        - number
                        - at
                        - actor
                        - action
                        - subject
                        - detail
                  next:
                    description: The value of after for the next page; absent on the last
                    type: integer
                    minimum: -9007199254740991
                    maximum: 9007199254740991
                required:
                  - records
            text/csv:
              schema:
                type: string
        default:
          $ref: "#/components/responses/Failure"
  /api/v1/fills:
    post:
      operationId: postFills
      summary: "Book a fill, a correction, a cancel, a position snapshot or an array of them: all, or none if any is refused"
      security:
        - token:
            - trade
      parameters:
        []
      requestBody:
        required: true
        content:
          application/json:
            schema:
              anyOf:
                - anyOf:
                    - type: object
                      properties:
                        portfolio:
                          type: string
                          minLength: 1
                        symbol:
                          type: string
                          minLength: 1
                          maxLength: 64
                        quantity:
                          type:
                            - number
                            - string
                        side:
                          type: string
                        price:
                          type:
                            - number
                            - string
                            - "null"
                        id:
                          anyOf:
                            - type: string
                              minLength: 1
                              maxLength: 200
                            - type: integer
                              minimum: -9007199254740991
                              maximum: 9007199254740991
                        time:
                          type:
                            - number
                            - string
                            - "null"
                        corrects:
                          anyOf:
                            - anyOf:
                                - type: string
                                  minLength: 1
                                  maxLength: 200
                                - type: integer
                                  minimum: -9007199254740991
                                  maximum: 9007199254740991
                            - type: "null"
                      required:
                        - portfolio
                        - symbol
                        - quantity
                        - id
                    - type: object
                      properties:
                        id:
                          anyOf:
                            - type: string
                              minLength: 1
                              maxLength: 200
                            - type: integer
                              minimum: -9007199254740991
                              maximum: 9007199254740991
                        time:
                          type:
                            - number
                            - string
                            - "null"
                        portfolio:
                          type: string
                          minLength: 1
                        positions:
                          type: object
                          propertyNames:
                            type: string
                            minLength: 1
                            maxLength: 64
                          additionalProperties:
                            type:
                              - number
                              - string
                      required:
                        - id
                        - portfolio
                        - positions
                    - type: object
                      properties:
                        id:
                          anyOf:
                            - type: string
                              minLength: 1
                              maxLength: 200
                            - type: integer
                              minimum: -9007199254740991
                              maximum: 9007199254740991
                        time:
                          type:
                            - number
                            - string
                            - "null"
                        portfolio:
                          type: string
                          minLength: 1
                        cancels:
                          anyOf:
                            - type: string
                              minLength: 1
                              maxLength: 200
                            - type: integer
                              minimum: -9007199254740991
                              maximum: 9007199254740991
                      required:
                        - id
                        - portfolio
                        - cancels
                - maxItems: 1000
                  type: array
                  items:
                    anyOf:
                      - type: object
                        properties:
                          portfolio:
                            type: string
                            minLength: 1
                          symbol:
                            type: string
                            minLength: 1
                            maxLength: 64
                          quantity:
                            type:
                              - number
                              - string
                          side:
                            type: string
                          price:
                            type:
                              - number
                              - string
                              - "null"
                          id:
                            anyOf:
                              - type: string
                                minLength: 1
                                maxLength: 200
                              - type: integer
                                minimum: -9007199254740991
                                maximum: 9007199254740991
                          time:
                            type:
                              - number
                              - string
                              - "null"
                          corrects:
                            anyOf:
                              - anyOf:
                                  - type: string
                                    minLength: 1
                                    maxLength: 200
                                  - type: integer
                                    minimum: -9007199254740991
                                    maximum: 9007199254740991
                              - type: "null"
                        required:
                          - portfolio
                          - symbol
                          - quantity
                          - id
                      - type: object
                        properties:
                          id:
                            anyOf:
                              - type: string
                                minLength: 1
                                maxLength: 200
                              - type: integer
                                minimum: -9007199254740991
                                maximum: 9007199254740991
                          time:
                            type:
                              - number
                              - string
                              - "null"
                          portfolio:
                            type: string
                            minLength: 1
                          positions:
                            type: object
                            propertyNames:
                              type: string
                              minLength: 1
                              maxLength: 64
                            additionalProperties:
                              type:
                                - number
                                - string
                        required:
                          - id
                          - portfolio
                          - positions
                      - type: object
                        properties:
                          id:
                            anyOf:
                              - type: string
                                minLength: 1
                                maxLength: 200
                              - type: integer
                                minimum: -9007199254740991
                                maximum: 9007199254740991
                          time:
                            type:
                              - number
                              - string
                              - "null"
                          portfolio:
                            type: string
                            minLength: 1
                          cancels:
                            anyOf:
                              - type: string
                                minLength: 1
                                maxLength: 200
                              - type: integer
                                minimum: -9007199254740991
                                maximum: 9007199254740991
                        required:
                          - id
                          - portfolio
                          - cancels
      responses:
        "200":
          description: "Book a fill, a correction, a cancel, a position snapshot or an array of them: all, or none if any is refused"
          content:
            application/json:
              schema:
                type: object
                properties:
                  accepted:
                    type: array
                    items:
                      type: string
                    description: The ids that were booked
                  repeated:
                    type: array
                    items:
                      type: string
                    description: The ids that had been booked already
                required:
                  - accepted
                  - repeated
        default:
          $ref: "#/components/responses/Failure"
    get:
      operationId: getFills
      summary: The fills that no bar has yet taken, and those that were refused, each newest first
      security:
        - token:
            - read
      parameters:
        - name: limit
          in: query
          required: false
          schema:
            default: 1000
            type: integer
            minimum: 1
            maximum: 10000
      responses:
        "200":
          description: The fills that no bar has yet taken, and those that were refused, each newest first
          content:
            application/json:
              schema:
                type: object
                properties:
                  pending:
                    type: array
                    items:
                      oneOf:
                        - type: object
                          properties:
                            kind:
                              type: string
                              const: fill
                            id:
                              type: string
                            portfolio:
                              type: string
                            time:
                              type: string
                              format: date-time
                            symbol:
                              type: string
                            quantity:
                              type: number
                            price:
                              type: number
                            reverses:
                              description: It takes back this fill, which has been cancelled or corrected
                              type: string
                          required:
                            - kind
                            - id
                            - portfolio
                            - symbol
                            - quantity
                        - type: object
                          properties:
                            kind:
                              type: string
                              const: snapshot
                            id:
                              type: string
                            portfolio:
                              type: string
                            time:
                              type: string
                              format: date-time
                            positions:
                              type: object
                              propertyNames:
                                type: string
                              additionalProperties:
                                type: number
                          required:
                            - kind
                            - id
                            - portfolio
                            - positions
                  pendingCount:
                    type: integer
                    minimum: -9007199254740991
                    maximum: 9007199254740991
                  refused:
                    type: array
                    items:
                      type: object
                      properties:
                        at:
                          type: string
                          format: date-time
                        source:
                          type: string
                        cause:
                          type: string
                        raw:
                          type: string
                      required:
                        - at
                        - source
                        - cause
                        - raw
                  refusedCount:
                    type: integer
                    minimum: -9007199254740991
                    maximum: 9007199254740991
                required:
                  - pending
                  - pendingCount
                  - refused
                  - refusedCount
        default:
          $ref: "#/components/responses/Failure"
  /api/v1/trades:
    get:
      operationId: getTrades
      summary: "The blotter: each fill, correction, cancel and snapshot with its state and sender, newest first"
      security:
        - token:
            - read
      parameters:
        - name: portfolio
          in: query
          required: false
          schema:
            description: With the books below it
            type: string
        - name: id
          in: query
          required: false
          schema:
            description: With its cancels and corrections
            type: string
        - name: state
          in: query
          required: false
          schema:
            type: string
            enum:
              - pending
              - booked
              - cancelled
              - corrected
              - unmatched
              - ignored
        - name: limit
          in: query
          required: false
          schema:
            default: 1000
            type: integer
            minimum: 1
            maximum: 10000
        - name: before
          in: query
          required: false
          schema:
            type: integer
            minimum: 0
            maximum: 9007199254740991
      responses:
        "200":
          description: "The blotter: each fill, correction, cancel and snapshot with its state and sender, newest first"
          content:
            application/json:
              schema:
                type: object
                properties:
                  trades:
                    type: array
                    items:
                      type: object
                      properties:
                        id:
                          type: string
                        kind:
                          type: string
                          enum:
                            - fill
                            - correction
                            - cancel
                            - snapshot
                        portfolio:
                          type: string
                        sender:
                          type: string
                          description: The source, or the API with the token's name
                        received:
                          type: string
                          format: date-time
                        time:
                          type: string
                          format: date-time
                        state:
                          type: string
                          enum:
                            - pending
                            - booked
                            - cancelled
                            - corrected
                            - unmatched
                            - ignored
                        symbol:
                          type: string
                        quantity:
                          type: number
                        price:
                          type: number
                        cancels:
                          type: string
                        corrects:
                          type: string
                        amendedBy:
                          type: string
                        positions:
                          type: object
                          propertyNames:
                            type: string
                          additionalProperties:
                            type: number
                        differences:
                          description: Where a snapshot disagreed with the book
                          type: array
                          items:
                            type: object
                            properties:
                              symbol:
                                type: string
                              held:
                                type: number
                              stated:
                                type: number
                            required:
                              - symbol
                              - held
                              - stated
                        doubt:
                          description: Its price is far from the market's. The day's profit has it at the counted price
                          type: object
                          properties:
                            market:
                              type: number
                            counted:
                              type: number
                            incident:
                              type: string
                            acknowledgedBy:
                              type: string
                          required:
                            - market
                            - counted
                      required:
                        - id
                        - kind
                        - portfolio
                        - sender
                        - received
                        - state
                  count:
                    type: integer
                    minimum: -9007199254740991
                    maximum: 9007199254740991
                    description: Of all that match, on every page
                  next:
                    description: The value of before for the next page; absent on the last
                    type: integer
                    minimum: -9007199254740991
                    maximum: 9007199254740991
                  completeSince:
                    description: Some that were received by this time are no longer kept
                    type: string
                    format: date-time
                required:
                  - trades
                  - count
        default:
          $ref: "#/components/responses/Failure"
  /api/v1/what-if:
    post:
      operationId: whatIf
      summary: Risk and limits as they would be after some trades. Changes nothing
      security:
        - token:
            - read
      parameters:
        []
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                trades:
                  minItems: 1
                  maxItems: 100
                  type: array
                  items:
                    type: object
                    properties:
                      portfolio:
                        type: string
                        minLength: 1
                      symbol:
                        type: string
                        minLength: 1
                        maxLength: 64
                      quantity:
                        type:
                          - number
                          - string
                      side:
                        type: string
                      price:
                        type:
                          - number
                          - string
                          - "null"
                      id:
                        {}
                      time:
                        {}
                    required:
                      - symbol
                      - quantity
                    additionalProperties: false
                portfolio:
                  description: For the trades that name none
                  type: string
                  minLength: 1
                model:
                  type: string
                  minLength: 1
                confidence:
                  type: number
                horizon:
                  type:
                    - number
                    - string
              required:
                - trades
              additionalProperties: false
      responses:
        "200":
          description: Risk and limits as they would be after some trades. Changes nothing
          content:
            application/json:
              schema:
                type: object
                properties:
                  model:
                    type: string
                  confidence:
                    type: number
                  horizon:
                    type: string
                  portfolios:
                    type: array
                    items:
                      type: object
                      properties:
                        portfolio:
                          type: string
                        before:
                          type: object
                          properties:
                            status:
                              type: string
                              enum:
                                - ok
                                - warming
                                - stale
                                - incomplete
                            reason:
                              type: string
                            value:
                              type: number
                            var:
                              type: number
                            es:
                              type: number
                            notes:
                              readOnly: true
                              type: array
                              items:
                                type: string
                          required:
                            - status
                        after:
                          type: object
                          properties:
                            status:
                              type: string
                              enum:
                                - ok
                                - warming
                                - stale
                                - incomplete
                            reason:
                              type: string
                            value:
                              type: number
                            var:
                              type: number
                            es:
                              type: number
                            notes:
                              readOnly: true
                              type: array
                              items:
                                type: string
                          required:
                            - status
                      required:
                        - portfolio
                        - before
                        - after
                  limits:
                    type: array
                    items:
                      type: object
                      properties:
                        id:
                          type: string
                        portfolio:
                          type: string
                        measure:
                          type: string
                          enum:
                            - var
                            - es
                            - varHigh
                            - gross
                            - net
                            - concentration
                            - dayLoss
                            - stressLoss
                            - delta
                            - gamma
                            - vega
                            - theta
                            - dv01
                            - keyRateDv01
                            - spreadDv01
                        unit:
                          description: "Of a sensitivity: words to follow its amounts"
                          type: string
                        max:
                          type: number
                        status:
                          type: string
                          enum:
                            - ok
                            - warming
                            - stale
                            - incomplete
                        reason:
                          type: string
                        before:
                          type: number
                        after:
                          type: number
                        headroom:
                          type: number
                        level:
                          type: string
                          enum:
                            - ok
                            - warning
                            - critical
                            - unknown
                      required:
                        - id
                        - portfolio
                        - measure
                        - max
                        - status
                        - level
                  fits:
                    type: boolean
                  largest:
                    description: The largest multiple of the trades that breaches no limit
                    type: object
                    properties:
                      scale:
                        type: number
                      trades:
                        type: array
                        items:
                          type: object
                          properties:
                            portfolio:
                              type: string
                            symbol:
                              type: string
                            quantity:
                              type: number
                            price:
                              type: number
                          required:
                            - portfolio
                            - symbol
                            - quantity
                      boundBy:
                        type: string
                    required:
                      - scale
                      - trades
                      - boundBy
                  unbounded:
                    type: boolean
                  unchecked:
                    description: "For a token with portfolios: says that fits, largest and unbounded leave out limits above its books"
                    type: string
                required:
                  - model
                  - confidence
                  - horizon
                  - portfolios
                  - limits
                  - fits
                  - unbounded
        default:
          $ref: "#/components/responses/Failure"
  /api/v1/stream:
    get:
      operationId: stream
      summary: A WebSocket of a snapshot, events and heartbeats. Browsers offer the protocols tailwatch and bearer.TOKEN
      security:
        - token:
            - read
      parameters:
        []
      responses:
        "101":
          description: A WebSocket of a snapshot, events and heartbeats. Browsers offer the protocols tailwatch and bearer.TOKEN
          content:
            application/json:
              schema:
                oneOf:
                  - type: object
                    properties:
                      type:
                        type: string
                        const: snapshot
                      figures:
                        type: array
                        items:
                          type: object
                          properties:
                            type:
                              type: string
                              const: risk
                            id:
                              type: string
                            time:
                              type: string
                              format: date-time
                            date:
                              type: string
                            portfolio:
                              type: string
                            model:
                              type: string
                            confidence:
                              type: number
                            horizon:
                              type: string
                            status:
                              type: string
                              enum:
                                - ok
                                - warming
                                - stale
                                - incomplete
                            reason:
                              type: string
                            value:
                              type: number
                            var:
                              type: number
                            es:
                              type: number
                            varLow:
                              type: number
                            varHigh:
                              type: number
                            esLow:
                              type: number
                            esHigh:
                              type: number
                            dayPnl:
                              type: number
                            diversification:
                              type: number
                            notes:
                              readOnly: true
                              type: array
                              items:
                                type: string
                            correction:
                              type: number
                            provisional:
                              type: boolean
                              const: true
                          required:
                            - type
                            - id
                            - time
                            - date
                            - portfolio
                            - model
                            - confidence
                            - horizon
                            - status
                      incidents:
                        type: array
                        items:
                          type: object
                          properties:
                            id:
                              type: string
                            kind:
                              type: string
                              enum:
                                - limit
                                - violation
                                - model
                                - data
                            state:
                              type: string
                              enum:
                                - firing
                                - resolved
                            severity:
                              type: string
                              enum:
                                - warning
                                - critical
                            message:
                              type: string
                            portfolio:
                              type: string
                            model:
                              type: string
                            limit:
                              type: string
                            value:
                              type: number
                            threshold:
                              type: number
                            cause:
                              type: string
                              enum:
                                - trade
                                - market
                                - limit
                            contributors:
                              type: array
                              items:
                                type: object
                                properties:
                                  symbol:
                                    type: string
                                  amount:
                                    type: number
                                required:
                                  - symbol
                                  - amount
                            trades:
                              description: The ids of the trades that it is about, or that caused it
                              type: array
                              items:
                                type: string
                            provisional:
                              type: boolean
                              const: true
                            opened:
                              type: string
                              format: date-time
                            resolved:
                              type: string
                              format: date-time
                            peak:
                              type: number
                            worstSeverity:
                              type: string
                              enum:
                                - warning
                                - critical
                            escalated:
                              type: boolean
                            acknowledgement:
                              type: object
                              properties:
                                by:
                                  type: string
                                at:
                                  type: string
                                  format: date-time
                                comment:
                                  type: string
                              required:
                                - by
                                - at
                                - comment
                            comments:
                              type: array
                              items:
                                type: object
                                properties:
                                  by:
                                    type: string
                                  at:
                                    type: string
                                    format: date-time
                                  comment:
                                    type: string
                                required:
                                  - by
                                  - at
                                  - comment
                          required:
                            - id
                            - kind
                            - state
                            - severity
                            - message
                            - opened
                            - worstSeverity
                            - escalated
                            - comments
                    required:
                      - type
                      - figures
                      - incidents
                  - type: object
                    properties:
                      type:
                        type: string
                        const: events
                      events:
                        type: array
                        items:
                          oneOf:
                            - type: object
                              properties:
                                type:
                                  type: string
                                  const: risk
                                id:
                                  type: string
                                time:
                                  type: string
                                  format: date-time
                                date:
                                  type: string
                                portfolio:
                                  type: string
                                model:
                                  type: string
                                confidence:
                                  type: number
                                horizon:
                                  type: string
                                status:
                                  type: string
                                  enum:
                                    - ok
                                    - warming
                                    - stale
                                    - incomplete
                                reason:
                                  type: string
                                value:
                                  type: number
                                var:
                                  type: number
                                es:
                                  type: number
                                varLow:
                                  type: number
                                varHigh:
                                  type: number
                                esLow:
                                  type: number
                                esHigh:
                                  type: number
                                dayPnl:
                                  type: number
                                diversification:
                                  type: number
                                notes:
                                  readOnly: true
                                  type: array
                                  items:
                                    type: string
                                correction:
                                  type: number
                                provisional:
                                  type: boolean
                                  const: true
                              required:
                                - type
                                - id
                                - time
                                - date
                                - portfolio
                                - model
                                - confidence
                                - horizon
                                - status
                            - type: object
                              properties:
                                type:
                                  type: string
                                  const: outcome
                                id:
                                  type: string
                                time:
                                  type: string
                                  format: date-time
                                date:
                                  type: string
                                portfolio:
                                  type: string
                                model:
                                  type: string
                                confidence:
                                  type: number
                                horizon:
                                  type: string
                                forecastTime:
                                  type: string
                                  format: date-time
                                status:
                                  type: string
                                  enum:
                                    - ok
                                    - warming
                                    - stale
                                    - incomplete
                                pnl:
                                  type: number
                                var:
                                  type: number
                                es:
                                  type: number
                                violation:
                                  type: boolean
                              required:
                                - type
                                - id
                                - time
                                - date
                                - portfolio
                                - model
                                - confidence
                                - horizon
                                - forecastTime
                                - status
                                - pnl
                                - var
                                - es
                                - violation
                            - type: object
                              properties:
                                type:
                                  type: string
                                  const: alert
                                id:
                                  type: string
                                time:
                                  type: string
                                  format: date-time
                                date:
                                  type: string
                                kind:
                                  type: string
                                  enum:
                                    - limit
                                    - violation
                                    - model
                                    - data
                                state:
                                  type: string
                                  enum:
                                    - firing
                                    - resolved
                                severity:
                                  type: string
                                  enum:
                                    - warning
                                    - critical
                                message:
                                  type: string
                                portfolio:
                                  type: string
                                model:
                                  type: string
                                limit:
                                  type: string
                                value:
                                  type: number
                                threshold:
                                  type: number
                                cause:
                                  type: string
                                  enum:
                                    - trade
                                    - market
                                    - limit
                                contributors:
                                  type: array
                                  items:
                                    type: object
                                    properties:
                                      symbol:
                                        type: string
                                      amount:
                                        type: number
                                    required:
                                      - symbol
                                      - amount
                                trades:
                                  description: The ids of the trades that it is about, or that caused it
                                  type: array
                                  items:
                                    type: string
                                provisional:
                                  type: boolean
                                  const: true
                                incident:
                                  type: string
                                escalated:
                                  type: boolean
                                  const: true
                              required:
                                - type
                                - id
                                - time
                                - date
                                - kind
                                - state
                                - severity
                                - message
                                - incident
                      skipped:
                        type: integer
                        minimum: -9007199254740991
                        maximum: 9007199254740991
                        description: Figures and outcomes left out for later ones, because the reader was behind
                    required:
                      - type
                      - events
                      - skipped
                  - type: object
                    properties:
                      type:
                        type: string
                        const: heartbeat
                      at:
                        type: string
                        format: date-time
                      everyMs:
                        type: number
                      ready:
                        type: boolean
                      lastBar:
                        type: string
                        format: date-time
                      lastTickAt:
                        description: When the latest price came, on the wall clock
                        type: string
                        format: date-time
                      outage:
                        description: Why every figure is stale
                        type: string
                      behind:
                        description: The books that a feed makes stale, where that is not all of them
                        type: array
                        items:
                          type: object
                          properties:
                            portfolio:
                              type: string
                            reason:
                              type: string
                          required:
                            - portfolio
                            - reason
                      clock:
                        description: In a replay, the figures are not those of the present
                        type: string
                        enum:
                          - live
                          - replay
                      progress:
                        description: How far start-up has come, until it is over
                        type: string
                      sources:
                        type: array
                        items:
                          type: object
                          properties:
                            name:
                              type: string
                            state:
                              type: string
                              enum:
                                - connecting
                                - connected
                                - down
                            since:
                              type: string
                              format: date-time
                            cause:
                              type: string
                          required:
                            - name
                            - state
                            - since
                    required:
                      - type
                      - at
                      - everyMs
                      - ready
                      - sources
        default:
          $ref: "#/components/responses/Failure"
components:
  securitySchemes:
    token:
      type: http
      scheme: bearer
      description: Needed if server.tokens is set
  responses:
    Failure:
      description: Refused or failed
      content:
        application/json:
          schema:
            type: object
            properties:
              error:
                type: object
                properties:
                  reason:
                    type: string
                    enum:
                      - invalid
                      - unauthorized
                      - forbidden
                      - not found
                      - timeout
                      - conflict
                      - too large
                      - unsupported type
                      - upgrade required
                      - too many requests
                      - internal
                      - unavailable
                  message:
                    type: string
                  causes:
                    type: array
                    items:
                      type: object
                      properties:
                        index:
                          description: Of the trade at fault, counted from 0
                          type: integer
                          minimum: -9007199254740991
                          maximum: 9007199254740991
                        field:
                          type: string
                        message:
                          type: string
                      required:
                        - message
                required:
                  - reason
                  - message
                  - causes
            required:
              - error
