blend:
  mean:
    default: zero
    type: string
    enum:
      - zero
      - constant
      - ar1
      - arma
      - var1
  volatility:
    default: gjr
    type: string
    enum:
      - gjr
      - garch
      - ewma
      - egarch
      - spillover
  distribution:
    default: normal
    type: string
    enum:
      - normal
      - t
      - skew-t
  correlation:
    default: cdcc
    type: string
    enum:
      - cdcc
      - dcc
      - ccc
      - scalar-bekk
      - diagonal-bekk
      - bekk
  decay:
    default: 0.94
    type: number
    exclusiveMinimum: 0
    exclusiveMaximum: 1
  p:
    default: 1
    type: integer
    minimum: 1
    maximum: 5
  q:
    default: 1
    type: integer
    minimum: 0
    maximum: 5
  bands:
    default: true
    anyOf:
      - type: boolean
      - type: string
        enum:
          - asymptotic
          - bootstrap
          - off
      - type: object
        properties:
          method:
            type: string
            enum:
              - asymptotic
              - bootstrap
          confidence:
            type: number
            minimum: 0.5
            maximum: 0.999
          draws:
            type: integer
            minimum: 20
            maximum: 1000
        additionalProperties: false
fhs:
  mean:
    default: zero
    type: string
    enum:
      - zero
      - constant
      - ar1
      - arma
      - var1
  volatility:
    default: gjr
    type: string
    enum:
      - gjr
      - garch
      - ewma
      - egarch
      - spillover
  distribution:
    default: normal
    type: string
    enum:
      - normal
      - t
      - skew-t
  correlation:
    default: cdcc
    type: string
    enum:
      - cdcc
      - dcc
      - ccc
      - scalar-bekk
      - diagonal-bekk
      - bekk
  decay:
    default: 0.94
    type: number
    exclusiveMinimum: 0
    exclusiveMaximum: 1
  p:
    default: 1
    type: integer
    minimum: 1
    maximum: 5
  q:
    default: 1
    type: integer
    minimum: 0
    maximum: 5
  bands:
    default: true
    anyOf:
      - type: boolean
      - type: string
        enum:
          - asymptotic
          - bootstrap
          - off
      - type: object
        properties:
          method:
            type: string
            enum:
              - asymptotic
              - bootstrap
          confidence:
            type: number
            minimum: 0.5
            maximum: 0.999
          draws:
            type: integer
            minimum: 20
            maximum: 1000
        additionalProperties: false
  root:
    type: string
    enum:
      - symmetric
      - cholesky
spherical:
  mean:
    default: zero
    type: string
    enum:
      - zero
      - constant
      - ar1
      - arma
      - var1
  volatility:
    default: gjr
    type: string
    enum:
      - gjr
      - garch
      - ewma
      - egarch
      - spillover
  distribution:
    default: normal
    type: string
    enum:
      - normal
      - t
      - skew-t
  correlation:
    default: cdcc
    type: string
    enum:
      - cdcc
      - dcc
      - ccc
      - scalar-bekk
      - diagonal-bekk
      - bekk
  decay:
    default: 0.94
    type: number
    exclusiveMinimum: 0
    exclusiveMaximum: 1
  p:
    default: 1
    type: integer
    minimum: 1
    maximum: 5
  q:
    default: 1
    type: integer
    minimum: 0
    maximum: 5
  bands:
    default: true
    anyOf:
      - type: boolean
      - type: string
        enum:
          - asymptotic
          - bootstrap
          - off
      - type: object
        properties:
          method:
            type: string
            enum:
              - asymptotic
              - bootstrap
          confidence:
            type: number
            minimum: 0.5
            maximum: 0.999
          draws:
            type: integer
            minimum: 20
            maximum: 1000
        additionalProperties: false
parametric:
  mean:
    default: zero
    type: string
    enum:
      - zero
      - constant
      - ar1
      - arma
      - var1
  volatility:
    default: gjr
    type: string
    enum:
      - gjr
      - garch
      - ewma
      - egarch
      - spillover
  distribution:
    default: normal
    type: string
    enum:
      - normal
      - t
      - skew-t
      - portfolio-t
  correlation:
    default: cdcc
    type: string
    enum:
      - cdcc
      - dcc
      - ccc
      - scalar-bekk
      - diagonal-bekk
      - bekk
  decay:
    default: 0.94
    type: number
    exclusiveMinimum: 0
    exclusiveMaximum: 1
  p:
    default: 1
    type: integer
    minimum: 1
    maximum: 5
  q:
    default: 1
    type: integer
    minimum: 0
    maximum: 5
  bands:
    default: true
    anyOf:
      - type: boolean
      - type: string
        enum:
          - asymptotic
          - bootstrap
          - off
      - type: object
        properties:
          method:
            type: string
            enum:
              - asymptotic
              - bootstrap
          confidence:
            type: number
            minimum: 0.5
            maximum: 0.999
          draws:
            type: integer
            minimum: 20
            maximum: 1000
        additionalProperties: false
  paths:
    type: integer
    minimum: 200
    maximum: 100000
riskmetrics:
  decay:
    default: 0.94
    type: number
    exclusiveMinimum: 0
    exclusiveMaximum: 1
historical:
  bands:
    default: true
    anyOf:
      - type: boolean
      - type: string
        enum:
          - asymptotic
          - bootstrap
          - off
      - type: object
        properties:
          method:
            type: string
            enum:
              - asymptotic
              - bootstrap
          confidence:
            type: number
            minimum: 0.5
            maximum: 0.999
          draws:
            type: integer
            minimum: 20
            maximum: 1000
        additionalProperties: false
  decay:
    type: number
    exclusiveMinimum: 0
    exclusiveMaximum: 1
vhs:
  mean:
    default: zero
    type: string
    enum:
      - zero
      - constant
      - ar1
      - arma
  volatility:
    default: gjr
    type: string
    enum:
      - gjr
      - garch
      - ewma
      - egarch
  p:
    default: 1
    type: integer
    minimum: 1
    maximum: 5
  q:
    default: 1
    type: integer
    minimum: 0
    maximum: 5
  decay:
    default: 0.94
    type: number
    exclusiveMinimum: 0
    exclusiveMaximum: 1
  distribution:
    default: empirical
    type: string
    enum:
      - empirical
      - normal
      - t
      - skew-t
naive:
  mean:
    default: zero
    type: string
    enum:
      - zero
      - constant
      - ar1
      - arma
  volatility:
    default: gjr
    type: string
    enum:
      - gjr
      - garch
      - ewma
      - egarch
  p:
    default: 1
    type: integer
    minimum: 1
    maximum: 5
  q:
    default: 1
    type: integer
    minimum: 0
    maximum: 5
  decay:
    default: 0.94
    type: number
    exclusiveMinimum: 0
    exclusiveMaximum: 1
  distribution:
    default: empirical
    type: string
    enum:
      - empirical
      - normal
      - t
      - skew-t
garch-evt:
  mean:
    default: ar1
    type: string
    enum:
      - zero
      - constant
      - ar1
      - arma
  volatility:
    default: gjr
    type: string
    enum:
      - gjr
      - garch
      - ewma
      - egarch
  p:
    default: 1
    type: integer
    minimum: 1
    maximum: 5
  q:
    default: 1
    type: integer
    minimum: 0
    maximum: 5
  decay:
    default: 0.94
    type: number
    exclusiveMinimum: 0
    exclusiveMaximum: 1
  tail:
    default: ml
    type: string
    enum:
      - ml
      - hill
  threshold:
    default: 0.9
    type: number
    minimum: 0.5
    maximum: 0.99
orthogonal-evt:
  basis:
    default: correlation
    type: string
    enum:
      - correlation
      - covariance
  components:
    type: integer
    minimum: 1
    maximum: 9007199254740991
  mean:
    default: arma
    type: string
    enum:
      - zero
      - constant
      - ar1
      - arma
  volatility:
    default: gjr
    type: string
    enum:
      - gjr
      - garch
  p:
    default: 1
    type: integer
    minimum: 1
    maximum: 5
  q:
    default: 1
    type: integer
    minimum: 0
    maximum: 5
  estimator:
    default: qml
    type: string
    enum:
      - qml
      - gmm
  tail:
    default: ml
    type: string
    enum:
      - ml
      - hill
  threshold:
    default: 0.9
    type: number
    minimum: 0.5
    maximum: 0.99
  aggregate:
    default: simulate
    type: string
    enum:
      - simulate
      - sum
  paths:
    default: 10000
    type: integer
    minimum: 200
    maximum: 100000
copula:
  mean:
    default: zero
    type: string
    enum:
      - zero
      - constant
      - ar1
      - arma
  volatility:
    default: gjr
    type: string
    enum:
      - gjr
      - garch
      - ewma
      - egarch
  p:
    default: 1
    type: integer
    minimum: 1
    maximum: 5
  q:
    default: 1
    type: integer
    minimum: 0
    maximum: 5
  decay:
    default: 0.94
    type: number
    exclusiveMinimum: 0
    exclusiveMaximum: 1
  family:
    default: t
    type: string
    enum:
      - t
      - normal
  correlation:
    default: cdcc
    type: string
    enum:
      - cdcc
      - dcc
      - ccc
  paths:
    default: 10000
    type: integer
    minimum: 200
    maximum: 100000
caviar:
  form:
    default: asymmetric
    type: string
    enum:
      - asymmetric
      - symmetric
      - indirect-garch
      - linear
care:
  form:
    default: asymmetric
    type: string
    enum:
      - asymmetric
      - symmetric
      - indirect-garch
static:
  tail:
    default: ml
    type: string
    enum:
      - ml
      - hill
  threshold:
    default: 0.9
    type: number
    minimum: 0.5
    maximum: 0.99
  distribution:
    default: normal
    type: string
    enum:
      - normal
      - t
      - cornish-fisher
      - evt
      - multivariate-t
  bands:
    default: true
    anyOf:
      - type: boolean
      - type: string
        enum:
          - asymptotic
          - bootstrap
          - off
      - type: object
        properties:
          method:
            type: string
            enum:
              - asymptotic
              - bootstrap
          confidence:
            type: number
            minimum: 0.5
            maximum: 0.999
          draws:
            type: integer
            minimum: 20
            maximum: 1000
        additionalProperties: false
msf-sbekk:
  mean:
    default: var1
    type: string
    enum:
      - zero
      - constant
      - var1
  draws:
    type: integer
    minimum: 10
    maximum: 20000
  paths:
    default: 10000
    type: integer
    minimum: 200
    maximum: 100000
sv-garch:
  mean:
    default: ar1
    type: string
    enum:
      - zero
      - constant
      - ar1
  draws:
    default: 1500
    type: integer
    minimum: 10
    maximum: 20000
  paths:
    default: 10000
    type: integer
    minimum: 200
    maximum: 100000
