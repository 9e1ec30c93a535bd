package solver

func rendezvousPlanner() planner { return planner{} }
