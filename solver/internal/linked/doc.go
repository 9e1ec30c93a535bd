// Package linked is the search's quickest working plan, for the commonest kind of day: one kind of vehicle, one load,
// at most one window an order, and costs that depend on the legs alone.
//
// Routes are linked lists over whole numbers, so that moving a stop takes a few instructions whatever the route's
// length, and an order is tried only beside its neighbours and where the ruin has left gaps. Times and loads are
// rounded against the plan, so the route evaluator accepts every plan that is valid here.
package linked
