// Package linked is the search's quickest working plan, for the commonest sort of day: one load, at most one window
// an order, costs that depend on the legs alone, and vehicles that drive alike. They may differ in depot, capacity,
// shift, longest duration and skills.
//
// Routes are linked lists over whole numbers, so that moving a stop takes a few instructions whatever the route's
// length, and an order is tried only beside its neighbours and where the ruin has left gaps. Times and loads are
// rounded against the plan, so the route evaluator accepts every plan that is valid here.
package linked
