// Package autonomous plans vans that drive themselves on enabled roads and share a few remote operators on the others,
// beside vans with drivers (Hu and Samaranayake, "Vehicle Routing Problems in the Age of Semi-Autonomous Driving").
//
// Search ruins and recreates routes on a relaxation, in which each leg is as cheap and as quick as any of its ways and
// operators are always free. A change that looks good there is then settled: each changed route gets the vehicle, ways
// and times that cost least around the operators that the others hold, and may push some of those aside. So the plan is
// valid at every moment.
//
// TwoPhase is the paper's heuristic, and Prove its mixed-integer program on a layered copy of the network.
package autonomous
