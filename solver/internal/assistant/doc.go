// Package assistant holds what the same-stop and rendezvous modes share: the robots, drones or walkers that a vehicle
// carries, the working solution over either mode's routes, the trial of whether assistants pay at all, and the reading
// and writing of plans with sorties.
//
// Neither mode has shipments, so an order's job and its node have one number.
package assistant
