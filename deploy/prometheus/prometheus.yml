global:
  scrape_interval: 5s
  evaluation_interval: 5s

rule_files: [rules.yml]

alerting:
  alertmanagers:
    - static_configs:
        - targets: ["alertmanager:9093"]

scrape_configs:
  # The rules and dashboards find the monitor by this name.
  - job_name: tailwatch
    authorization:
      # A token with the role read.
      credentials_file: /run/tailwatch/token
    static_configs:
      - targets: ["tailwatch:9464"]
