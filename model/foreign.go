package model

import "github.com/lastleg/lastleg/internal/document"

// foreignRequests tells other planners' requests by a key at the top.
var foreignRequests = map[string]string{
	"model": "this is a request for Google's Route Optimization API, which Lastleg doesn't read: its shipments become " +
		"orders or shipments, and its vehicles vehicles, in a problem in JSON",
	"plan": "this is a problem in the pragmatic format of reinterpretcat's vrp, which Lastleg doesn't read: its " +
		"plan.jobs become orders or shipments, and its fleet.vehicles vehicles, in a problem in JSON",
	"jobs": "this is a request for VROOM: post it to /vroom, or as the field orders of a form",
}

// foreignRequest says what a document is that was written for another planner. It returns nil for any other.
func foreignRequest(data []byte) (faults Faults) {
	for key := range document.Keys(document.UTF8(data)) {
		if key == "locations" || key == "orders" {
			return nil
		}
		if message, known := foreignRequests[key]; known {
			faults = Faults{{Code: CodeUnsupported, Message: message}}
		}
	}
	return faults
}
