extends: [recommended-strict]
rules:
  # Probes and pages can't be asked wrongly.
  operation-4xx-response: off
  # WebhookMessage is sent by the server, which OpenAPI 3.0 has no place for. The tests hold the others to the types.
  no-unused-components: off
