package solver

func sameStopPlanner() planner { return planner{} }
