package solver

import "github.com/lastleg/lastleg/model"

func addStandardExact(map[model.Method]method) {}
