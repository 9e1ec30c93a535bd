// Package roadnet turns a road network into what a search reads: matrices between the places where vehicles stop, and
// for any one leg the few ways that are worth choosing among.
//
// A way is cheapest, quickest or shortest under a weighting of the edges. Vehicles whose weightings differ only in
// scale share their matrices. A large network is first thinned, weighting by weighting, to the paths between near
// places and those from and to a few hubs, so a leg between two far places may then be a little longer than the best.
package roadnet

import (
	"context"
	"slices"
	"sync"

	"github.com/lastleg/lastleg/internal/travel/roads"
	"github.com/lastleg/lastleg/model"
)

// Network is a problem's roads as its vehicles see them. It is safe for concurrent use once Survey has returned.
type Network struct {
	Problem *model.Problem
	// Classes follow the problem's AllVehicles. Those that drive alike share one.
	Classes []*Class
	// Rounded says that the fleet has so many kinds of rates that some take paths that are only nearly their cheapest.
	Rounded bool
	Graph   *roads.Graph
	// Places holds the index among the problem's locations of each one where a vehicle may stop. The first depots of
	// them are starts, ends and reloads. A reduced problem has just these locations, in this order.
	Places []int
	depots int
	place  map[string]int

	searchGraphs map[weighting]*searchGraph
	tables       map[weighting]*Table

	// mutex guards the ways found so far, and the working memory that finds more.
	mutex  sync.Mutex
	ways   map[legKey][]Way
	walker *walker
}

// New describes the roads of a valid problem that has some. It searches nothing yet.
func New(problem *model.Problem) *Network {
	n := &Network{
		Problem:      problem,
		searchGraphs: map[weighting]*searchGraph{},
		tables:       map[weighting]*Table{},
		ways:         map[legKey][]Way{},
	}
	n.addPlaces()
	n.addClasses()
	return n
}

func (n *Network) addPlaces() {
	p := n.Problem
	n.place = map[string]int{}
	add := func(ids ...string) {
		for _, id := range ids {
			if _, known := n.place[id]; !known && id != "" {
				n.place[id] = len(n.place)
			}
		}
	}
	for _, v := range p.AllVehicles() {
		add(v.Start, v.End)
		add(v.ReloadLocations...)
	}
	n.depots = len(n.place)
	if hasAssistants(p) {
		add(p.Parking...)
	}
	for i := range p.Orders {
		add(p.Orders[i].Location)
	}
	for i := range p.Shipments {
		add(p.Shipments[i].Pickup.Location, p.Shipments[i].Delivery.Location)
	}
	if len(n.place) == 0 {
		add(p.Locations[0].ID) // A problem has a location.
	}
	n.Places = make([]int, len(n.place))
	for i := range p.Locations {
		if place, used := n.place[p.Locations[i].ID]; used {
			n.Places[place] = i
		}
	}
}

func hasAssistants(p *model.Problem) bool {
	return slices.ContainsFunc(p.Vehicles, func(v model.Vehicle) bool { return v.Assistants != nil })
}

// Surveyed returns a problem's network with its matrices, however long they take.
func Surveyed(problem *model.Problem) *Network {
	n := New(problem)
	_ = n.Survey(context.Background(), Surveying{}) // It fails only when its context ends.
	return n
}

// Surveying says how to survey a network.
type Surveying struct {
	Threads int
	// Whole forbids thinning, as a proof must.
	Whole bool
}

// maxUnthinnedWork bounds places times edges for a network that is searched whole: about two seconds a weighting.
const maxUnthinnedWork = 15e6

// Survey finds the matrices. The error is that of ctx.
func (n *Network) Survey(ctx context.Context, how Surveying) error {
	n.Graph = roads.New(n.Problem)
	edges := len(n.Problem.RoadNetwork.Edges)
	thin := !how.Whole && len(n.Places) > 2*(nearPlaces+hubs) && edges > 20*len(n.Places) &&
		float64(len(n.Places))*float64(edges) > maxUnthinnedWork
	for _, c := range n.Classes {
		c.weightings = c.chooseWeightings(thin)
		for _, l := range c.weightings {
			if n.searchGraphs[l] == nil {
				n.searchGraphs[l] = n.newSearchGraph(ctx, l, thin, how.Threads)
			}
			if n.tables[l] == nil && slices.Contains(c.aims[:], l) {
				n.tables[l] = n.tabulate(ctx, l, how.Threads)
			}
			if err := ctx.Err(); err != nil {
				return err
			}
		}
	}
	return nil
}

// Choices reports whether a vehicle may have to leave its cheapest path for one with this aim. The fleet is the
// problem's, perhaps with other counts.
func (n *Network) Choices(aim Aim, fleet []model.Vehicle) bool {
	for i, c := range n.Classes {
		if fleet[i].Units() > 0 && c.aims[aim] != c.aims[Cheapest] {
			return true
		}
	}
	return false
}

// shareOut calls work for each number below count, on several threads that each get their own from prepare.
func shareOut(ctx context.Context, count, threads int, prepare func() (work func(int))) {
	var workers sync.WaitGroup
	threads = max(1, min(threads, count/8))
	for thread := range threads {
		workers.Go(func() {
			work := prepare()
			for i := thread; i < count && ctx.Err() == nil; i += threads {
				work(i)
			}
		})
	}
	workers.Wait()
}
