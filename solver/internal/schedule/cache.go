package schedule

// Cache holds the labels of a route's first few heads, or of its last few tails, as a stack. A change to the route
// cuts the stack back to the stops that it leaves alone, and it grows again only as far as a later question needs.
type Cache struct {
	// Labels holds those of every level in turn. Append a level's to it, and then call Push.
	Labels []Label
	ends   []int32
}

// Depth returns the number of levels.
func (c *Cache) Depth() int { return len(c.ends) }

// At returns the labels of one level.
func (c *Cache) At(level int) []Label {
	if level == 0 {
		return c.Labels[:c.ends[0]]
	}
	return c.Labels[c.ends[level-1]:c.ends[level]]
}

// Push makes the labels appended since the last call a level.
func (c *Cache) Push() { c.ends = append(c.ends, int32(len(c.Labels))) }

// Cut makes c the first levels of source, up to a depth. The two may be the same.
func (c *Cache) Cut(source *Cache, depth int) {
	depth = min(depth, len(source.ends))
	size := int32(0)
	if depth > 0 {
		size = source.ends[depth-1]
	}
	if c == source {
		c.Labels = c.Labels[:size]
		c.ends = c.ends[:depth]
		return
	}
	c.Labels = append(c.Labels[:0], source.Labels[:size]...)
	c.ends = append(c.ends[:0], source.ends[:depth]...)
}
