$schema: https://json-schema.org/draft/2020-12/schema
type: object
properties:
  version:
    default: 1
    type: number
    enum:
      - 1
      - 2
  bar:
    type: string
  lateness:
    default: 2s
    type: string
  idleTimeout:
    default: 5s
    type: string
  maxLag:
    type: string
  clock:
    default: auto
    type: string
    enum:
      - auto
      - live
      - replay
  staleAfter:
    type: string
  maxSpread:
    default: 0.01
    type: number
    exclusiveMinimum: 0
  offMarketMove:
    default: 0.005
    type: number
    exclusiveMinimum: 0
  offMarketFill:
    type: number
    exclusiveMinimum: 0
  currency:
    default: USD
    type: string
    pattern: ^[A-Z0-9]{3,8}$
  exchangeRates:
    default:
      {}
    type: object
    propertyNames:
      type: string
      pattern: ^[A-Z0-9]{3,8}$
    additionalProperties:
      anyOf:
        - type: string
          minLength: 1
          maxLength: 64
        - type: object
          properties:
            symbol:
              type: string
              minLength: 1
              maxLength: 64
            inverted:
              type: boolean
          required:
            - symbol
            - inverted
          additionalProperties: false
  session:
    default: 24/7
    anyOf:
      - type: string
        enum:
          - XNYS
          - FX
          - 24/7
          - XLON
          - XETR
          - XPAR
          - XSWX
          - XTKS
          - XHKG
          - XSHG
          - XASX
          - XTSE
          - XBOM
          - US-BONDS
      - type: object
        properties:
          calendar:
            type: string
            enum:
              - XNYS
              - FX
              - 24/7
              - XLON
              - XETR
              - XPAR
              - XSWX
              - XTKS
              - XHKG
              - XSHG
              - XASX
              - XTSE
              - XBOM
              - US-BONDS
          timezone:
            type: string
          hours:
            anyOf:
              - minItems: 1
                type: array
                items:
                  type: string
              - type: string
          weekdays:
            minItems: 1
            type: array
            items:
              type: string
          holidays:
            default:
              []
            type: array
            items:
              type: string
          earlyCloses:
            type: object
            propertyNames:
              type: string
            additionalProperties:
              type: string
        additionalProperties: false
  history:
    anyOf:
      - minItems: 1
        type: array
        items:
          anyOf:
            - type: string
              minLength: 1
            - type: object
              properties:
                timezone:
                  type: string
                dateOrder:
                  type: string
                  enum:
                    - dmy
                    - mdy
                decimal:
                  type: string
                  enum:
                    - .
                    - ","
                encoding:
                  type: string
                  minLength: 1
                columns:
                  type: array
                  items:
                    type: string
                symbol:
                  type: string
                  minLength: 1
                priceColumn:
                  type: string
                  minLength: 1
                sheet:
                  type: string
                  minLength: 1
                table:
                  type: string
                  minLength: 1
                stamp:
                  type: string
                  enum:
                    - start
                    - end
                priceScale:
                  type: number
                  exclusiveMinimum: 0
                negativePrices:
                  type: string
                  enum:
                    - midpoints
                    - real
                returns:
                  type: string
                  enum:
                    - percent
                    - decimal
                    - log
                    - log-percent
                adjust:
                  type: string
                  enum:
                    - auto
                    - none
                splits:
                  type: string
                unitChanges:
                  type: string
                rolls:
                  type: string
                path:
                  type: string
                  minLength: 1
              required:
                - path
              additionalProperties: false
      - anyOf:
          - type: string
            minLength: 1
          - type: object
            properties:
              timezone:
                type: string
              dateOrder:
                type: string
                enum:
                  - dmy
                  - mdy
              decimal:
                type: string
                enum:
                  - .
                  - ","
              encoding:
                type: string
                minLength: 1
              columns:
                type: array
                items:
                  type: string
              symbol:
                type: string
                minLength: 1
              priceColumn:
                type: string
                minLength: 1
              sheet:
                type: string
                minLength: 1
              table:
                type: string
                minLength: 1
              stamp:
                type: string
                enum:
                  - start
                  - end
              priceScale:
                type: number
                exclusiveMinimum: 0
              negativePrices:
                type: string
                enum:
                  - midpoints
                  - real
              returns:
                type: string
                enum:
                  - percent
                  - decimal
                  - log
                  - log-percent
              adjust:
                type: string
                enum:
                  - auto
                  - none
              splits:
                type: string
              unitChanges:
                type: string
              rolls:
                type: string
              path:
                type: string
                minLength: 1
            required:
              - path
            additionalProperties: false
  fileFormat:
    default:
      {}
    type: object
    properties:
      timezone:
        type: string
      dateOrder:
        type: string
        enum:
          - dmy
          - mdy
      decimal:
        type: string
        enum:
          - .
          - ","
      encoding:
        type: string
        minLength: 1
      columns:
        type: array
        items:
          type: string
      symbol:
        type: string
        minLength: 1
      priceColumn:
        type: string
        minLength: 1
      sheet:
        type: string
        minLength: 1
      table:
        type: string
        minLength: 1
      stamp:
        type: string
        enum:
          - start
          - end
      priceScale:
        type: number
        exclusiveMinimum: 0
      negativePrices:
        type: string
        enum:
          - midpoints
          - real
      returns:
        type: string
        enum:
          - percent
          - decimal
          - log
          - log-percent
      adjust:
        type: string
        enum:
          - auto
          - none
      splits:
        type: string
      unitChanges:
        type: string
      rolls:
        type: string
    additionalProperties: false
  sources:
    anyOf:
      - type: array
        items:
          oneOf:
            - type: object
              properties:
                type:
                  type: string
                  const: websocket
                name:
                  type: string
                  minLength: 1
                maxMessageBytes:
                  default: 1048576
                  type: integer
                  minimum: 256
                  maximum: 67108864
                url:
                  type: string
                  format: uri
                headers:
                  type: object
                  propertyNames:
                    type: string
                    pattern: ^[\w!#$%&'*+.^`|~-]+$
                  additionalProperties:
                    type: string
                    pattern: ^[\t -~]*$
                subscribe:
                  $ref: "#/$defs/__schema0"
                pingEvery:
                  default: 15s
                  type: string
                reconnectAfter:
                  type: string
                fields:
                  type: object
                  properties:
                    ticks:
                      type: string
                      minLength: 1
                    symbol:
                      type: string
                      minLength: 1
                    time:
                      type: string
                      minLength: 1
                    price:
                      type: string
                      minLength: 1
                    bid:
                      type: string
                      minLength: 1
                    ask:
                      type: string
                      minLength: 1
                    id:
                      type: string
                      minLength: 1
                    venue:
                      type: string
                      minLength: 1
                    timezone:
                      type: string
                  additionalProperties: false
                venue:
                  type: string
                  enum:
                    - coinbase
                    - coinbase-advanced
                    - binance
                    - binance-futures
                    - kraken
                    - kraken-v1
                    - alpaca
                symbols:
                  minItems: 1
                  type: array
                  items:
                    type: string
                    minLength: 1
                    maxLength: 64
                prices:
                  type: string
                  enum:
                    - trades
                    - quotes
                auth:
                  type: object
                  properties:
                    key:
                      type: string
                      minLength: 1
                    secret:
                      type: string
                      minLength: 1
                  required:
                    - key
                    - secret
                  additionalProperties: false
              required:
                - type
              additionalProperties: false
            - type: object
              properties:
                brokers:
                  minItems: 1
                  type: array
                  items:
                    type: string
                    pattern: ^[^/\s]+:\d{1,5}$
                topic:
                  type: string
                  pattern: ^[\w.-]{1,249}$
                tls:
                  anyOf:
                    - type: boolean
                    - type: object
                      properties:
                        ca:
                          type: string
                          minLength: 1
                        cert:
                          type: string
                          minLength: 1
                        key:
                          type: string
                          minLength: 1
                      additionalProperties: false
                sasl:
                  oneOf:
                    - type: object
                      properties:
                        mechanism:
                          type: string
                          enum:
                            - plain
                            - scram-sha-256
                            - scram-sha-512
                        username:
                          type: string
                          minLength: 1
                        password:
                          type: string
                          minLength: 1
                      required:
                        - mechanism
                        - username
                        - password
                      additionalProperties: false
                    - type: object
                      properties:
                        mechanism:
                          type: string
                          const: oauthbearer
                        tokenUrl:
                          type: string
                          format: uri
                        clientId:
                          type: string
                          minLength: 1
                        clientSecret:
                          type: string
                          minLength: 1
                        scope:
                          type: string
                          minLength: 1
                        audience:
                          type: string
                          minLength: 1
                        tls:
                          type: object
                          properties:
                            ca:
                              type: string
                              minLength: 1
                            cert:
                              type: string
                              minLength: 1
                            key:
                              type: string
                              minLength: 1
                          additionalProperties: false
                        tokenFile:
                          type: string
                          minLength: 1
                        extensions:
                          type: object
                          propertyNames:
                            type: string
                            pattern: ^(?!auth$)[A-Za-z]+$
                          additionalProperties:
                            type: string
                            pattern: ^[ -~]+$
                      required:
                        - mechanism
                      additionalProperties: false
                type:
                  type: string
                  const: kafka
                name:
                  type: string
                  minLength: 1
                maxMessageBytes:
                  default: 1048576
                  type: integer
                  minimum: 256
                  maximum: 67108864
                groupId:
                  type: string
                  minLength: 1
                fromBeginning:
                  default: true
                  type: boolean
                fields:
                  type: object
                  properties:
                    ticks:
                      type: string
                      minLength: 1
                    symbol:
                      type: string
                      minLength: 1
                    time:
                      type: string
                      minLength: 1
                    price:
                      type: string
                      minLength: 1
                    bid:
                      type: string
                      minLength: 1
                    ask:
                      type: string
                      minLength: 1
                    id:
                      type: string
                      minLength: 1
                    venue:
                      type: string
                      minLength: 1
                    timezone:
                      type: string
                  additionalProperties: false
                format:
                  type: string
                  enum:
                    - json
                    - avro
                    - protobuf
                schemaRegistry:
                  type: object
                  properties:
                    url:
                      type: string
                      format: uri
                    username:
                      type: string
                      minLength: 1
                    password:
                      type: string
                      minLength: 1
                    token:
                      type: string
                      pattern: ^[!-~]+$
                    tls:
                      type: object
                      properties:
                        ca:
                          type: string
                          minLength: 1
                        cert:
                          type: string
                          minLength: 1
                        key:
                          type: string
                          minLength: 1
                      additionalProperties: false
                  required:
                    - url
                  additionalProperties: false
                schemaFiles:
                  type: object
                  propertyNames:
                    type: string
                    pattern: ^(0|[1-9]\d{0,9}|[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12})$
                  additionalProperties:
                    anyOf:
                      - minItems: 1
                        type: array
                        items:
                          type: string
                          minLength: 1
                      - type: string
                        minLength: 1
                priceDecimals:
                  type: integer
                  minimum: 0
                  maximum: 18
              required:
                - brokers
                - topic
                - type
              additionalProperties: false
            - type: object
              properties:
                timezone:
                  type: string
                dateOrder:
                  type: string
                  enum:
                    - dmy
                    - mdy
                decimal:
                  type: string
                  enum:
                    - .
                    - ","
                encoding:
                  type: string
                  minLength: 1
                columns:
                  type: array
                  items:
                    type: string
                symbol:
                  type: string
                  minLength: 1
                priceColumn:
                  type: string
                  minLength: 1
                sheet:
                  type: string
                  minLength: 1
                table:
                  type: string
                  minLength: 1
                stamp:
                  type: string
                  enum:
                    - start
                    - end
                priceScale:
                  type: number
                  exclusiveMinimum: 0
                negativePrices:
                  type: string
                  enum:
                    - midpoints
                    - real
                returns:
                  type: string
                  enum:
                    - percent
                    - decimal
                    - log
                    - log-percent
                adjust:
                  type: string
                  enum:
                    - auto
                    - none
                splits:
                  type: string
                unitChanges:
                  type: string
                rolls:
                  type: string
                type:
                  type: string
                  const: file
                name:
                  type: string
                  minLength: 1
                path:
                  type: string
                  minLength: 1
              required:
                - type
                - path
              additionalProperties: false
      - type: "null"
  fills:
    anyOf:
      - type: array
        items:
          oneOf:
            - type: object
              properties:
                type:
                  type: string
                  const: websocket
                name:
                  type: string
                  minLength: 1
                maxMessageBytes:
                  default: 1048576
                  type: integer
                  minimum: 256
                  maximum: 67108864
                url:
                  type: string
                  format: uri
                headers:
                  type: object
                  propertyNames:
                    type: string
                    pattern: ^[\w!#$%&'*+.^`|~-]+$
                  additionalProperties:
                    type: string
                    pattern: ^[\t -~]*$
                subscribe:
                  $ref: "#/$defs/__schema0"
                pingEvery:
                  default: 15s
                  type: string
                reconnectAfter:
                  type: string
                portfolios:
                  minItems: 1
                  type: array
                  items:
                    type: string
                    minLength: 1
                    maxLength: 128
                format:
                  type: string
                  enum:
                    - json
                    - fix
                fix:
                  type: object
                  properties:
                    accounts:
                      type: object
                      propertyNames:
                        type: string
                        minLength: 1
                      additionalProperties:
                        anyOf:
                          - type: string
                            minLength: 1
                            maxLength: 128
                          - type: "null"
                    portfolio:
                      type: string
                      minLength: 1
                      maxLength: 128
                    accountTag:
                      type: integer
                      minimum: 1
                      maximum: 9007199254740991
                    partyRole:
                      type: integer
                      minimum: 1
                      maximum: 9007199254740991
                    symbolTags:
                      minItems: 1
                      type: array
                      items:
                        type: integer
                        minimum: 1
                        maximum: 9007199254740991
                    symbols:
                      type: object
                      propertyNames:
                        type: string
                        minLength: 1
                      additionalProperties:
                        type: string
                        minLength: 1
                        maxLength: 64
                    priceFactors:
                      type: object
                      propertyNames:
                        type: string
                        minLength: 1
                        maxLength: 64
                      additionalProperties:
                        type: number
                        exclusiveMinimum: 0
                        maximum: 1000000000000000000
                    spreads:
                      type: string
                      enum:
                        - legs
                        - summary
                    execIds:
                      type: string
                      enum:
                        - daily
                        - unique
                    senders:
                      minItems: 1
                      type: array
                      items:
                        type: string
                        minLength: 1
                  additionalProperties: false
              required:
                - type
                - url
              additionalProperties: false
            - type: object
              properties:
                brokers:
                  minItems: 1
                  type: array
                  items:
                    type: string
                    pattern: ^[^/\s]+:\d{1,5}$
                topic:
                  type: string
                  pattern: ^[\w.-]{1,249}$
                tls:
                  anyOf:
                    - type: boolean
                    - type: object
                      properties:
                        ca:
                          type: string
                          minLength: 1
                        cert:
                          type: string
                          minLength: 1
                        key:
                          type: string
                          minLength: 1
                      additionalProperties: false
                sasl:
                  oneOf:
                    - type: object
                      properties:
                        mechanism:
                          type: string
                          enum:
                            - plain
                            - scram-sha-256
                            - scram-sha-512
                        username:
                          type: string
                          minLength: 1
                        password:
                          type: string
                          minLength: 1
                      required:
                        - mechanism
                        - username
                        - password
                      additionalProperties: false
                    - type: object
                      properties:
                        mechanism:
                          type: string
                          const: oauthbearer
                        tokenUrl:
                          type: string
                          format: uri
                        clientId:
                          type: string
                          minLength: 1
                        clientSecret:
                          type: string
                          minLength: 1
                        scope:
                          type: string
                          minLength: 1
                        audience:
                          type: string
                          minLength: 1
                        tls:
                          type: object
                          properties:
                            ca:
                              type: string
                              minLength: 1
                            cert:
                              type: string
                              minLength: 1
                            key:
                              type: string
                              minLength: 1
                          additionalProperties: false
                        tokenFile:
                          type: string
                          minLength: 1
                        extensions:
                          type: object
                          propertyNames:
                            type: string
                            pattern: ^(?!auth$)[A-Za-z]+$
                          additionalProperties:
                            type: string
                            pattern: ^[ -~]+$
                      required:
                        - mechanism
                      additionalProperties: false
                type:
                  type: string
                  const: kafka
                name:
                  type: string
                  minLength: 1
                maxMessageBytes:
                  default: 1048576
                  type: integer
                  minimum: 256
                  maximum: 67108864
                groupId:
                  type: string
                  minLength: 1
                fromBeginning:
                  default: true
                  type: boolean
                portfolios:
                  minItems: 1
                  type: array
                  items:
                    type: string
                    minLength: 1
                    maxLength: 128
                format:
                  type: string
                  enum:
                    - json
                    - avro
                    - protobuf
                    - fix
                fix:
                  type: object
                  properties:
                    accounts:
                      type: object
                      propertyNames:
                        type: string
                        minLength: 1
                      additionalProperties:
                        anyOf:
                          - type: string
                            minLength: 1
                            maxLength: 128
                          - type: "null"
                    portfolio:
                      type: string
                      minLength: 1
                      maxLength: 128
                    accountTag:
                      type: integer
                      minimum: 1
                      maximum: 9007199254740991
                    partyRole:
                      type: integer
                      minimum: 1
                      maximum: 9007199254740991
                    symbolTags:
                      minItems: 1
                      type: array
                      items:
                        type: integer
                        minimum: 1
                        maximum: 9007199254740991
                    symbols:
                      type: object
                      propertyNames:
                        type: string
                        minLength: 1
                      additionalProperties:
                        type: string
                        minLength: 1
                        maxLength: 64
                    priceFactors:
                      type: object
                      propertyNames:
                        type: string
                        minLength: 1
                        maxLength: 64
                      additionalProperties:
                        type: number
                        exclusiveMinimum: 0
                        maximum: 1000000000000000000
                    spreads:
                      type: string
                      enum:
                        - legs
                        - summary
                    execIds:
                      type: string
                      enum:
                        - daily
                        - unique
                    senders:
                      minItems: 1
                      type: array
                      items:
                        type: string
                        minLength: 1
                  additionalProperties: false
                schemaRegistry:
                  type: object
                  properties:
                    url:
                      type: string
                      format: uri
                    username:
                      type: string
                      minLength: 1
                    password:
                      type: string
                      minLength: 1
                    token:
                      type: string
                      pattern: ^[!-~]+$
                    tls:
                      type: object
                      properties:
                        ca:
                          type: string
                          minLength: 1
                        cert:
                          type: string
                          minLength: 1
                        key:
                          type: string
                          minLength: 1
                      additionalProperties: false
                  required:
                    - url
                  additionalProperties: false
                schemaFiles:
                  type: object
                  propertyNames:
                    type: string
                    pattern: ^(0|[1-9]\d{0,9}|[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12})$
                  additionalProperties:
                    anyOf:
                      - minItems: 1
                        type: array
                        items:
                          type: string
                          minLength: 1
                      - type: string
                        minLength: 1
                priceDecimals:
                  type: integer
                  minimum: 0
                  maximum: 18
              required:
                - brokers
                - topic
                - type
              additionalProperties: false
            - type: object
              properties:
                timezone:
                  type: string
                dateOrder:
                  type: string
                  enum:
                    - dmy
                    - mdy
                decimal:
                  type: string
                  enum:
                    - .
                    - ","
                encoding:
                  type: string
                  minLength: 1
                columns:
                  type: array
                  items:
                    type: string
                symbol:
                  type: string
                  minLength: 1
                priceColumn:
                  type: string
                  minLength: 1
                sheet:
                  type: string
                  minLength: 1
                table:
                  type: string
                  minLength: 1
                stamp:
                  type: string
                  enum:
                    - start
                    - end
                priceScale:
                  type: number
                  exclusiveMinimum: 0
                negativePrices:
                  type: string
                  enum:
                    - midpoints
                    - real
                returns:
                  type: string
                  enum:
                    - percent
                    - decimal
                    - log
                    - log-percent
                adjust:
                  type: string
                  enum:
                    - auto
                    - none
                splits:
                  type: string
                unitChanges:
                  type: string
                rolls:
                  type: string
                type:
                  type: string
                  const: file
                name:
                  type: string
                  minLength: 1
                path:
                  type: string
                  minLength: 1
                portfolios:
                  minItems: 1
                  type: array
                  items:
                    type: string
                    minLength: 1
                    maxLength: 128
                format:
                  type: string
                  const: fix
                fix:
                  type: object
                  properties:
                    accounts:
                      type: object
                      propertyNames:
                        type: string
                        minLength: 1
                      additionalProperties:
                        anyOf:
                          - type: string
                            minLength: 1
                            maxLength: 128
                          - type: "null"
                    portfolio:
                      type: string
                      minLength: 1
                      maxLength: 128
                    accountTag:
                      type: integer
                      minimum: 1
                      maximum: 9007199254740991
                    partyRole:
                      type: integer
                      minimum: 1
                      maximum: 9007199254740991
                    symbolTags:
                      minItems: 1
                      type: array
                      items:
                        type: integer
                        minimum: 1
                        maximum: 9007199254740991
                    symbols:
                      type: object
                      propertyNames:
                        type: string
                        minLength: 1
                      additionalProperties:
                        type: string
                        minLength: 1
                        maxLength: 64
                    priceFactors:
                      type: object
                      propertyNames:
                        type: string
                        minLength: 1
                        maxLength: 64
                      additionalProperties:
                        type: number
                        exclusiveMinimum: 0
                        maximum: 1000000000000000000
                    spreads:
                      type: string
                      enum:
                        - legs
                        - summary
                    execIds:
                      type: string
                      enum:
                        - daily
                        - unique
                    senders:
                      minItems: 1
                      type: array
                      items:
                        type: string
                        minLength: 1
                  additionalProperties: false
              required:
                - type
                - path
              additionalProperties: false
      - type: "null"
  curves:
    type: object
    propertyNames:
      type: string
      minLength: 1
      maxLength: 128
    additionalProperties:
      type: object
      properties:
        quotes:
          type: string
          enum:
            - par
            - zero
        tenors:
          type: object
          propertyNames:
            type: string
          additionalProperties:
            type: string
            minLength: 1
            maxLength: 64
        currency:
          type: string
          pattern: ^[A-Z0-9]{3,8}$
        session:
          anyOf:
            - type: string
              enum:
                - XNYS
                - FX
                - 24/7
                - XLON
                - XETR
                - XPAR
                - XSWX
                - XTKS
                - XHKG
                - XSHG
                - XASX
                - XTSE
                - XBOM
                - US-BONDS
            - type: object
              properties:
                calendar:
                  type: string
                  enum:
                    - XNYS
                    - FX
                    - 24/7
                    - XLON
                    - XETR
                    - XPAR
                    - XSWX
                    - XTKS
                    - XHKG
                    - XSHG
                    - XASX
                    - XTSE
                    - XBOM
                    - US-BONDS
                timezone:
                  type: string
                hours:
                  anyOf:
                    - minItems: 1
                      type: array
                      items:
                        type: string
                    - type: string
                weekdays:
                  minItems: 1
                  type: array
                  items:
                    type: string
                holidays:
                  default:
                    []
                  type: array
                  items:
                    type: string
                earlyCloses:
                  type: object
                  propertyNames:
                    type: string
                  additionalProperties:
                    type: string
              additionalProperties: false
      required:
        - quotes
        - tenors
      additionalProperties: false
  instruments:
    type: object
    propertyNames:
      type: string
      minLength: 1
      maxLength: 64
    additionalProperties:
      type: object
      properties:
        aliases:
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 64
        currency:
          type: string
          pattern: ^[A-Z0-9]{3,8}$
        multiplier:
          default: 1
          type: number
          exclusiveMinimum: 0
          maximum: 1000000000000000000
        margined:
          default: false
          type: boolean
        session:
          anyOf:
            - type: string
              enum:
                - XNYS
                - FX
                - 24/7
                - XLON
                - XETR
                - XPAR
                - XSWX
                - XTKS
                - XHKG
                - XSHG
                - XASX
                - XTSE
                - XBOM
                - US-BONDS
            - type: object
              properties:
                calendar:
                  type: string
                  enum:
                    - XNYS
                    - FX
                    - 24/7
                    - XLON
                    - XETR
                    - XPAR
                    - XSWX
                    - XTKS
                    - XHKG
                    - XSHG
                    - XASX
                    - XTSE
                    - XBOM
                    - US-BONDS
                timezone:
                  type: string
                hours:
                  anyOf:
                    - minItems: 1
                      type: array
                      items:
                        type: string
                    - type: string
                weekdays:
                  minItems: 1
                  type: array
                  items:
                    type: string
                holidays:
                  default:
                    []
                  type: array
                  items:
                    type: string
                earlyCloses:
                  type: object
                  propertyNames:
                    type: string
                  additionalProperties:
                    type: string
              additionalProperties: false
        differences:
          default: false
          type: boolean
        inverted:
          default: false
          type: boolean
        splits:
          type: object
          propertyNames:
            type: string
          additionalProperties:
            anyOf:
              - type: number
                exclusiveMinimum: 0
                maximum: 1000000000000000000
              - type: string
        dividends:
          default:
            {}
          type: object
          propertyNames:
            type: string
          additionalProperties:
            type: number
            exclusiveMinimum: 0
            maximum: 1000000000000000000
        proxy:
          type: object
          properties:
            symbol:
              type: string
              minLength: 1
              maxLength: 64
            beta:
              default: 1
              type: number
              minimum: -10
              maximum: 10
          required:
            - symbol
          additionalProperties: false
        option:
          type: object
          properties:
            type:
              type: string
              enum:
                - call
                - put
            underlying:
              type: string
              minLength: 1
              maxLength: 64
            strike:
              type: number
              minimum: -1000000000000000000
              maximum: 1000000000000000000
            expiry:
              type: string
            volatility:
              anyOf:
                - type: number
                  exclusiveMinimum: 0
                  maximum: 1000000000000000000
                - type: string
                  const: implied
                - type: object
                  properties:
                    symbol:
                      type: string
                      minLength: 1
                      maxLength: 64
                    surface:
                      type: object
                      propertyNames:
                        type: string
                      additionalProperties:
                        type: object
                        propertyNames:
                          type: string
                        additionalProperties:
                          type: string
                          minLength: 1
                          maxLength: 64
                    unit:
                      type: string
                      enum:
                        - percent
                        - decimal
                        - price
                  required:
                    - unit
                  additionalProperties: false
            rate:
              default: 0
              type: number
              minimum: -0.5
              maximum: 1
            dividendYield:
              default: 0
              type: number
              minimum: -0.5
              maximum: 1
            exercise:
              type: string
              enum:
                - european
                - american
            model:
              type: string
              enum:
                - black-scholes
                - black-76
                - bachelier
          required:
            - type
            - underlying
            - strike
            - expiry
            - volatility
          additionalProperties: false
        greeks:
          type: object
          properties:
            underlying:
              type: string
              minLength: 1
              maxLength: 64
            delta:
              type: number
              minimum: -1000000000000000000
              maximum: 1000000000000000000
            gamma:
              default: 0
              type: number
              minimum: -1000000000000000000
              maximum: 1000000000000000000
            price:
              default: 0
              type: number
              minimum: -1000000000000000000
              maximum: 1000000000000000000
            expiry:
              type: string
          required:
            - underlying
            - delta
          additionalProperties: false
        future:
          type: object
          properties:
            root:
              type: string
              minLength: 1
              maxLength: 32
            expiry:
              type: string
          required:
            - root
            - expiry
          additionalProperties: false
        bond:
          type: object
          properties:
            curve:
              type: string
              minLength: 1
              maxLength: 128
            coupon:
              type: number
              minimum: 0
              exclusiveMaximum: 0.25
            issue:
              type: string
            maturity:
              type: string
            frequency:
              type: number
              enum:
                - 0
                - 1
                - 2
                - 4
                - 12
            dayCount:
              default: act/act
              type: string
            endOfMonth:
              type: boolean
            spread:
              anyOf:
                - type: number
                  minimum: -0.1
                  maximum: 0.5
                - type: object
                  properties:
                    symbol:
                      type: string
                      minLength: 1
                      maxLength: 64
                    unit:
                      type: string
                      enum:
                        - bp
                        - percent
                        - decimal
                  required:
                    - symbol
                    - unit
                  additionalProperties: false
          required:
            - curve
            - coupon
            - issue
            - maturity
          additionalProperties: false
        bill:
          type: object
          properties:
            curve:
              type: string
              minLength: 1
              maxLength: 128
            maturity:
              type: string
            spread:
              anyOf:
                - type: number
                  minimum: -0.1
                  maximum: 0.5
                - type: object
                  properties:
                    symbol:
                      type: string
                      minLength: 1
                      maxLength: 64
                    unit:
                      type: string
                      enum:
                        - bp
                        - percent
                        - decimal
                  required:
                    - symbol
                    - unit
                  additionalProperties: false
          required:
            - curve
            - maturity
          additionalProperties: false
        swap:
          type: object
          properties:
            curve:
              type: string
              minLength: 1
              maxLength: 128
            fixedRate:
              type: number
              exclusiveMinimum: -0.1
              exclusiveMaximum: 0.5
            start:
              type: string
            end:
              type: string
            frequency:
              type: number
              enum:
                - 1
                - 2
                - 4
                - 12
            dayCount:
              default: 30/360
              type: string
            floatingFrequency:
              type: number
              enum:
                - 1
                - 2
                - 4
                - 12
            currentFixing:
              type: number
              exclusiveMinimum: -0.1
              exclusiveMaximum: 0.5
            fixings:
              type: object
              propertyNames:
                type: string
              additionalProperties:
                type: number
                exclusiveMinimum: -0.1
                exclusiveMaximum: 0.5
          required:
            - curve
            - fixedRate
            - start
            - end
          additionalProperties: false
        forward:
          type: object
          properties:
            buy:
              type: string
              pattern: ^[A-Z0-9]{3,8}$
            sell:
              type: string
              pattern: ^[A-Z0-9]{3,8}$
            rate:
              type: number
              exclusiveMinimum: 0
              maximum: 1000000000000000000
            date:
              type: string
            buyCurve:
              type: string
              minLength: 1
              maxLength: 128
            sellCurve:
              type: string
              minLength: 1
              maxLength: 128
          required:
            - buy
            - sell
            - rate
            - date
          additionalProperties: false
      additionalProperties: false
  officialModel:
    type: string
    minLength: 1
    maxLength: 128
  models:
    default:
      main:
        {}
    type: object
    propertyNames:
      type: string
      minLength: 1
      maxLength: 128
    additionalProperties:
      type: object
      properties:
        method:
          default: fhs
          type: string
          enum:
            - blend
            - fhs
            - spherical
            - parametric
            - riskmetrics
            - historical
            - vhs
            - naive
            - garch-evt
            - orthogonal-evt
            - copula
            - caviar
            - care
            - static
            - msf-sbekk
            - sv-garch
        window:
          default: 1000
          type: integer
          minimum: 1
          maximum: 100000
        refitEvery:
          type: integer
          minimum: 1
          maximum: 9007199254740991
        refitDelay:
          type: integer
          minimum: 1
          maximum: 100000
        seasonality:
          default: true
          type: boolean
        options:
          type: string
          enum:
            - full
            - delta-gamma
            - delta
        universe:
          minItems: 1
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 64
      additionalProperties:
        {}
  confidence:
    anyOf:
      - minItems: 1
        type: array
        items:
          type: number
      - type: number
  horizons:
    anyOf:
      - minItems: 1
        type: array
        items:
          type:
            - number
            - string
      - type:
          - number
          - string
  portfolios:
    type: object
    propertyNames:
      type: string
      minLength: 1
      maxLength: 128
    additionalProperties:
      type: object
      properties:
        parent:
          type: string
          minLength: 1
          maxLength: 128
        positions:
          anyOf:
            - type: string
              minLength: 1
            - type: object
              propertyNames:
                type: string
                minLength: 1
                maxLength: 64
              additionalProperties:
                type: number
                minimum: -1000000000000000000
                maximum: 1000000000000000000
        accounts:
          anyOf:
            - type: string
              const: all
            - minItems: 1
              type: array
              items:
                type: string
                minLength: 1
        weights:
          type: object
          propertyNames:
            type: string
            minLength: 1
            maxLength: 64
          additionalProperties:
            type: number
            minimum: -100
            maximum: 100
        optimise:
          type: string
          enum:
            - min-variance
            - min-var
        symbols:
          minItems: 2
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 64
        capital:
          type: number
          exclusiveMinimum: 0
          maximum: 1000000000000000000
      additionalProperties: false
  stress:
    default:
      {}
    type: object
    propertyNames:
      type: string
      minLength: 1
      maxLength: 128
    additionalProperties:
      type: object
      properties:
        shocks:
          type: object
          propertyNames:
            type: string
            minLength: 1
            maxLength: 64
          additionalProperties:
            type: number
            minimum: -1000000000000000000
            maximum: 1000000000000000000
        volatility:
          anyOf:
            - minItems: 1
              type: array
              items:
                type: object
                properties:
                  underlying:
                    type: string
                    minLength: 1
                    maxLength: 64
                  relative:
                    type: number
                    exclusiveMinimum: -1
                    maximum: 9
                  points:
                    type: number
                    minimum: -500
                    maximum: 500
                additionalProperties: false
            - type: object
              properties:
                underlying:
                  type: string
                  minLength: 1
                  maxLength: 64
                relative:
                  type: number
                  exclusiveMinimum: -1
                  maximum: 9
                points:
                  type: number
                  minimum: -500
                  maximum: 500
              additionalProperties: false
        curves:
          type: object
          propertyNames:
            type: string
            minLength: 1
            maxLength: 128
          additionalProperties:
            anyOf:
              - type: number
                minimum: -10000
                maximum: 10000
              - type: object
                propertyNames:
                  type: string
                additionalProperties:
                  type: number
                  minimum: -10000
                  maximum: 10000
        propagate:
          default: false
          type: boolean
      additionalProperties: false
  backtest:
    default:
      {}
    type: object
    properties:
      window:
        type: integer
        minimum: 20
        maximum: 10000
      falseAlarmsPerYear:
        type: number
        minimum: 0.000001
        maximum: 1000000
      threshold:
        type: number
        minimum: 100
        maximum: 1000000000000000000
      costOfCapital:
        type: number
        minimum: 0
        maximum: 1
    additionalProperties: false
  limits:
    anyOf:
      - type: array
        items:
          type: object
          properties:
            id:
              type: string
              minLength: 1
              maxLength: 128
            portfolio:
              type: string
              minLength: 1
              maxLength: 128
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
            max:
              type: number
              exclusiveMinimum: 0
              maximum: 1000000000000000000
            warnAt:
              type: number
              exclusiveMinimum: 0
              exclusiveMaximum: 1
            hysteresis:
              default: 0.05
              type: number
              minimum: 0
              maximum: 0.5
            model:
              type: string
              minLength: 1
              maxLength: 128
            confidence:
              type: number
            horizon:
              type:
                - number
                - string
            scenario:
              type: string
              minLength: 1
              maxLength: 128
            underlying:
              type: string
              minLength: 1
              maxLength: 64
            curve:
              type: string
              minLength: 1
              maxLength: 128
            tenor:
              type: string
              minLength: 1
              maxLength: 128
          required:
            - portfolio
            - measure
            - max
          additionalProperties: false
      - type: "null"
  escalateAfter:
    default: 15m
    type: string
  sinks:
    anyOf:
      - type: array
        items:
          oneOf:
            - type: object
              properties:
                type:
                  type: string
                  const: file
                path:
                  type: string
                  minLength: 1
              required:
                - type
                - path
              additionalProperties: false
            - type: object
              properties:
                brokers:
                  minItems: 1
                  type: array
                  items:
                    type: string
                    pattern: ^[^/\s]+:\d{1,5}$
                topic:
                  type: string
                  pattern: ^[\w.-]{1,249}$
                tls:
                  anyOf:
                    - type: boolean
                    - type: object
                      properties:
                        ca:
                          type: string
                          minLength: 1
                        cert:
                          type: string
                          minLength: 1
                        key:
                          type: string
                          minLength: 1
                      additionalProperties: false
                sasl:
                  oneOf:
                    - type: object
                      properties:
                        mechanism:
                          type: string
                          enum:
                            - plain
                            - scram-sha-256
                            - scram-sha-512
                        username:
                          type: string
                          minLength: 1
                        password:
                          type: string
                          minLength: 1
                      required:
                        - mechanism
                        - username
                        - password
                      additionalProperties: false
                    - type: object
                      properties:
                        mechanism:
                          type: string
                          const: oauthbearer
                        tokenUrl:
                          type: string
                          format: uri
                        clientId:
                          type: string
                          minLength: 1
                        clientSecret:
                          type: string
                          minLength: 1
                        scope:
                          type: string
                          minLength: 1
                        audience:
                          type: string
                          minLength: 1
                        tls:
                          type: object
                          properties:
                            ca:
                              type: string
                              minLength: 1
                            cert:
                              type: string
                              minLength: 1
                            key:
                              type: string
                              minLength: 1
                          additionalProperties: false
                        tokenFile:
                          type: string
                          minLength: 1
                        extensions:
                          type: object
                          propertyNames:
                            type: string
                            pattern: ^(?!auth$)[A-Za-z]+$
                          additionalProperties:
                            type: string
                            pattern: ^[ -~]+$
                      required:
                        - mechanism
                      additionalProperties: false
                type:
                  type: string
                  const: kafka
              required:
                - brokers
                - topic
                - type
              additionalProperties: false
            - type: object
              properties:
                type:
                  type: string
                  const: alertmanager
                url:
                  anyOf:
                    - minItems: 1
                      type: array
                      items:
                        type: string
                        format: uri
                    - type: string
                      format: uri
                labels:
                  default:
                    {}
                  type: object
                  propertyNames:
                    type: string
                    pattern: ^[a-zA-Z]\w*$
                  additionalProperties:
                    type: string
                    minLength: 1
                    maxLength: 128
                resendEvery:
                  default: 30s
                  type: string
                holdFor:
                  default: 1m
                  type: string
                expireAfter:
                  default: 15m
                  type: string
                name:
                  type: string
                  minLength: 1
                  maxLength: 128
                timeout:
                  default: 10s
                  type: string
                headers:
                  type: object
                  propertyNames:
                    type: string
                    pattern: ^[\w!#$%&'*+.^`|~-]+$
                  additionalProperties:
                    type: string
                    pattern: ^[\t -~]*$
              required:
                - type
                - url
              additionalProperties: false
            - type: object
              properties:
                type:
                  type: string
                  const: webhook
                url:
                  type: string
                  format: uri
                secret:
                  anyOf:
                    - minItems: 1
                      type: array
                      items:
                        type: string
                    - type: string
                events:
                  default: alerts
                  type: string
                  enum:
                    - alerts
                    - all
                name:
                  type: string
                  minLength: 1
                  maxLength: 128
                timeout:
                  default: 10s
                  type: string
                headers:
                  type: object
                  propertyNames:
                    type: string
                    pattern: ^[\w!#$%&'*+.^`|~-]+$
                  additionalProperties:
                    type: string
                    pattern: ^[\t -~]*$
              required:
                - type
                - url
                - secret
              additionalProperties: false
            - type: object
              properties:
                type:
                  type: string
                  const: slack
                url:
                  type: string
                  format: uri
                name:
                  type: string
                  minLength: 1
                  maxLength: 128
                timeout:
                  default: 10s
                  type: string
                headers:
                  type: object
                  propertyNames:
                    type: string
                    pattern: ^[\w!#$%&'*+.^`|~-]+$
                  additionalProperties:
                    type: string
                    pattern: ^[\t -~]*$
              required:
                - type
                - url
              additionalProperties: false
      - type: "null"
  deadLetter:
    oneOf:
      - type: object
        properties:
          type:
            type: string
            const: file
          path:
            type: string
            minLength: 1
        required:
          - type
          - path
        additionalProperties: false
      - type: object
        properties:
          brokers:
            minItems: 1
            type: array
            items:
              type: string
              pattern: ^[^/\s]+:\d{1,5}$
          topic:
            type: string
            pattern: ^[\w.-]{1,249}$
          tls:
            anyOf:
              - type: boolean
              - type: object
                properties:
                  ca:
                    type: string
                    minLength: 1
                  cert:
                    type: string
                    minLength: 1
                  key:
                    type: string
                    minLength: 1
                additionalProperties: false
          sasl:
            oneOf:
              - type: object
                properties:
                  mechanism:
                    type: string
                    enum:
                      - plain
                      - scram-sha-256
                      - scram-sha-512
                  username:
                    type: string
                    minLength: 1
                  password:
                    type: string
                    minLength: 1
                required:
                  - mechanism
                  - username
                  - password
                additionalProperties: false
              - type: object
                properties:
                  mechanism:
                    type: string
                    const: oauthbearer
                  tokenUrl:
                    type: string
                    format: uri
                  clientId:
                    type: string
                    minLength: 1
                  clientSecret:
                    type: string
                    minLength: 1
                  scope:
                    type: string
                    minLength: 1
                  audience:
                    type: string
                    minLength: 1
                  tls:
                    type: object
                    properties:
                      ca:
                        type: string
                        minLength: 1
                      cert:
                        type: string
                        minLength: 1
                      key:
                        type: string
                        minLength: 1
                    additionalProperties: false
                  tokenFile:
                    type: string
                    minLength: 1
                  extensions:
                    type: object
                    propertyNames:
                      type: string
                      pattern: ^(?!auth$)[A-Za-z]+$
                    additionalProperties:
                      type: string
                      pattern: ^[ -~]+$
                required:
                  - mechanism
                additionalProperties: false
          type:
            type: string
            const: kafka
        required:
          - brokers
          - topic
          - type
        additionalProperties: false
  server:
    default:
      {}
    type: object
    properties:
      host:
        default: 127.0.0.1
        type: string
        minLength: 1
      port:
        default: 9464
        type: integer
        minimum: 0
        maximum: 65535
      tokens:
        maxItems: 1000
        type: array
        items:
          type: object
          properties:
            name:
              type: string
              minLength: 1
              maxLength: 128
            token:
              type: string
              minLength: 24
              maxLength: 512
              pattern: ^[\w.~+-]*$
            roles:
              anyOf:
                - minItems: 1
                  type: array
                  items:
                    type: string
                    enum:
                      - read
                      - trade
                      - approve
                - type: string
                  enum:
                    - read
                    - trade
                    - approve
            portfolios:
              minItems: 1
              type: array
              items:
                type: string
                minLength: 1
                maxLength: 128
          required:
            - name
            - token
            - roles
          additionalProperties: false
      allowedHosts:
        default:
          []
        type: array
        items:
          type: string
          pattern: ^[\w.-]+$
      allowedOrigins:
        type: array
        items:
          type: string
      tls:
        type: object
        properties:
          cert:
            type: string
            minLength: 1
          key:
            type: string
            minLength: 1
        required:
          - cert
          - key
        additionalProperties: false
      maxBodyBytes:
        default: 1048576
        type: integer
        minimum: 1024
        maximum: 67108864
      maxRequestsPerSecond:
        default: 2000
        type: integer
        minimum: 1
        maximum: 9007199254740991
      maxComputationsPerSecond:
        default: 20
        type: integer
        minimum: 1
        maximum: 9007199254740991
      maxConnections:
        default: 1024
        type: integer
        minimum: 4
        maximum: 9007199254740991
      requestTimeout:
        default: 30s
        type: string
      heartbeat:
        default: 5s
        type: string
      positionMetrics:
        type: integer
        minimum: 0
        maximum: 100
    additionalProperties: false
  state:
    type: string
    minLength: 1
  cluster:
    type: object
    properties:
      name:
        default: tailwatch
        type: string
        pattern: ^[\w-]{1,60}$
      shards:
        default: 4
        type: integer
        minimum: 1
        maximum: 256
      replicationFactor:
        type: integer
        minimum: 1
        maximum: 9007199254740991
      sessionTimeout:
        default: 10s
        type: string
    additionalProperties: false
  retention:
    default: 7d
    type: string
  maxOutbox:
    default: 512MB
    type: string
required:
  - bar
  - portfolios
additionalProperties: false
$defs:
  __schema0:
    anyOf:
      - type: string
      - type: number
      - type: boolean
      - type: "null"
      - type: array
        items:
          $ref: "#/$defs/__schema0"
      - type: object
        propertyNames:
          type: string
        additionalProperties:
          $ref: "#/$defs/__schema0"
