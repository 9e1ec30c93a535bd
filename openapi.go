// Package lastleg holds the description of the service's HTTP API. The packages to import for planning are model,
// solver and client.
package lastleg

import _ "embed" // for the description

// OpenAPI is the text of openapi.yaml.
//
//go:embed openapi.yaml
var OpenAPI string
