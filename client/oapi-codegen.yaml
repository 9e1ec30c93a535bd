package: client
output: client.gen.go
generate:
  models: true
  client: true
compatibility:
  # Otherwise a new enum could rename the constants of an old one.
  always-prefix-enum-values: true
output-options:
  name-normalizer: ToCamelCaseWithInitialisms
  # These answer people and Prometheus, not programs.
  exclude-operation-ids: [getMetrics, getDescription, getDocs, getPage]
