// Package examples holds a generated day for each delivery mode.
package examples

import "embed"

// Problems has one problem in JSON for each file.
//
//go:embed *.json
var Problems embed.FS
