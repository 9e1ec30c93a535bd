package solver

func crowdPlanner() planner { return planner{} }
