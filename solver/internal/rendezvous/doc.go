// Package rendezvous plans vans whose drones, robots or walkers leave at one stop, serve orders, and rejoin the van
// there or further on. The model is that of Deng, Amirjamshidi and Roorda, "A vehicle routing problem with movement
// synchronization of drones, sidewalk robots, or foot-walkers".
//
// A route is the van's stops and the sorties between them. Its times form a network without cycles, in which every
// event happens at max(begin + busy, ready). One pass forward prices the route (evaluate.go) and one pass back gives
// each event's room for delay (tail.go), after which any insertion is estimated in constant time (scan.go).
//
// Those passes never hold the van back for the sake of an assistant's paid or limited wait. The best timetable of all
// is a linear program over differences of times, solved as a minimum-cost flow (timetable.go). Every plan is written
// out with it, and small problems are searched with it.
//
// Search anneals such routes on the shared engine. Genetic is the paper's algorithm. Prove is a branch and bound.
package rendezvous
