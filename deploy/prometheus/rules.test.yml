# promtool test rules deploy/prometheus/rules.test.yml
rule_files: [rules.yml]
evaluation_interval: 30s

tests:
  - name: one failed scrape is forgiven, and an outage is not
    interval: 1m
    input_series:
      - { series: 'up{job="tailwatch"}', values: 1 0 1 0 0 0 1 }
    alert_rule_test:
      - { eval_time: 1m30s, alertname: TailwatchDown }
      - eval_time: 4m
        alertname: TailwatchDown
        exp_alerts:
          - exp_labels: { severity: critical, job: tailwatch }
            exp_annotations: { summary: "The monitor does not answer, so no limit is known to be watched" }
      - { eval_time: 6m, alertname: TailwatchDown }

  - name: a monitor that is not scraped at all is down
    interval: 1m
    input_series: []
    alert_rule_test:
      - eval_time: 2m
        alertname: TailwatchDown
        exp_alerts:
          - exp_labels: { severity: critical, job: tailwatch }
            exp_annotations: { summary: "The monitor does not answer, so no limit is known to be watched" }

  - name: a stale feed
    interval: 1m
    input_series:
      - { series: "tailwatch_feed_stale", values: 0 0 1 1 0 }
    alert_rule_test:
      - { eval_time: 1m, alertname: TailwatchFeedStale }
      - eval_time: 3m
        alertname: TailwatchFeedStale
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations: { summary: "Prices have stopped or are behind, and every figure is stale" }
      - { eval_time: 4m, alertname: TailwatchFeedStale }

  - name: a source that is behind
    interval: 1m
    input_series:
      - { series: 'tailwatch_source_behind{source="ticks"}', values: 0 0 1 1 0 }
    alert_rule_test:
      - { eval_time: 1m, alertname: TailwatchSourceBehind }
      - eval_time: 3m
        alertname: TailwatchSourceBehind
        exp_alerts:
          - exp_labels: { severity: critical, source: ticks }
            exp_annotations: { summary: "Source ticks is behind, and the figures that rest on it are stale" }
      - { eval_time: 4m, alertname: TailwatchSourceBehind }

  - name: a breach that lasts
    interval: 1m
    input_series:
      - { series: 'tailwatch_limit_level{limit="fx-var",portfolio="fx"}', values: 1 1 1 2 2 2 0 }
    alert_rule_test:
      - { eval_time: 2m, alertname: TailwatchLimitBreached }
      - eval_time: 4m
        alertname: TailwatchLimitBreached
        exp_alerts:
          - exp_labels: { severity: critical, limit: fx-var, portfolio: fx }
            exp_annotations: { summary: "fx is in breach of fx-var" }
      - { eval_time: 6m, alertname: TailwatchLimitBreached }

  - name: a breach that no scrape saw
    interval: 1m
    input_series:
      - { series: 'tailwatch_limit_breaches_total{limit="fx-var",portfolio="fx"}', values: 0 0 1x10 }
      - { series: 'tailwatch_limit_level{limit="fx-var",portfolio="fx"}', values: 0x12 }
    alert_rule_test:
      - { eval_time: 1m, alertname: TailwatchBreachBetweenScrapes }
      - eval_time: 2m
        alertname: TailwatchBreachBetweenScrapes
        exp_alerts:
          - exp_labels: { severity: critical, limit: fx-var, portfolio: fx }
            exp_annotations: { summary: "fx breached fx-var and was back within it by the next scrape" }
      - { eval_time: 8m, alertname: TailwatchBreachBetweenScrapes }

  - name: a breach that a scrape saw is not told twice
    interval: 1m
    input_series:
      - { series: 'tailwatch_limit_breaches_total{limit="fx-var",portfolio="fx"}', values: 0 0 1x10 }
      - { series: 'tailwatch_limit_level{limit="fx-var",portfolio="fx"}', values: 0 0 2 0x9 }
    alert_rule_test:
      - { eval_time: 2m, alertname: TailwatchBreachBetweenScrapes }
      - { eval_time: 6m, alertname: TailwatchBreachBetweenScrapes }
      - { eval_time: 7m30s, alertname: TailwatchBreachBetweenScrapes }

  - name: a breach just after a restart, which leaves the counter as it was
    interval: 1m
    input_series:
      - { series: 'tailwatch_limit_breaches_total{limit="fx-var",portfolio="fx"}', values: 1x20 }
      - { series: 'tailwatch_limit_level{limit="fx-var",portfolio="fx"}', values: 0x20 }
      - { series: "tailwatch_process_start_time_seconds", values: 0x9 590x10 }
    alert_rule_test:
      - { eval_time: 9m, alertname: TailwatchBreachBetweenScrapes }
      - eval_time: 10m
        alertname: TailwatchBreachBetweenScrapes
        exp_alerts:
          - exp_labels: { severity: critical, limit: fx-var, portfolio: fx }
            exp_annotations: { summary: "fx breached fx-var and was back within it by the next scrape" }
      - { eval_time: 16m, alertname: TailwatchBreachBetweenScrapes }

  - name: a limit without a level
    interval: 1m
    input_series:
      - { series: 'tailwatch_limit_threshold{limit="fx-var",portfolio="fx"}', values: 100x40 }
      - { series: 'tailwatch_limit_level{limit="fx-var",portfolio="fx"}', values: 0x19 stale }
    alert_rule_test:
      - { eval_time: 19m, alertname: TailwatchLimitUnknown }
      - eval_time: 36m
        alertname: TailwatchLimitUnknown
        exp_alerts:
          - exp_labels: { severity: warning, limit: fx-var, portfolio: fx }
            exp_annotations: { summary: "fx-var cannot be judged, because its figure is in doubt" }

  - name: a model's alarm that stands
    interval: 1m
    input_series:
      - { series: 'tailwatch_model_alarm_ratio{model="main",portfolio="fx"}', values: 0.9x19 1x20 0.2 }
    alert_rule_test:
      - { eval_time: 19m, alertname: TailwatchBacktestFailing }
      - eval_time: 36m
        alertname: TailwatchBacktestFailing
        exp_alerts:
          - exp_labels: { severity: warning, model: main, portfolio: fx }
            exp_annotations: { summary: "main understates the risk of fx" }
      - { eval_time: 41m, alertname: TailwatchBacktestFailing }

  - name: a model that is far too cautious
    interval: 1m
    input_series:
      - { series: 'tailwatch_model_caution_ratio{model="main",portfolio="fx"}', values: 0.9x19 1x20 0.2 }
    alert_rule_test:
      - { eval_time: 19m, alertname: TailwatchModelTooCautious }
      - eval_time: 36m
        alertname: TailwatchModelTooCautious
        exp_alerts:
          - exp_labels: { severity: warning, model: main, portfolio: fx }
            exp_annotations: { summary: "main overstates the risk of fx" }
      - { eval_time: 41m, alertname: TailwatchModelTooCautious }

  - name: a start that does not end
    interval: 1m
    input_series:
      - { series: "tailwatch_ready", values: 0x6 1 }
    alert_rule_test:
      - { eval_time: 4m, alertname: TailwatchNotReady }
      - eval_time: 6m
        alertname: TailwatchNotReady
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations: { summary: "The monitor is still starting, or a source is not connected" }
      - { eval_time: 7m, alertname: TailwatchNotReady }

  - name: a loop of crashes
    interval: 1m
    input_series:
      - { series: "tailwatch_process_start_time_seconds", values: 0 60 120 180 }
    alert_rule_test:
      - { eval_time: 2m, alertname: TailwatchRestarting }
      - eval_time: 3m
        alertname: TailwatchRestarting
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations: { summary: "The monitor has restarted at least three times in 15 minutes" }

  - name: a refused fill
    interval: 1m
    input_series:
      - { series: "tailwatch_fills_refused_total", values: 0 0 1x20 }
    alert_rule_test:
      - { eval_time: 1m, alertname: TailwatchFillsRefused }
      - eval_time: 2m
        alertname: TailwatchFillsRefused
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations: { summary: "Fills were refused, so positions may be wrong" }
      - { eval_time: 20m, alertname: TailwatchFillsRefused }

  - name: a fill refused before the first scrape
    interval: 1m
    input_series:
      - { series: "tailwatch_fills_refused_total", values: 1x20 }
      - { series: "tailwatch_process_start_time_seconds", values: 0x20 }
    alert_rule_test:
      - eval_time: 1m
        alertname: TailwatchFillsRefused
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations: { summary: "Fills were refused, so positions may be wrong" }
      - { eval_time: 20m, alertname: TailwatchFillsRefused }

  - name: late ticks count, and those outside trading hours do not
    interval: 1m
    input_series:
      - { series: "tailwatch_ticks_total", values: 0+1000x30 }
      - { series: 'tailwatch_ticks_rejected_total{reason="market_closed"}', values: 0+500x30 }
      - { series: 'tailwatch_ticks_rejected_total{reason="late"}', values: 0x14 100+100x15 }
    alert_rule_test:
      - { eval_time: 14m, alertname: TailwatchTicksRejected }
      - eval_time: 28m
        alertname: TailwatchTicksRejected
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations: { summary: "More than 5% of ticks are rejected" }

  - name: bars that take nearly all the time
    interval: 1m
    input_series:
      - { series: "tailwatch_bar_duration_seconds_sum", values: 0+30x20 655+55x20 }
    alert_rule_test:
      - { eval_time: 20m, alertname: TailwatchOverloaded }
      - eval_time: 38m
        alertname: TailwatchOverloaded
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations: { summary: "Bars take more than 80% of the time that there is" }

  - name: a config is refused, and then mended
    interval: 1m
    input_series:
      - { series: tailwatch_config_last_reload_successful, values: 1 0 0 0 1 }
    alert_rule_test:
      - { eval_time: 1m, alertname: TailwatchReloadFailed }
      - eval_time: 3m
        alertname: TailwatchReloadFailed
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations: { summary: "The config was refused, so older books and limits are in force" }
      - { eval_time: 4m, alertname: TailwatchReloadFailed }

  - name: a sink that stays down
    interval: 1m
    input_series:
      - { series: 'tailwatch_sink_up{sink="alertmanager"}', values: 1 0 0 0 0 1 }
    alert_rule_test:
      - { eval_time: 2m, alertname: TailwatchSinkFailing }
      - eval_time: 4m
        alertname: TailwatchSinkFailing
        exp_alerts:
          - exp_labels: { severity: critical, sink: alertmanager }
            exp_annotations: { summary: "Deliveries to alertmanager are failing" }
      - { eval_time: 5m, alertname: TailwatchSinkFailing }

  - name: a sink that loses records
    interval: 1m
    input_series:
      - { series: 'tailwatch_sink_dropped_total{sink="alertmanager"}', values: 0 0 5 }
    alert_rule_test:
      - { eval_time: 1m, alertname: TailwatchSinkDropping }
      - eval_time: 2m
        alertname: TailwatchSinkDropping
        exp_alerts:
          - exp_labels: { severity: critical, sink: alertmanager }
            exp_annotations: { summary: "alertmanager has lost records" }

  - name: a loss before the first scrape counts, and one of an earlier run does not
    interval: 1m
    input_series:
      - { series: 'tailwatch_sink_dropped_total{instance="now",sink="file"}', values: 5x20 }
      - { series: 'tailwatch_outbox_lost_total{instance="now",cause="cap"}', values: 5x20 }
      - { series: 'tailwatch_process_start_time_seconds{instance="now"}', values: 0x20 }
      - { series: 'tailwatch_sink_dropped_total{instance="earlier",sink="file"}', values: 5x20 }
      - { series: 'tailwatch_outbox_lost_total{instance="earlier",cause="cap"}', values: 0x20 }
      - { series: 'tailwatch_process_start_time_seconds{instance="earlier"}', values: 0x20 }
    alert_rule_test:
      - eval_time: 1m
        alertname: TailwatchSinkDropping
        exp_alerts:
          - exp_labels: { severity: critical, instance: now, sink: file }
            exp_annotations: { summary: "file has lost records" }
      - { eval_time: 16m, alertname: TailwatchSinkDropping }

  - name: a store in trouble
    interval: 1m
    input_series:
      - { series: "tailwatch_outbox_bytes", values: 40 40 60 60 }
      - { series: "tailwatch_outbox_max_bytes", values: 100x3 }
      - { series: "tailwatch_store_disk_free_bytes", values: 1e9 1e9 1e8 1e8 }
      - { series: 'tailwatch_store_damaged{part="audit"}', values: 0 0 1 1 }
    alert_rule_test:
      - { eval_time: 1m30s, alertname: TailwatchOutboxFilling }
      - { eval_time: 1m30s, alertname: TailwatchDiskLow }
      - { eval_time: 1m30s, alertname: TailwatchStoreDamaged }
      - eval_time: 3m
        alertname: TailwatchOutboxFilling
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations: { summary: "The outbox is over half full, and loses events when it is full" }
      - eval_time: 3m
        alertname: TailwatchDiskLow
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations: { summary: "The store's disk has less than 256 MB left" }
      - eval_time: 3m
        alertname: TailwatchStoreDamaged
        exp_alerts:
          - exp_labels: { severity: critical, part: audit }
            exp_annotations: { summary: "The store is damaged (audit)" }

  - name: the heartbeat needs no data
    interval: 1m
    input_series: []
    alert_rule_test:
      - eval_time: 1m
        alertname: TailwatchHeartbeat
        exp_alerts:
          - exp_labels: { severity: none }
            exp_annotations: { summary: "Always firing, to show that Prometheus and Alertmanager work" }

  - name: a shard falls behind, and then has no owner
    interval: 1m
    input_series:
      - { series: 'tailwatch_cluster_shards{job="tailwatch", instance="a"}', values: 2x10 }
      - {
          series: 'tailwatch_cluster_lag_seconds{job="tailwatch", instance="a", role="risk", part="0"}',
          values: 0x7 stale,
        }
      - {
          series: 'tailwatch_cluster_lag_seconds{job="tailwatch", instance="b", role="risk", part="1"}',
          values: 0 0 40 90 90 stale,
        }
    alert_rule_test:
      - { eval_time: 2m, alertname: TailwatchClusterLagging }
      - eval_time: 4m
        alertname: TailwatchClusterLagging
        exp_alerts:
          - exp_labels: { severity: critical, job: tailwatch, instance: b, role: risk, part: "1" }
            exp_annotations: { summary: The risk work on 1 is over 30 s behind }
      - { eval_time: 4m, alertname: TailwatchShardUnowned }
      - eval_time: 7m
        alertname: TailwatchShardUnowned
        exp_alerts: &unowned
          - exp_labels: { severity: critical, job: tailwatch }
            exp_annotations: { summary: "A shard has no risk worker, so its books are not watched" }
      - { eval_time: 10m, alertname: TailwatchShardUnowned, exp_alerts: *unowned }
