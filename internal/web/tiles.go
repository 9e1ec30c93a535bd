package web

import (
	"fmt"
	"regexp"
	"strings"
)

// Tiles is a source of raster map tiles, which the user's browser fetches.
type Tiles struct {
	template string
	// origin is what the content security policy must allow. It is empty for a path on our own host.
	origin string
}

var (
	// tileSource admits nothing in a host that has a meaning in a policy.
	tileSource  = regexp.MustCompile(`^(https?://(?:\{s\}\.)?[A-Za-z0-9.-]+(?::\d+)?)?/[^/\\\s]\S*$`)
	placeholder = regexp.MustCompile(`\{(?:[sxyzr]|-y)\}`)
)

// UnmarshalText reads a template such as https://tiles.example/{z}/{x}/{y}.png. An empty one means no tiles.
func (t *Tiles) UnmarshalText(text []byte) error {
	template := string(text)
	if template == "" {
		*t = Tiles{}
		return nil
	}
	parts := tileSource.FindStringSubmatch(template)
	has := func(part string) bool { return strings.Contains(template, part) }
	switch {
	case parts == nil, !has("{z}"), !has("{x}"), !has("{y}") && !has("{-y}"):
		return fmt.Errorf("%q is not a source of tiles, such as https://tiles.example/{z}/{x}/{y}.png", template)
	case strings.ContainsAny(placeholder.ReplaceAllString(template, ""), "{}"):
		return fmt.Errorf("%q may have only the placeholders {z}, {x}, {y}, {-y}, {s} and {r}", template)
	}
	*t = Tiles{template: template, origin: strings.Replace(parts[1], "{s}", "*", 1)}
	return nil
}
