# docs/operations.md says what to do about each.
groups:
  - name: tailwatch-risk
    rules:
      - alert: TailwatchLimitBreached
        expr: tailwatch_limit_level == 2
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.portfolio }} is in breach of {{ $labels.limit }}"

      # increase() cannot see a breach that came before the first scrape of a process, so a young one is asked outright.
      - alert: TailwatchBreachBetweenScrapes
        expr: |
          (
            increase(tailwatch_limit_breaches_total[5m]) > 0
            or
            tailwatch_limit_breaches_total > 0 and on (job, instance) time() - tailwatch_process_start_time_seconds < 300
          )
          unless max_over_time(tailwatch_limit_level[5m]) == 2
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.portfolio }} breached {{ $labels.limit }} and was back within it by the next scrape"

      - alert: TailwatchLimitUnknown
        expr: tailwatch_limit_threshold unless tailwatch_limit_level
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.limit }} cannot be judged, because its figure is in doubt"

      # Not on a p-value, which dips by chance if it is watched for long enough.
      - alert: TailwatchBacktestFailing
        expr: tailwatch_model_alarm_ratio >= 1
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.model }} understates the risk of {{ $labels.portfolio }}"

      - alert: TailwatchModelTooCautious
        expr: tailwatch_model_caution_ratio >= 1
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.model }} overstates the risk of {{ $labels.portfolio }}"

  - name: tailwatch-pipeline
    rules:
      - alert: TailwatchDown
        expr: up{job="tailwatch"} == 0 or absent(up{job="tailwatch"})
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: The monitor does not answer, so no limit is known to be watched

      - alert: TailwatchFeedStale
        expr: tailwatch_feed_stale == 1
        for: 30s
        labels: { severity: critical }
        annotations:
          summary: Prices have stopped or are behind, and every figure is stale

      - alert: TailwatchSourceBehind
        expr: tailwatch_source_behind == 1
        for: 30s
        labels: { severity: critical }
        annotations:
          summary: "Source {{ $labels.source }} is behind, and the figures that rest on it are stale"

      - alert: TailwatchNotReady
        expr: tailwatch_ready == 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: The monitor is still starting, or a source is not connected

      - alert: TailwatchRestarting
        expr: changes(tailwatch_process_start_time_seconds[15m]) >= 3
        labels: { severity: warning }
        annotations:
          summary: The monitor has restarted at least three times in 15 minutes

      - alert: TailwatchFillsRefused
        expr: |
          increase(tailwatch_fills_refused_total[15m]) > 0
          or
          tailwatch_fills_refused_total > 0 and time() - tailwatch_process_start_time_seconds < 900
        labels: { severity: critical }
        annotations:
          summary: Fills were refused, so positions may be wrong

      - alert: TailwatchTicksRejected
        expr: |
          sum without (reason) (rate(tailwatch_ticks_rejected_total{reason!="market_closed"}[5m]))
          > 0.05 * rate(tailwatch_ticks_total[5m])
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: More than 5% of ticks are rejected

      - alert: TailwatchOverloaded
        expr: rate(tailwatch_bar_duration_seconds_sum[5m]) > 0.8
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: Bars take more than 80% of the time that there is

      - alert: TailwatchReloadFailed
        expr: tailwatch_config_last_reload_successful == 0
        for: 1m
        labels: { severity: warning }
        annotations:
          summary: The config was refused, so older books and limits are in force

      - alert: TailwatchClusterLagging
        expr: tailwatch_cluster_lag_seconds > 30
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: "The {{ $labels.role }} work on {{ $labels.part }} is over 30 s behind"

      - alert: TailwatchShardUnowned
        expr: |
          max by (job) (tailwatch_cluster_shards)
          unless max by (job) (tailwatch_cluster_shards) <= count by (job) (count by (job, part) (tailwatch_cluster_lag_seconds{role="risk"}))
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: A shard has no risk worker, so its books are not watched

      - alert: TailwatchSinkFailing
        expr: tailwatch_sink_up == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: "Deliveries to {{ $labels.sink }} are failing"

      # A store that starts over its cap loses events before the first scrape.
      - alert: TailwatchSinkDropping
        expr: |
          increase(tailwatch_sink_dropped_total[15m]) > 0
          or
          tailwatch_sink_dropped_total > 0 and on (job, instance) (
            tailwatch_outbox_lost_total > 0 and on (job, instance) time() - tailwatch_process_start_time_seconds < 900
          )
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.sink }} has lost records"

      - alert: TailwatchOutboxFilling
        expr: tailwatch_outbox_bytes > 0.5 * tailwatch_outbox_max_bytes
        for: 1m
        labels: { severity: warning }
        annotations:
          summary: The outbox is over half full, and loses events when it is full

      - alert: TailwatchDiskLow
        expr: tailwatch_store_disk_free_bytes < 256e6
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: The store's disk has less than 256 MB left

      - alert: TailwatchStoreDamaged
        expr: tailwatch_store_damaged == 1
        labels: { severity: critical }
        annotations:
          summary: "The store is damaged ({{ $labels.part }})"

      - alert: TailwatchHeartbeat
        expr: vector(1)
        labels: { severity: none }
        annotations:
          summary: Always firing, to show that Prometheus and Alertmanager work
