package solver

func autonomousPlanner() planner { return planner{} }
