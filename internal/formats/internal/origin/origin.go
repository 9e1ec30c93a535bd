// Package origin remembers where each part of a translated problem came from, so that a fault found in the problem
// can be shown in the user's own file.
package origin

import "strings"

// Map holds places in the source by JSON Pointers into the problem.
type Map[Place any] map[string]Place

// Find returns the place of the nearest value that is or holds the pointer's, and the rest of the pointer below it.
func (m Map[Place]) Find(pointer string) (place Place, rest string, found bool) {
	for end := len(pointer); end > 0; end = strings.LastIndexByte(pointer[:end], '/') {
		if place, found = m[pointer[:end]]; found {
			return place, pointer[end:], true
		}
	}
	return place, pointer, false
}
