route:
  receiver: operations
  # Each incident and severity is a group of its own. An alert that joined another's group would wait for
  # group_interval, and could end before anyone was told.
  group_by: [alertname, severity, incident, escalated, instance, limit, sink]
  # Keep it well below the sink's holdFor.
  group_wait: 5s
  group_interval: 30s
  repeat_interval: 1h
  routes:
    - matchers: ['alertname="TailwatchHeartbeat"']
      receiver: heartbeat
      repeat_interval: 1m
    - matchers: ['escalated="true"']
      receiver: escalation
    # While the monitor is blind, the desk must know as well as those who can mend it.
    - matchers: ['alertname=~"Tailwatch(Down|FeedStale|Data|FillsRefused|ClusterLagging|ShardUnowned)"']
      receiver: operations
      continue: true
    - matchers:
        - alertname=~"Tailwatch(Down|FeedStale|Data|FillsRefused|ClusterLagging|ShardUnowned|Limit.*|Violation|Model|BreachBetweenScrapes|BacktestFailing)"
      receiver: desk

inhibit_rules:
  # The rule is a second path for a breach, and is needed only if the monitor's own alert has not come.
  - source_matchers: ['alertname="TailwatchLimit"', 'severity="critical"']
    target_matchers: ['alertname="TailwatchLimitBreached"']
    equal: [limit, portfolio]
  # A warning that turns into a breach must not be announced as resolved.
  - source_matchers: ['incident=~".+"', 'severity="critical"']
    target_matchers: ['incident=~".+"', 'severity="warning"']
    equal: [incident]
  # Nor must a breach that is escalated.
  - source_matchers: ['escalated="true"']
    target_matchers: ['incident=~".+"', 'escalated=""']
    equal: [incident]

# NOBODY IS NOTIFIED until these have an integration, such as email_configs, pagerduty_configs or webhook_configs.
receivers:
  - name: desk
  - name: escalation
  - name: operations
  # For an outside service that raises the alarm when the heartbeat stops.
  - name: heartbeat
