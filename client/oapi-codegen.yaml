package: client
output: client.gen.go
generate:
  models: true
  client: true
compatibility:
  # Otherwise a new enum could rename the constants of an old one.
  always-prefix-enum-values: true
output-options:
  # Keeps WebhookMessage, which no route uses.
  skip-prune: true
  name-normalizer: ToCamelCaseWithInitialisms
  # These answer people and Prometheus, not programs.
  exclude-operation-ids: [getMetrics, getDescription, getDocs, getPage]
