# promtool test rules rules_test.yml
# Samples are a minute apart. Each alert is quiet at first, fires once however many replicas report, and clears.
rule_files: [rules.yml]
evaluation_interval: 1m
tests:
  - name: one living process is not a total outage
    interval: 1m
    input_series:
      - series: up{job="goldenhour", instance="a"}
        values: 0x9
      - series: up{job="goldenhour", instance="b"}
        values: 1x3 0x2 1x2
    alert_rule_test:
      - {alertname: GoldenhourDown, eval_time: 3m}
      - alertname: GoldenhourDown
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: No Goldenhour process answers.
              runbook_url: docs/runbook.md#goldenhourdown
      - {alertname: GoldenhourDown, eval_time: 7m}

  - name: a service is missing once its last replica is
    interval: 1m
    input_series:
      - series: goldenhour_nats_connected{service="triage", instance="a"}
        values: 1 stale
      - series: goldenhour_nats_connected{service="triage", instance="b"}
        values: 1x3 stale _x2 1x2
      - series: goldenhour_nats_connected{service="admin", instance="c"}
        values: 1x9
    alert_rule_test:
      - {alertname: ServiceMissing, eval_time: 3m}
      - alertname: ServiceMissing
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: critical, service: triage}
            exp_annotations:
              summary: No replica of triage answers.
              runbook_url: docs/runbook.md#servicemissing
      - {alertname: ServiceMissing, eval_time: 7m}

  - name: a restart is not worth a warning
    interval: 1m
    input_series:
      - series: up{job="goldenhour", instance="a"}
        values: 0x6 1x2
      - series: up{job="goldenhour", instance="b"}
        values: 1x9
    alert_rule_test:
      - {alertname: ReplicaDown, eval_time: 4m}
      - alertname: ReplicaDown
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: warning, instance: a}
            exp_annotations:
              summary: a does not answer.
              runbook_url: docs/runbook.md#replicadown
      - {alertname: ReplicaDown, eval_time: 7m}

  - name: one replica without its database is enough
    interval: 1m
    input_series:
      - series: goldenhour_database_readable{service="triage", instance="a"}
        values: 1 0x2 1x2
      - series: goldenhour_database_readable{service="triage", instance="b"}
        values: 1x6
    alert_rule_test:
      - {alertname: DatabaseUnreadable, eval_time: 1m}
      - alertname: DatabaseUnreadable
        eval_time: 2m
        exp_alerts:
          - exp_labels: {severity: critical, service: triage}
            exp_annotations:
              summary: triage cannot read its database.
              runbook_url: docs/runbook.md#databaseunreadable
      - {alertname: DatabaseUnreadable, eval_time: 4m}

  - name: one replica without NATS is enough
    interval: 1m
    input_series:
      - series: goldenhour_nats_connected{service="triage", instance="a"}
        values: 1 0x2 1x2
      - series: goldenhour_nats_connected{service="triage", instance="b"}
        values: 1x6
    alert_rule_test:
      - {alertname: NatsDisconnected, eval_time: 1m}
      - alertname: NatsDisconnected
        eval_time: 2m
        exp_alerts:
          - exp_labels: {severity: critical, service: triage}
            exp_annotations:
              summary: triage is not connected to NATS.
              runbook_url: docs/runbook.md#natsdisconnected
      - {alertname: NatsDisconnected, eval_time: 4m}

  - name: failing saves show among many good reads, and refusals do not count
    interval: 1m
    input_series:
      - series: goldenhour_http_request_seconds_count{service="triage", method="GET", status="200"}
        values: 0+10000x30
      - series: goldenhour_http_request_seconds_count{service="triage", method="PUT", status="422"}
        values: 0+10x30
      - series: goldenhour_http_request_seconds_count{service="triage", method="PUT", status="503"}
        values: 0x9 5+5x9 50x10
    alert_rule_test:
      - {alertname: RequestsFailing, eval_time: 9m}
      - alertname: RequestsFailing
        eval_time: 18m
        exp_alerts:
          - exp_labels: {severity: critical, service: triage, method: PUT}
            exp_annotations:
              summary: Over 5% of PUT requests to triage fail.
              runbook_url: docs/runbook.md#requestsfailing
      - {alertname: RequestsFailing, eval_time: 27m}

  - name: slow saves
    interval: 1m
    input_series:
      - series: goldenhour_http_request_seconds_bucket{service="triage", method="PUT", le="2.5"}
        values: 0+5x15 85+10x14
      - series: goldenhour_http_request_seconds_bucket{service="triage", method="PUT", le="10"}
        values: 0+10x30
      - series: goldenhour_http_request_seconds_bucket{service="triage", method="PUT", le="+Inf"}
        values: 0+10x30
    alert_rule_test:
      - {alertname: RequestsSlow, eval_time: 9m}
      - alertname: RequestsSlow
        eval_time: 14m
        exp_alerts:
          - exp_labels: {severity: warning, service: triage, method: PUT}
            exp_annotations:
              summary: Over 5% of PUT requests to triage take more than 2.5 s.
              runbook_url: docs/runbook.md#requestsslow
      - {alertname: RequestsSlow, eval_time: 25m}

  - name: an event that NATS does not take
    interval: 1m
    input_series:
      - series: goldenhour_outbox_oldest_seconds{service="triage", instance="a"}
        values: 0 30 90 150 210 0 0
      - series: goldenhour_outbox_oldest_seconds{service="triage", instance="b"}
        values: 0 30 90 150 210 0 0
    alert_rule_test:
      - {alertname: OutboxStuck, eval_time: 2m}
      - alertname: OutboxStuck
        eval_time: 3m
        exp_alerts:
          - exp_labels: {severity: critical, service: triage}
            exp_annotations:
              summary: triage cannot publish its events.
              runbook_url: docs/runbook.md#outboxstuck
      - {alertname: OutboxStuck, eval_time: 5m}

  - name: a replica that has heard no confirmation is outvoted
    interval: 1m
    input_series:
      - series: goldenhour_consumer_lag_seconds{service="triage", consumer="pdf-render", instance="a"}
        values: 0 30 90 150 210 0 0
      - series: goldenhour_consumer_lag_seconds{service="triage", consumer="pdf-render", instance="b"}
        values: 9000x6
    alert_rule_test:
      - {alertname: ConsumerLagging, eval_time: 2m}
      - alertname: ConsumerLagging
        eval_time: 3m
        exp_alerts:
          - exp_labels: {severity: critical, service: triage, consumer: pdf-render}
            exp_annotations:
              summary: pdf-render has not applied the events of triage.
              runbook_url: docs/runbook.md#consumerlagging
      - {alertname: ConsumerLagging, eval_time: 5m}

  - name: refills that go on, and those after one outage
    interval: 1m
    input_series:
      - series: goldenhour_inbox_refills_total{service="his-exporter", source="triage", instance="a"}
        values: 0+4x7 28+0x6
      - series: goldenhour_inbox_refills_total{service="pdf-render", source="triage", instance="a"}
        values: 0 9+0x13
    alert_rule_test:
      - alertname: JetStreamBypassed
        eval_time: 7m
        exp_alerts:
          - exp_labels: {severity: warning, service: his-exporter, source: triage}
            exp_annotations:
              summary: his-exporter keeps having to ask triage for events that JetStream should bring.
              runbook_url: docs/runbook.md#jetstreambypassed
      - {alertname: JetStreamBypassed, eval_time: 12m}

  - name: a copy that is missing during a restart, and one that stays away
    interval: 1m
    input_series:
      - series: goldenhour_stream_copies_missing{service="admin", instance="a"}
        values: 0 1 1 0 1+0x6 0
    alert_rule_test:
      - {alertname: StreamCopiesMissing, eval_time: 7m}
      - alertname: StreamCopiesMissing
        eval_time: 10m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: The event stream lacks 1 of its copies.
              runbook_url: docs/runbook.md#streamcopiesmissing
      - {alertname: StreamCopiesMissing, eval_time: 11m}

  - name: an event that is stored but not applied
    interval: 1m
    input_series:
      - series: goldenhour_inbox_oldest_seconds{service="his-exporter", source="triage", instance="a"}
        values: 0 30 90 150 210 0 0
      - series: goldenhour_inbox_oldest_seconds{service="his-exporter", source="triage", instance="b"}
        values: 0 30 90 150 210 0 0
    alert_rule_test:
      - {alertname: InboxStuck, eval_time: 2m}
      - alertname: InboxStuck
        eval_time: 3m
        exp_alerts:
          - exp_labels: {severity: critical, service: his-exporter, source: triage}
            exp_annotations:
              summary: his-exporter holds events of triage that it does not apply.
              runbook_url: docs/runbook.md#inboxstuck
      - {alertname: InboxStuck, eval_time: 5m}

  - name: a single event set aside
    interval: 1m
    input_series:
      - series: goldenhour_events_set_aside{service="his-exporter", source="triage", instance="a"}
        values: 0 0 1 1 1 0
      - series: goldenhour_events_set_aside{service="his-exporter", source="triage", instance="b"}
        values: 0 0 1 1 1 0
    alert_rule_test:
      - {alertname: EventsSetAside, eval_time: 2m}
      - alertname: EventsSetAside
        eval_time: 3m
        exp_alerts:
          - exp_labels: {severity: critical, service: his-exporter, source: triage}
            exp_annotations:
              summary: his-exporter has set events of triage aside.
              runbook_url: docs/runbook.md#eventssetaside
      - {alertname: EventsSetAside, eval_time: 5m}

  - name: an erasure that a service does not confirm
    interval: 1m
    input_series:
      - series: goldenhour_erasure_oldest_seconds{service="admin", instance="a"}
        values: 3530 3590 3650 3710 3770 0
    alert_rule_test:
      - {alertname: ErasureStuck, eval_time: 2m}
      - alertname: ErasureStuck
        eval_time: 3m
        exp_alerts:
          - exp_labels: {severity: warning, service: admin}
            exp_annotations:
              summary: An erasure has not finished after an hour.
              runbook_url: docs/runbook.md#erasurestuck
      - {alertname: ErasureStuck, eval_time: 5m}

  - name: a PDF that does not come
    interval: 1m
    input_series:
      - series: goldenhour_documents_oldest_seconds{service="pdf-render", instance="a"}
        values: 0 30 90 150 210 0 0
      - series: goldenhour_documents_oldest_seconds{service="pdf-render", instance="b"}
        values: 0 30 90 150 210 0 0
    alert_rule_test:
      - {alertname: DocumentsLate, eval_time: 3m}
      - alertname: DocumentsLate
        eval_time: 4m
        exp_alerts:
          - exp_labels: {severity: critical, service: pdf-render}
            exp_annotations:
              summary: Cards are waiting for their PDFs.
              runbook_url: docs/runbook.md#documentslate
      - {alertname: DocumentsLate, eval_time: 5m}

  - name: a paused destination is not late
    interval: 1m
    input_series:
      - series: goldenhour_delivery_oldest_waiting_seconds{service="his-exporter", site="city", destination="his", instance="a"}
        values: 10+60x6 0
      - series: goldenhour_delivery_oldest_waiting_seconds{service="his-exporter", site="city", destination="his", instance="b"}
        values: 10+60x6 0
      - series: goldenhour_delivery_oldest_waiting_seconds{service="his-exporter", site="city", destination="other"}
        values: 900x7
      - series: goldenhour_link_state{service="his-exporter", site="city", destination="other", state="paused"}
        values: 1x7
    alert_rule_test:
      - {alertname: DeliveriesLate, eval_time: 4m}
      - alertname: DeliveriesLate
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: critical, service: his-exporter, site: city, destination: his}
            exp_annotations:
              summary: A record has waited over 5 minutes for city/his.
              runbook_url: docs/runbook.md#deliverieslate
      - {alertname: DeliveriesLate, eval_time: 7m}

  - name: an open breaker
    interval: 1m
    input_series:
      - series: goldenhour_link_state{service="his-exporter", site="city", destination="his", state="down", instance="a"}
        values: 1x3 stale
      - series: goldenhour_link_state{service="his-exporter", site="city", destination="his", state="down", instance="b"}
        values: 1x3 stale
      - series: goldenhour_link_state{service="his-exporter", site="city", destination="other", state="ok"}
        values: 1x5
    alert_rule_test:
      - {alertname: DestinationDown, eval_time: 1m}
      - alertname: DestinationDown
        eval_time: 2m
        exp_alerts:
          - exp_labels: {severity: warning, service: his-exporter, site: city, destination: his}
            exp_annotations:
              summary: The breaker of city/his is open.
              runbook_url: docs/runbook.md#destinationdown
      - {alertname: DestinationDown, eval_time: 4m}

  - name: a wrong password
    interval: 1m
    input_series:
      - series: goldenhour_link_state{service="his-exporter", site="city", destination="his", state="refused", instance="a"}
        values: 1x3 stale
      - series: goldenhour_link_state{service="his-exporter", site="city", destination="his", state="refused", instance="b"}
        values: 1x3 stale
      - series: goldenhour_link_state{service="his-exporter", site="city", destination="other", state="down"}
        values: 1x5
    alert_rule_test:
      - {alertname: CredentialsRefused, eval_time: 1m}
      - alertname: CredentialsRefused
        eval_time: 2m
        exp_alerts:
          - exp_labels: {severity: critical, service: his-exporter, site: city, destination: his}
            exp_annotations:
              summary: city/his refuses our credentials.
              runbook_url: docs/runbook.md#credentialsrefused
      - {alertname: CredentialsRefused, eval_time: 4m}

  - name: a parked delivery, but not a held one
    interval: 1m
    input_series:
      - series: goldenhour_deliveries{service="his-exporter", site="city", destination="his", state="parked", instance="a"}
        values: 1x6 0
      - series: goldenhour_deliveries{service="his-exporter", site="city", destination="his", state="parked", instance="b"}
        values: 1x6 0
      - series: goldenhour_deliveries{service="his-exporter", site="city", destination="other", state="held"}
        values: 3x7
    alert_rule_test:
      - {alertname: DeliveriesParked, eval_time: 4m}
      - alertname: DeliveriesParked
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: warning, service: his-exporter, site: city, destination: his}
            exp_annotations:
              summary: city/his has rejected records.
              runbook_url: docs/runbook.md#deliveriesparked
      - {alertname: DeliveriesParked, eval_time: 7m}

  - name: a pause matters only while records wait
    interval: 1m
    input_series:
      - series: goldenhour_deliveries{service="his-exporter", site="city", destination="his", state="waiting", instance="a"}
        values: 2x65
      - series: goldenhour_deliveries{service="his-exporter", site="city", destination="his", state="waiting", instance="b"}
        values: 2x65
      - series: goldenhour_link_state{service="his-exporter", site="city", destination="his", state="paused", instance="a"}
        values: 1x61 stale
      - series: goldenhour_link_state{service="his-exporter", site="city", destination="his", state="paused", instance="b"}
        values: 1x61 stale
      - series: goldenhour_deliveries{service="his-exporter", site="city", destination="other", state="waiting"}
        values: 0x65
      - series: goldenhour_link_state{service="his-exporter", site="city", destination="other", state="paused"}
        values: 1x65
    alert_rule_test:
      - {alertname: DestinationLeftPaused, eval_time: 59m}
      - alertname: DestinationLeftPaused
        eval_time: 60m
        exp_alerts:
          - exp_labels: {severity: warning, service: his-exporter, site: city, destination: his}
            exp_annotations:
              summary: city/his is paused, and records wait for it.
              runbook_url: docs/runbook.md#destinationleftpaused
      - {alertname: DestinationLeftPaused, eval_time: 62m}

  - name: a monitor is silent until any replica hears it
    interval: 1m
    input_series:
      - series: goldenhour_monitor_silent{site="city", monitor="bay-1", instance="a"}
        values: 1x35
      - series: goldenhour_monitor_silent{site="city", monitor="bay-1", instance="b"}
        values: 1x31 0x3
    alert_rule_test:
      - {alertname: MonitorSilent, eval_time: 29m}
      - alertname: MonitorSilent
        eval_time: 30m
        exp_alerts:
          - exp_labels: {severity: warning, site: city, monitor: bay-1}
            exp_annotations:
              summary: The monitor city/bay-1 sends nothing.
              runbook_url: docs/runbook.md#monitorsilent
      - {alertname: MonitorSilent, eval_time: 32m}

  - name: a port is closed until any replica opens it
    interval: 1m
    input_series:
      - series: goldenhour_monitor_link_up{site="city", monitor="bay-1", instance="a"}
        values: 0x5
      - series: goldenhour_monitor_link_up{site="city", monitor="bay-1", instance="b"}
        values: 0x3 1x1
    alert_rule_test:
      - {alertname: MonitorPortClosed, eval_time: 1m}
      - alertname: MonitorPortClosed
        eval_time: 2m
        exp_alerts:
          - exp_labels: {severity: warning, site: city, monitor: bay-1}
            exp_annotations:
              summary: No replica can open the port of city/bay-1.
              runbook_url: docs/runbook.md#monitorportclosed
      - {alertname: MonitorPortClosed, eval_time: 4m}

  - name: one replica whose beats are taken is enough
    interval: 1m
    input_series:
      - series: goldenhour_heartbeat_up{site="kyiv", destination="central", instance="a"}
        values: 0x9
      - series: goldenhour_heartbeat_up{site="kyiv", destination="central", instance="b"}
        values: 1x3 0x2 1x2
    alert_rule_test:
      - {alertname: CentralLinkDown, eval_time: 3m}
      - alertname: CentralLinkDown
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: critical, site: kyiv, destination: central}
            exp_annotations:
              summary: The central database does not take the beats of kyiv/central.
              runbook_url: docs/runbook.md#centrallinkdown
      - {alertname: CentralLinkDown, eval_time: 7m}

  - name: beats that stop are told apart from beats that fail
    interval: 1m
    input_series:
      - series: goldenhour_heartbeat_up{site="kyiv", destination="central", instance="a"}
        values: 1x9
      - series: goldenhour_heartbeat_last_success_timestamp_seconds{site="kyiv", destination="central", instance="a"}
        values: 0 60 120x4 420 480
      - series: goldenhour_heartbeat_up{site="lviv", destination="central", instance="a"}
        values: 0x9
      - series: goldenhour_heartbeat_last_success_timestamp_seconds{site="lviv", destination="central", instance="a"}
        values: 0x9
    alert_rule_test:
      - {alertname: HeartbeatStopped, eval_time: 3m}
      - alertname: HeartbeatStopped
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: critical, site: kyiv, destination: central}
            exp_annotations:
              summary: No replica sends the beats of kyiv/central.
              runbook_url: docs/runbook.md#heartbeatstopped
      - {alertname: HeartbeatStopped, eval_time: 7m}

  - name: a handed-over call that is not stored alarms at once
    interval: 1m
    input_series:
      - series: goldenhour_heartbeat_unstored_handovers{instance="a"}
        values: 0 1 0
      - series: goldenhour_heartbeat_unstored_handovers{instance="b"}
        values: 0x2
    alert_rule_test:
      - {alertname: HandoverUnstored, eval_time: 0m}
      - alertname: HandoverUnstored
        eval_time: 1m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: A call from another region is held only in memory, and no dispatcher has it.
              runbook_url: docs/runbook.md#handoverunstored
      - {alertname: HandoverUnstored, eval_time: 2m}

  - name: a feed that no replica listens for
    interval: 1m
    input_series:
      - series: goldenhour_adt_listening{site="city", instance="a"}
        values: 1 1 0x3 1 1
      - series: goldenhour_adt_listening{site="town", instance="a"}
        values: 1x7
    alert_rule_test:
      - {alertname: AdtFeedNotListening, eval_time: 3m}
      - alertname: AdtFeedNotListening
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: critical, site: city}
            exp_annotations:
              summary: No replica listens for the ADT feed of city.
              runbook_url: docs/runbook.md#adtfeednotlistening
      - {alertname: AdtFeedNotListening, eval_time: 6m}

  - name: ADT messages that are acknowledged and not applied
    interval: 1m
    input_series:
      - series: goldenhour_adt_oldest_unapplied_seconds{site="city", instance="a"}
        values: 0 30 90 150 210 0
      - series: goldenhour_adt_oldest_unapplied_seconds{site="town", instance="a"}
        values: 2x5
    alert_rule_test:
      - {alertname: AdtBacklogStuck, eval_time: 2m}
      - alertname: AdtBacklogStuck
        eval_time: 4m
        exp_alerts:
          - exp_labels: {severity: critical, site: city}
            exp_annotations:
              summary: ADT messages of city are stored, but not applied.
              runbook_url: docs/runbook.md#adtbacklogstuck
      - {alertname: AdtBacklogStuck, eval_time: 5m}

  - name: a held ADT message that nobody resolves
    interval: 1m
    input_series:
      - series: goldenhour_adt_oldest_held_seconds{site="city", instance="a"}
        values: 0+60x17 0
      - series: goldenhour_adt_oldest_held_seconds{site="town", instance="a"}
        values: 0x18
    alert_rule_test:
      - {alertname: AdtMessagesHeld, eval_time: 15m}
      - alertname: AdtMessagesHeld
        eval_time: 16m
        exp_alerts:
          - exp_labels: {severity: warning, site: city}
            exp_annotations:
              summary: An ADT message of city has been held for over 15 minutes.
              runbook_url: docs/runbook.md#adtmessagesheld
      - {alertname: AdtMessagesHeld, eval_time: 18m}

  - name: a critical patient whom the hospital does not acknowledge
    interval: 1m
    input_series:
      - series: goldenhour_finder_oldest_unacknowledged_seconds{site="city", instance="a"}
        values: 0+60x3 0
      - series: goldenhour_finder_oldest_unacknowledged_seconds{site="town", instance="a"}
        values: 0 60 0 60 0
    alert_rule_test:
      - {alertname: CriticalPatientUnacknowledged, eval_time: 2m}
      - alertname: CriticalPatientUnacknowledged
        eval_time: 3m
        exp_alerts:
          - exp_labels: {severity: critical, site: city}
            exp_annotations:
              summary: A hospital of city has not acknowledged a critical patient for over 2 minutes.
              runbook_url: docs/runbook.md#criticalpatientunacknowledged
      - {alertname: CriticalPatientUnacknowledged, eval_time: 4m}

  - name: a hospital that stops reporting, and one that never has
    interval: 1m
    input_series:
      - series: goldenhour_finder_hospitals{site="city", report="stale", instance="a"}
        values: 0 1x31 0
      - series: goldenhour_finder_hospitals{site="town", report="stale", instance="a"}
        values: 0x33
      - series: goldenhour_finder_hospitals{site="town", report="none", instance="a"}
        values: 3x33
    alert_rule_test:
      - {alertname: CapacityStale, eval_time: 30m}
      - alertname: CapacityStale
        eval_time: 32m
        exp_alerts:
          - exp_labels: {severity: warning, site: city}
            exp_annotations:
              summary: Hospitals of city have stopped reporting their capacity.
              runbook_url: docs/runbook.md#capacitystale
      - {alertname: CapacityStale, eval_time: 33m}

  - name: a disk that runs low
    interval: 1m
    input_series:
      - series: goldenhour_disk_low{service="admin"}
        values: 0 1x6 0
    alert_rule_test:
      - {alertname: DiskLow, eval_time: 5m}
      - alertname: DiskLow
        eval_time: 7m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: The database's disk has little room.
              runbook_url: docs/runbook.md#disklow
      - {alertname: DiskLow, eval_time: 8m}

  - name: a disk that fills
    interval: 1m
    input_series:
      - series: goldenhour_disk_full{service="admin"}
        values: 0 1x1 0
    alert_rule_test:
      - {alertname: DiskFull, eval_time: 0m}
      - alertname: DiskFull
        eval_time: 2m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: The database's disk is full, and saves are refused.
              runbook_url: docs/runbook.md#diskfull
      - {alertname: DiskFull, eval_time: 3m}

  - name: a backup that is not made
    interval: 1m
    input_series:
      - series: goldenhour_backup_overdue{service="admin"}
        values: 0 1x6 0
    alert_rule_test:
      - {alertname: BackupOverdue, eval_time: 5m}
      - alertname: BackupOverdue
        eval_time: 7m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: The last backup is too old, or failed.
              runbook_url: docs/runbook.md#backupoverdue
      - {alertname: BackupOverdue, eval_time: 8m}

  - name: a certificate near its end
    interval: 1m
    input_series:
      - series: goldenhour_certificates{service="admin", state="expiring"}
        values: 0 1x6 0
    alert_rule_test:
      - {alertname: CertificateExpiring, eval_time: 5m}
      - alertname: CertificateExpiring
        eval_time: 7m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: A certificate expires within 28 days.
              runbook_url: docs/runbook.md#certificateexpiring
      - {alertname: CertificateExpiring, eval_time: 8m}

  - name: a certificate past its end
    interval: 1m
    input_series:
      - series: goldenhour_certificates{service="admin", state="expired"}
        values: 0 1x1 0
    alert_rule_test:
      - {alertname: CertificateExpired, eval_time: 0m}
      - alertname: CertificateExpired
        eval_time: 2m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: A certificate has expired.
              runbook_url: docs/runbook.md#certificateexpired
      - {alertname: CertificateExpired, eval_time: 3m}
