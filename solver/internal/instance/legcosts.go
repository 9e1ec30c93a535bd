package instance

// WeighLegCosts multiplies the part of a vehicle's Cost that comes from its profile's cost matrix.
// Call it before any search runs on the instance.
func (in *Instance) WeighLegCosts(v *Vehicle, factor float64) {
	b, scale := v.Cost.blend, v.Cost.Scale
	if b.cost == 0 || factor == 1 {
		return
	}
	b.distance *= scale
	b.duration *= scale
	b.cost = b.cost * scale * factor
	v.Cost = in.table(b, v.Count > 0)
}
