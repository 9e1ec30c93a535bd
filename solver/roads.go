package solver

func roadPlanner() planner { return planner{} }
