// Package occasional plans a day on which some of a shop's customers may deliver on their way home, after Dahle,
// Andersson and Christiansen, "The Vehicle Routing Problem with Dynamic Occasional Drivers".
//
// Who comes is known only at the reveal. A plan is one morning and an afternoon for each scenario. The morning gives
// each van that leaves before the reveal its first stops, at the last of which it waits for the news. An afternoon gives
// each van the rest of its route, and routes to the drivers who came and the vans that stayed.
//
// When goods are parcels, what a van has aboard is the same in every scenario and nobody can relieve it, so its best
// route is too. Such a van's morning is its whole day.
//
// The search has three stages:
//   - Plans for a few turnouts, made as if they were certain, give a first morning, or several that race each other.
//   - One chain anneals the morning together with the afternoons of a few scenarios that stand for all. It replans a
//     part of one scenario's whole day, takes the morning from that, and mends the other afternoons to suit.
//   - With the morning settled, each scenario's afternoon is annealed alone, from those of similar scenarios.
//
// The last stage also serves for the baselines, the estimate and the rest of a revealed day. Package policy has the
// exact method.
package occasional
