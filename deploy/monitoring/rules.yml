# Each alert has a test in rules_test.yml and an entry in docs/runbook.md.
# Every replica reports the gauges that it reads from the database, hence `max`.
groups:
  - name: goldenhour-services
    rules:
      - alert: GoldenhourDown
        expr: absent(up{job="goldenhour"} == 1)
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: No Goldenhour process answers.
          runbook_url: docs/runbook.md#goldenhourdown

      # Every service reports this gauge, so the rule needs no list of them.
      - alert: ServiceMissing
        expr: max by (service) (max_over_time(goldenhour_nats_connected[1d])) unless on (service) goldenhour_nats_connected
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "No replica of {{ $labels.service }} answers."
          runbook_url: docs/runbook.md#servicemissing

      - alert: ReplicaDown
        expr: max by (instance) (up{job="goldenhour"}) == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} does not answer."
          runbook_url: docs/runbook.md#replicadown

      - alert: DatabaseUnreadable
        expr: min by (service) (goldenhour_database_readable) == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.service }} cannot read its database."
          runbook_url: docs/runbook.md#databaseunreadable

      - alert: NatsDisconnected
        expr: min by (service) (goldenhour_nats_connected) == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.service }} is not connected to NATS."
          runbook_url: docs/runbook.md#natsdisconnected

      # By method, or the screens' polling would hide that every save fails.
      - alert: RequestsFailing
        expr: |
          sum by (service, method) (rate(goldenhour_http_request_seconds_count{status=~"5.."}[5m]))
            / sum by (service, method) (rate(goldenhour_http_request_seconds_count[5m])) > 0.05
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "Over 5% of {{ $labels.method }} requests to {{ $labels.service }} fail."
          runbook_url: docs/runbook.md#requestsfailing

      - alert: RequestsSlow
        expr: histogram_quantile(0.95, sum by (service, method, le) (rate(goldenhour_http_request_seconds_bucket[5m]))) > 2.5
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Over 5% of {{ $labels.method }} requests to {{ $labels.service }} take more than 2.5 s."
          runbook_url: docs/runbook.md#requestsslow

  - name: goldenhour-events
    rules:
      - alert: OutboxStuck
        expr: max by (service) (goldenhour_outbox_oldest_seconds) > 60
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.service }} cannot publish its events."
          runbook_url: docs/runbook.md#outboxstuck

      # Each replica knows only the confirmations that it has heard itself, so the lowest is the truest.
      - alert: ConsumerLagging
        expr: min by (service, consumer) (goldenhour_consumer_lag_seconds) > 60
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.consumer }} has not applied the events of {{ $labels.service }}."
          runbook_url: docs/runbook.md#consumerlagging

      - alert: JetStreamBypassed
        expr: sum by (service, source) (increase(goldenhour_inbox_refills_total[3m])) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.service }} keeps having to ask {{ $labels.source }} for events that JetStream should bring."
          runbook_url: docs/runbook.md#jetstreambypassed

      - alert: StreamCopiesMissing
        expr: max(goldenhour_stream_copies_missing) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "The event stream lacks {{ $value }} of its copies."
          runbook_url: docs/runbook.md#streamcopiesmissing

      - alert: InboxStuck
        expr: max by (service, source) (goldenhour_inbox_oldest_seconds) > 60
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.service }} holds events of {{ $labels.source }} that it does not apply."
          runbook_url: docs/runbook.md#inboxstuck

      - alert: EventsSetAside
        expr: max by (service, source) (goldenhour_events_set_aside) > 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.service }} has set events of {{ $labels.source }} aside."
          runbook_url: docs/runbook.md#eventssetaside

      - alert: ErasureStuck
        expr: max by (service) (goldenhour_erasure_oldest_seconds) > 3600
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: An erasure has not finished after an hour.
          runbook_url: docs/runbook.md#erasurestuck

      - alert: DocumentsLate
        expr: max by (service) (goldenhour_documents_oldest_seconds) > 60
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: Cards are waiting for their PDFs.
          runbook_url: docs/runbook.md#documentslate

  - name: goldenhour-deliveries
    rules:
      - alert: DeliveriesLate
        expr: |
          max by (service, site, destination) (goldenhour_delivery_oldest_waiting_seconds) > 180
            unless on (service, site, destination) goldenhour_link_state{state="paused"}
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "A record has waited over 5 minutes for {{ $labels.site }}/{{ $labels.destination }}."
          runbook_url: docs/runbook.md#deliverieslate

      - alert: DestinationDown
        expr: max by (service, site, destination) (goldenhour_link_state{state="down"})
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "The breaker of {{ $labels.site }}/{{ $labels.destination }} is open."
          runbook_url: docs/runbook.md#destinationdown

      - alert: CredentialsRefused
        expr: max by (service, site, destination) (goldenhour_link_state{state="refused"})
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.site }}/{{ $labels.destination }} refuses our credentials."
          runbook_url: docs/runbook.md#credentialsrefused

      - alert: DeliveriesParked
        expr: max by (service, site, destination) (goldenhour_deliveries{state="parked"}) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.site }}/{{ $labels.destination }} has rejected records."
          runbook_url: docs/runbook.md#deliveriesparked

      - alert: DestinationLeftPaused
        expr: |
          max by (service, site, destination) (goldenhour_deliveries{state="waiting"}) > 0
            and on (service, site, destination) goldenhour_link_state{state="paused"}
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.site }}/{{ $labels.destination }} is paused, and records wait for it."
          runbook_url: docs/runbook.md#destinationleftpaused

  # The backlog of ems-sync is watched by the rules for deliveries.
  - name: goldenhour-heartbeat
    rules:
      - alert: CentralLinkDown
        expr: max by (site, destination) (goldenhour_heartbeat_up) == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "The central database does not take the beats of {{ $labels.site }}/{{ $labels.destination }}."
          runbook_url: docs/runbook.md#centrallinkdown

      # The link still counts as up, as no beat has failed.
      - alert: HeartbeatStopped
        expr: |
          time() - max by (site, destination) (goldenhour_heartbeat_last_success_timestamp_seconds) > 60
            and on (site, destination) goldenhour_heartbeat_up == 1
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "No replica sends the beats of {{ $labels.site }}/{{ $labels.destination }}."
          runbook_url: docs/runbook.md#heartbeatstopped

      - alert: HandoverUnstored
        expr: sum(goldenhour_heartbeat_unstored_handovers) > 0
        labels: {severity: critical}
        annotations:
          summary: "A call from another region is held only in memory, and no dispatcher has it."
          runbook_url: docs/runbook.md#handoverunstored

  - name: goldenhour-monitors
    rules:
      # One replica that hears the monitor is enough.
      - alert: MonitorSilent
        expr: min by (site, monitor) (goldenhour_monitor_silent) == 1
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "The monitor {{ $labels.site }}/{{ $labels.monitor }} sends nothing."
          runbook_url: docs/runbook.md#monitorsilent

      - alert: MonitorPortClosed
        expr: max by (site, monitor) (goldenhour_monitor_link_up) == 0
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "No replica can open the port of {{ $labels.site }}/{{ $labels.monitor }}."
          runbook_url: docs/runbook.md#monitorportclosed

  # The backlog of hislive-sync is watched by the rules for deliveries.
  - name: goldenhour-adt
    rules:
      - alert: AdtFeedNotListening
        expr: max by (site) (goldenhour_adt_listening) == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "No replica listens for the ADT feed of {{ $labels.site }}."
          runbook_url: docs/runbook.md#adtfeednotlistening

      - alert: AdtBacklogStuck
        expr: max by (site) (goldenhour_adt_oldest_unapplied_seconds) > 60
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "ADT messages of {{ $labels.site }} are stored, but not applied."
          runbook_url: docs/runbook.md#adtbacklogstuck

      - alert: AdtMessagesHeld
        expr: max by (site) (goldenhour_adt_oldest_held_seconds) > 900
        labels: {severity: warning}
        annotations:
          summary: "An ADT message of {{ $labels.site }} has been held for over 15 minutes."
          runbook_url: docs/runbook.md#adtmessagesheld

  - name: goldenhour-finder
    rules:
      - alert: CriticalPatientUnacknowledged
        expr: max by (site) (goldenhour_finder_oldest_unacknowledged_seconds) > 120
        labels: {severity: critical}
        annotations:
          summary: "A hospital of {{ $labels.site }} has not acknowledged a critical patient for over 2 minutes."
          runbook_url: docs/runbook.md#criticalpatientunacknowledged

      # A hospital that has never reported is not counted: many have no feed.
      - alert: CapacityStale
        expr: max by (site) (goldenhour_finder_hospitals{report="stale"}) > 0
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "Hospitals of {{ $labels.site }} have stopped reporting their capacity."
          runbook_url: docs/runbook.md#capacitystale

  # From `admin`. The disk and the backups are measured only where it has GOLDENHOUR_DATA_FOLDER, as under `up`.
  - name: goldenhour-upkeep
    rules:
      - alert: DiskLow
        expr: max(goldenhour_disk_low) == 1
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: The database's disk has little room.
          runbook_url: docs/runbook.md#disklow

      - alert: DiskFull
        expr: max(goldenhour_disk_full) == 1
        labels: {severity: critical}
        annotations:
          summary: The database's disk is full, and saves are refused.
          runbook_url: docs/runbook.md#diskfull

      - alert: BackupOverdue
        expr: max(goldenhour_backup_overdue) == 1
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: The last backup is too old, or failed.
          runbook_url: docs/runbook.md#backupoverdue

      - alert: CertificateExpiring
        expr: max(goldenhour_certificates{state="expiring"}) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: A certificate expires within 28 days.
          runbook_url: docs/runbook.md#certificateexpiring

      - alert: CertificateExpired
        expr: max(goldenhour_certificates{state="expired"}) > 0
        labels: {severity: critical}
        annotations:
          summary: A certificate has expired.
          runbook_url: docs/runbook.md#certificateexpired
