package instance

// Tabulate returns a stored table of any measure of the legs between nodes.
func (in *Instance) Tabulate(leg func(from, to int32) float64) Table {
	g := &grid{size: len(in.Nodes), locations: in.grids.locations}
	g.store(leg)
	return Table{g, 1}
}
