# The dashboards are made from this file: add a panel, then run `npm run dashboards`.
#
#   kind     graph (the default), stat or bars. The last two show the present value only.
#   queries  legend: PromQL. $series stands for the matchers of all four variables.
#   unit     one of Grafana's; width: out of 24, by default 12
#   colours  colour: the value from which it applies; words: value: what to show for it

desk:
  title: Desk
  variables: [portfolio, model, confidence, horizon]
  panels:
    - &monitor
      title: Monitor
      kind: stat
      width: 6
      queries: { monitor: 'min(up{job="tailwatch"})' }
      words: { 0: DOWN, 1: Up }
      colours: { red: 0, green: 1 }
    - &feed
      title: Feed
      kind: stat
      width: 6
      queries: { feed: 2 * max(tailwatch_feed_stale) > 0 or max(tailwatch_feed_replay) }
      words: { 0: Live, 1: Replay, 2: STALE }
      colours: { green: 0, blue: 1, red: 2 }
    - &last-bar
      title: Last bar
      kind: stat
      width: 6
      unit: dateTimeAsIso
      queries: { end: 1000 * min(tailwatch_last_bar_timestamp_seconds) }
    - title: Open incidents
      kind: stat
      width: 6
      queries: { "{{severity}}": sum by (severity) (tailwatch_incidents_open) }
      colours: { text: 0, red: 1 }
    - title: Limits
      kind: stat
      queries:
        "{{limit}}": 'tailwatch_limit_level{portfolio=~"$portfolio"} or 0 * tailwatch_limit_threshold{portfolio=~"$portfolio"} - 1'
      words: { -1: UNKNOWN, 0: Within, 1: Warning, 2: BREACH }
      colours: { purple: -1, green: 0, orange: 1, red: 2 }
    - title: Status of the figures
      kind: stat
      queries: { "{{status}}": 'sum by (status) (tailwatch_risk_status{portfolio=~"$portfolio", model=~"$model"})' }
    - title: Value at risk
      queries: { &series "{{portfolio}} {{model}} {{confidence}} {{horizon}}": "tailwatch_var{$series}" }
    - title: Expected shortfall
      queries: { *series : "tailwatch_es{$series}" }
    - title: Value at risk and its estimation-risk band
      width: 24
      queries:
        "{{portfolio}} {{model}} {{confidence}} {{horizon}} high": "tailwatch_var_high{$series}"
        *series : "tailwatch_var{$series} and tailwatch_var_high"
        "{{portfolio}} {{model}} {{confidence}} {{horizon}} low": "tailwatch_var_low{$series}"
    - title: Limit utilization
      unit: percentunit
      queries: { "{{limit}}": 'tailwatch_limit_utilization_ratio{portfolio=~"$portfolio"}' }
    - title: Highest utilization in the last five minutes
      kind: bars
      unit: percentunit
      queries: { "{{limit}}": 'tailwatch_limit_peak_utilization_ratio{portfolio=~"$portfolio"}' }
      colours: { blue: 0, red: 1 }
    - title: Profit on the day
      width: 8
      queries: { "{{portfolio}}": 'tailwatch_portfolio_day_pnl{portfolio=~"$portfolio"}' }
    - title: Market value
      width: 8
      queries: { "{{portfolio}}": 'tailwatch_portfolio_value{portfolio=~"$portfolio"}' }
    - title: Diversification
      width: 8
      queries: { *series : "tailwatch_diversification{$series}" }

sensitivities:
  title: Sensitivities
  variables: [portfolio]
  panels:
    - *monitor
    - *feed
    - *last-bar
    - title: Status of the sensitivities
      kind: stat
      width: 6
      queries: { "{{status}}": 'sum by (status) (tailwatch_sensitivity_status{portfolio=~"$portfolio"})' }
    - title: Delta, as exposure to the underlying
      width: 8
      queries: { "{{portfolio}}": 'tailwatch_portfolio_delta{portfolio=~"$portfolio"}' }
    - title: Gamma, the change in delta for a rise of 1%
      width: 8
      queries: { "{{portfolio}}": 'tailwatch_portfolio_gamma{portfolio=~"$portfolio"}' }
    - title: Vega, for a rise of one volatility point
      width: 8
      queries: { "{{portfolio}}": 'tailwatch_portfolio_vega{portfolio=~"$portfolio"}' }
    - title: Theta, for one calendar day
      width: 8
      queries: { "{{portfolio}}": 'tailwatch_portfolio_theta{portfolio=~"$portfolio"}' }
    - title: DV01, for a fall of 1bp
      width: 8
      queries: { "{{portfolio}}": 'tailwatch_portfolio_dv01{portfolio=~"$portfolio"}' }
    - title: Spread DV01, for a fall of 1bp in spreads
      width: 8
      queries: { "{{portfolio}}": 'tailwatch_portfolio_spread_dv01{portfolio=~"$portfolio"}' }
    - title: Key-rate DV01, for a fall of 1bp at one tenor
      kind: bars
      width: 24
      queries: { "{{portfolio}} {{curve}} {{tenor}}": 'tailwatch_portfolio_key_rate_dv01{portfolio=~"$portfolio"}' }

backtests:
  title: Backtests
  variables: [portfolio, model, confidence, horizon]
  panels:
    - title: Violation rate, to compare with 1 − confidence
      kind: bars
      unit: percentunit
      queries: { *series : "tailwatch_var_violations_total{$series} / (tailwatch_var_observations_total{$series} > 0)" }
    - title: Kupiec's p-value
      kind: bars
      queries: { *series : "tailwatch_kupiec_p_value{$series}" }
      colours: { red: 0, orange: 0.01, blue: 0.05 }
    - title: Basel traffic light
      kind: stat
      queries: { *series : "tailwatch_traffic_light{$series}" }
      words: { 0: Green, 1: Yellow, 2: RED }
      colours: { green: 0, yellow: 1, red: 2 }
    - title: Rank by FZ0 score, where 1 is best
      kind: stat
      queries: { *series : "tailwatch_model_rank{$series}" }
    - title: Nearness to an alarm
      unit: percentunit
      queries:
        *series : "tailwatch_model_alarm_ratio{$series}"
        "{{portfolio}} {{model}} {{confidence}} {{horizon}} too cautious": "tailwatch_model_caution_ratio{$series}"
    - title: Log evidence that VaR is too low, significant above 3
      queries: { *series : "tailwatch_var_log_wealth{$series}" }
    - title: Violations
      width: 8
      queries: { *series : "tailwatch_var_violations_total{$series}" }
    - title: Forecasts scored
      width: 8
      queries: { *series : "tailwatch_var_observations_total{$series}" }
    - title: Forecasts that could not be scored
      width: 8
      queries: { *series : "tailwatch_var_unscored_total{$series}" }

pipeline:
  title: Pipeline health
  variables: []
  panels:
    - *monitor
    - *feed
    - *last-bar
    - title: Ready
      kind: stat
      width: 6
      queries: { ready: min(tailwatch_ready) }
      words: { 0: "NO", 1: "Yes" }
      colours: { red: 0, green: 1 }
    - title: Sources
      kind: stat
      queries: { "{{source}}": 2 * tailwatch_source_connected - tailwatch_source_behind }
      words: { 0: DOWN, 1: BEHIND, 2: Connected }
      colours: { red: 0, green: 2 }
    - title: Sinks
      kind: stat
      queries: { "{{sink}}": tailwatch_sink_up }
      words: { 0: FAILING, 1: Delivering }
      colours: { red: 0, green: 1 }
    - title: Ticks and fills
      unit: cps
      queries:
        ticks: rate(tailwatch_ticks_total[$__rate_interval])
        fills: rate(tailwatch_fills_total[$__rate_interval])
        fills refused: rate(tailwatch_fills_refused_total[$__rate_interval])
    - title: Ticks rejected
      unit: cps
      queries: { "{{reason}}": "rate(tailwatch_ticks_rejected_total[$__rate_interval])" }
    - title: From a bar's close to its events
      unit: s
      queries:
        median: histogram_quantile(0.5, rate(tailwatch_bar_duration_seconds_bucket[$__rate_interval]))
        99th percentile: histogram_quantile(0.99, rate(tailwatch_bar_duration_seconds_bucket[$__rate_interval]))
    - title: Share of the time spent waiting for fits
      unit: percentunit
      queries: { waiting: "rate(tailwatch_refit_wait_seconds_total[$__rate_interval])" }
    - title: Records waiting and lost
      queries: { "{{sink}} waiting": tailwatch_sink_backlog, "{{sink}} lost": tailwatch_sink_dropped_total }
    - title: Lag of the latest bar
      unit: s
      queries: { behind the clock: time() - min(tailwatch_last_bar_timestamp_seconds) }
    - title: Size of the store
      unit: bytes
      queries: { "{{part}}": tailwatch_store_bytes, outbox: tailwatch_outbox_bytes }
    - title: Age of each model's fit, in event time
      unit: s
      queries:
        "{{model}}": tailwatch_last_bar_timestamp_seconds - ignoring (model) group_right tailwatch_model_fit_timestamp_seconds
    - title: Memory
      width: 8
      unit: bytes
      queries: { resident: tailwatch_process_resident_memory_bytes }
    - title: Cores in use
      width: 8
      queries: { cores: "rate(tailwatch_process_cpu_seconds_total[$__rate_interval])" }
    - title: Lag of the event loop
      width: 8
      unit: s
      queries: { 99th percentile: tailwatch_nodejs_eventloop_lag_p99_seconds }
