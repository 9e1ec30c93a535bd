// Package reuse keeps the search's loops from allocating.
package reuse

import "slices"

// Resize returns a slice of this length, in the memory of items if that is enough. Its contents are left to be written.
func Resize[T any](items []T, length int) []T {
	if length <= cap(items) {
		return items[:length]
	}
	return slices.Grow(items[:0], length)[:length]
}
