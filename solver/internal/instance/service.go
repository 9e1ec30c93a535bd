package instance

// addServiceTimes gives each vehicle its Service and Setup. Vehicles of one type share them.
func (in *Instance) addServiceTimes() {
	nodesAt, typed := map[int32]int{}, false
	for _, node := range in.Nodes {
		nodesAt[node.Location]++
		typed = typed || node.Visit != nil && len(node.Visit.SetupByType)+len(node.Visit.ServiceByType) > 0
	}
	byType := map[string]*Vehicle{}
	for i := range in.Vehicles {
		v, vehicleType := &in.Vehicles[i], ""
		if typed {
			vehicleType = v.Spec.Type
		}
		if like := byType[vehicleType]; like != nil {
			v.Service = like.Service
			v.Setup = like.Setup
			continue
		}
		byType[vehicleType] = v
		v.Service = make([]float64, len(in.Nodes))
		for j, node := range in.Nodes {
			if node.Visit == nil {
				continue
			}
			v.Service[j] = timeFor(vehicleType, node.Visit.ServiceByType, node.Visit.Service)
			if setup := timeFor(vehicleType, node.Visit.SetupByType, node.Visit.Setup); nodesAt[node.Location] == 1 {
				v.Service[j] += setup
			} else if setup > 0 {
				if v.Setup == nil {
					v.Setup = make([]float64, len(in.Nodes))
				}
				v.Setup[j] = setup
			}
		}
	}
}

func timeFor(vehicleType string, byType map[string]float64, fallback float64) float64 {
	if time, ok := byType[vehicleType]; ok {
		return time
	}
	return fallback
}

// SetupAfter returns the vehicle's Setup at one node when it comes from another.
func (in *Instance) SetupAfter(v *Vehicle, from, to int32) float64 {
	if v.Setup == nil || in.Nodes[from].Location == in.Nodes[to].Location {
		return 0
	}
	return v.Setup[to]
}
