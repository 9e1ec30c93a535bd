package roadmap_test

import (
	"encoding/xml"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	elements "github.com/paulmach/osm"

	"github.com/lastleg/lastleg/internal/travel/maptest"
	"github.com/lastleg/lastleg/internal/travel/osm"
)

// law holds an extract's rules as another reader sees them, by the position at which each applies.
type law struct {
	addresses []orb.Point
	barriers  map[osm.Coord]bool
	turns     map[osm.Coord][]turn
}

type turn struct {
	from, to orb.LineString
	only     bool
}

func readLaw(t *testing.T, extract string) law {
	var whole elements.OSM
	must(0, xml.Unmarshal(must(os.ReadFile(maptest.Osmium(t, "cat", extract, "whole.osm"))), &whole))
	l := law{barriers: map[osm.Coord]bool{}, turns: map[osm.Coord][]turn{}}
	points := map[int64]orb.Point{}
	for _, node := range whole.Nodes {
		points[int64(node.ID)] = node.Point()
		barrier := node.Tags.Find("barrier")
		fixed := slices.Contains([]string{"bollard", "block", "cycle_barrier", "kissing_gate"}, barrier)
		shut := barrier != "" && (node.Tags.Find("access") == "no" || node.Tags.Find("locked") == "yes")
		if (fixed || shut) && node.Tags.Find("motorcar")+node.Tags.Find("motor_vehicle") == "" {
			l.barriers[osm.CoordOf(node.Point())] = true
		}
		if node.Tags.Find("addr:housenumber") != "" {
			l.addresses = append(l.addresses, node.Point())
		}
	}
	lines := map[int64]orb.LineString{}
	for _, way := range whole.Ways {
		for _, node := range way.Nodes {
			lines[int64(way.ID)] = append(lines[int64(way.ID)], points[int64(node.ID)])
		}
		if way.Tags.Find("addr:housenumber") != "" {
			l.addresses = append(l.addresses, lines[int64(way.ID)][0])
		}
	}
	for _, relation := range whole.Relations {
		members := map[string]int64{}
		for _, member := range relation.Members {
			members[member.Role] = member.Ref
		}
		if rule := relation.Tags.Find("restriction"); rule != "" {
			via := osm.CoordOf(points[members["via"]])
			l.turns[via] = append(
				l.turns[via],
				turn{lines[members["from"]], lines[members["to"]], strings.HasPrefix(rule, "only_")},
			)
		}
	}
	return l
}

func runsAlong(line orb.LineString, a, b osm.Coord) bool {
	const degrees = 2e-7
	return planar.DistanceFrom(line, a.Between(b, 0.5).Point()) < degrees
}

// judge reports each rule that a shape breaks, and counts the restrictions that it meets.
func (l law) judge(t *testing.T, shape []osm.Coord) (met int) {
	for i := 1; i < len(shape)-1; i++ {
		if l.barriers[shape[i]] && !runsAlong(orb.LineString{shape[i].Point(), shape[i-1].Point()}, shape[i], shape[i+1]) {
			t.Errorf("a route passes the barrier at %v", shape[i].Point())
		}
		for _, rule := range l.turns[shape[i]] {
			if !runsAlong(rule.from, shape[i-1], shape[i]) {
				continue
			}
			met++
			if runsAlong(rule.to, shape[i], shape[i+1]) != rule.only {
				t.Errorf("a route from %v makes a forbidden turn at %v", shape[0].Point(), shape[i].Point())
			}
		}
	}
	return met
}

func TestNoRouteMakesAForbiddenTurnOrPassesAClosedBarrier(t *testing.T) {
	for _, name := range []string{"monaco", "liechtenstein"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			extract := maptest.Public(t, name)
			rules := readLaw(t, extract)
			router := routerOn(t, extract, car)
			random := rand.New(rand.NewPCG(1, 1))
			var trips [][2]orb.Point
			for range 5000 {
				count := len(rules.addresses)
				trips = append(trips, [2]orb.Point{rules.addresses[random.IntN(count)], rules.addresses[random.IntN(count)]})
			}
			// These trips are the most tempted.
			for _, turns := range rules.turns {
				for _, rule := range turns {
					trips = append(trips, [2]orb.Point{rule.from.Bound().Center(), rule.to.Bound().Center()})
				}
			}
			for at := range rules.barriers {
				const aside = 1500
				southWest := osm.Coord{Lon: at.Lon - aside, Lat: at.Lat - aside}
				northEast := osm.Coord{Lon: at.Lon + aside, Lat: at.Lat + aside}
				trips = append(trips, [2]orb.Point{southWest.Point(), northEast.Point()})
			}
			met := 0
			for _, trip := range trips {
				met += rules.judge(t, drive(t, router, trip[0], trip[1]).shape)
			}
			t.Logf("%d routes came to a restriction %d times; %d barriers are closed", len(trips), met, len(rules.barriers))
			if met == 0 || len(rules.barriers) == 0 {
				t.Error("nothing was put to the test")
			}
		})
	}
}
