package solver

func occasionalPlanner() planner { return planner{} }
