package osm

import (
	"cmp"
	"strings"

	"github.com/paulmach/osm"
)

// Drivers is a set of those whom a turn restriction binds.
type Drivers uint8

// The drivers that a restriction tells apart.
const (
	CarDrivers Drivers = 1 << iota
	LorryDrivers
	Cyclists
)

// driverKeys lists the kinds of vehicle that stand for each driver in tags, from the most specific.
var driverKeys = []struct {
	drivers Drivers
	kinds   []string
}{
	{CarDrivers, []string{"motorcar", "motor_vehicle", "vehicle"}},
	{LorryDrivers, []string{"hgv", "motorcar", "motor_vehicle", "vehicle"}},
	{Cyclists, []string{"bicycle", "vehicle"}},
}

// Restriction forbids a turn or, if Only, every other. It leads over one node or over some ways, given by their ids.
type Restriction struct {
	Binds    Drivers
	Only     bool
	UTurn    bool
	From, To []int64
	ViaNode  int64
	ViaWays  []int64
}

// readRestrictions returns a relation's rules: one, unless it differs by vehicle.
func readRestrictions(relation *osm.Relation) (restrictions []Restriction) {
	var shape Restriction
	for _, member := range relation.Members {
		switch isWay := member.Type == osm.TypeWay; {
		case member.Role == "from" && isWay:
			shape.From = append(shape.From, member.Ref)
		case member.Role == "to" && isWay:
			shape.To = append(shape.To, member.Ref)
		case member.Role == "via" && isWay:
			shape.ViaWays = append(shape.ViaWays, member.Ref)
		case member.Role == "via" && member.Type == osm.TypeNode:
			shape.ViaNode = member.Ref
		}
	}
	previous := ""
	for _, driver := range driverKeys {
		rule := ruleFor(relation.Tags, driver.kinds)
		only := strings.HasPrefix(rule, "only_")
		if !only && !strings.HasPrefix(rule, "no_") || strings.HasSuffix(rule, "_on_red") {
			continue
		}
		if rule != previous {
			shape.Only = only
			shape.UTurn = strings.HasSuffix(rule, "_u_turn")
			restrictions = append(restrictions, shape)
		}
		restrictions[len(restrictions)-1].Binds |= driver.drivers
		previous = rule
	}
	return restrictions
}

func ruleFor(tags osm.Tags, kinds []string) (rule string) {
	exceptions := ";" + strings.ReplaceAll(tags.Find("except"), " ", "") + ";"
	for _, kind := range kinds {
		if strings.Contains(exceptions, ";"+kind+";") {
			return rule
		}
		rule = cmp.Or(rule, tags.Find("restriction:"+kind))
		if tags.Find("type") == "restriction:"+kind {
			return cmp.Or(rule, tags.Find("restriction"))
		}
	}
	if tags.Find("type") != "restriction" {
		return rule
	}
	return cmp.Or(rule, tags.Find("restriction"))
}
