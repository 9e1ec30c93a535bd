package route

import "github.com/lastleg/lastleg/solver/internal/segment"

// Span is a duration segment.
type Span = segment.Duration
