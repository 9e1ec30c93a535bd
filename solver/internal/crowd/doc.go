// Package crowd plans routes for a company's vans and for crowd drivers whose number is known only later, after Torres,
// Gendreau and Rei, "Vehicle Routing with Stochastic Supply of Crowd Vehicles and Time Windows".
//
// The s-th driver to turn up takes the crowd route of rank s. With the chance that fewer than s come, it falls back to
// a van hired at a premium. Its expected cost is therefore that of a vehicle whose rates blend the driver's and the
// van's by that chance. So the ranks become a ranking of such vehicles, which the standard search fills from the
// bottom, and every standard feature carries over.
//
// The baselines and the day after a reveal are the same problem under a supply that is certain.
package crowd
