package segment

// Load is what consecutive stops of one trip do to one load dimension.
type Load struct {
	// Delivery is aboard from the trip's beginning until these stops have been served.
	Delivery float64
	// Pickup is what they leave aboard. It is negative where they deliver a shipment that was picked up earlier.
	Pickup float64
	// Peak is the most that is aboard on their account, before, between or after them.
	Peak float64
}

// Handle returns the segment of one stop that unloads delivery and then loads pickup.
func Handle(delivery, pickup float64) Load {
	return Load{Delivery: delivery, Pickup: pickup, Peak: max(delivery, pickup)}
}

// Then returns the segment of s followed by next.
func (s Load) Then(next Load) Load {
	return Load{
		Delivery: s.Delivery + next.Delivery,
		Pickup:   s.Pickup + next.Pickup,
		Peak:     max(s.Peak+next.Delivery, s.Pickup+next.Peak),
	}
}
