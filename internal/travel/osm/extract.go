// Package osm reads an OpenStreetMap extract, and says what its tags mean: roads and their rules, addresses, towns
// and water.
//
// Read passes over the file once, in whatever order its elements come, and keeps every node's position and every way's
// nodes until the relations are known.
package osm

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/paulmach/osm"
)

// Extract is what Lastleg uses of a map.
type Extract struct {
	// Nodes are in the order of their ids.
	Nodes []Node
	// Ways are the roads. One that the extract's border cuts may come in several parts.
	Ways         []Way
	Controls     map[int64]Control
	Restrictions []Restriction

	Houses      []House
	Settlements []Settlement
	Districts   []District
	Waters      []Water
}

// Node is a position with its id.
type Node struct {
	ID int64
	Coord
}

// Way is a road.
type Way struct {
	ID   int64
	Name string
	Road
	// Nodes are indices of the extract's.
	Nodes []int32
}

// MostNodes bounds an extract, however well it is packed.
const MostNodes = 150_000_000

// reader gathers the elements of a file. Whatever refers to others waits until all have been read.
type reader struct {
	Extract
	// ways holds every way, since any may turn out to belong to a relation.
	ways []wayNodes
	refs chunks[int64]
	// nodes may repeat, where ways carry their nodes' positions.
	nodes chunks[Node]
	pending
}

type wayNodes struct {
	id         int64
	begin, end int
}

// Read loads a PBF or XML extract. XML may be packed with gzip or bzip2. It tells progress the share that it has read.
func Read(ctx context.Context, path string, progress func(share float64)) (*Extract, error) {
	r := &reader{Extract: Extract{Controls: map[int64]Control{}}}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	err := scan(ctx, path, visitor{node: r.node, way: r.way, relation: r.relation, progress: func(share float64) {
		if r.nodes.count > MostNodes || r.refs.count > 2*MostNodes {
			cancel(fmt.Errorf("it has over the limit of %d nodes; cut it to the area that you serve", MostNodes))
		}
		progress(share)
	}})
	if err != nil {
		return nil, cmp.Or(context.Cause(ctx), err)
	}
	r.Nodes = r.nodes.drain()
	slices.SortFunc(r.Nodes, func(a, b Node) int { return cmp.Compare(a.ID, b.ID) })
	r.Nodes = slices.CompactFunc(r.Nodes, func(a, b Node) bool { return a.ID == b.ID })
	slices.SortFunc(r.ways, func(a, b wayNodes) int { return cmp.Compare(a.id, b.id) })

	r.placeRoads()
	if len(r.Ways) == 0 {
		return nil, errors.New("it has no roads, or lacks their nodes")
	}
	r.placePending()
	extract := r.Extract
	return &extract, nil
}

func inRange(lat, lon float64) bool { return math.Abs(lat) <= 90 && math.Abs(lon) <= 180 }

func (r *reader) node(node *osm.Node) {
	if !inRange(node.Lat, node.Lon) {
		return
	}
	at := CoordOf(node.Point())
	r.nodes.add(Node{int64(node.ID), at})
	if len(node.Tags) == 0 {
		return
	}
	if control := ReadControl(node.Tags); control != (Control{}) {
		r.Controls[int64(node.ID)] = control
	}
	r.noteHouse(element{osm.TypeNode, int64(node.ID)}, int64(node.ID), node.Tags)
	r.noteSettlement(at, node.Tags)
}

func (r *reader) way(way *osm.Way) {
	id := int64(way.ID)
	r.ways = append(r.ways, wayNodes{id, r.refs.count, r.refs.count + len(way.Nodes)})
	for _, node := range way.Nodes {
		r.refs.add(int64(node.ID))
		if (node.Lat != 0 || node.Lon != 0) && inRange(node.Lat, node.Lon) {
			r.nodes.add(Node{int64(node.ID), CoordOf(node.Point())})
		}
	}
	if road, isRoad := ReadRoad(way.Tags); isRoad {
		r.Ways = append(r.Ways, Way{ID: id, Name: way.Tags.Find("name"), Road: road})
	}
	r.noteHouse(element{osm.TypeWay, id}, id, way.Tags)
	r.noteArea([]int64{id}, nil, way.Tags)
}

func (r *reader) relation(relation *osm.Relation) {
	switch kind := relation.Tags.Find("type"); {
	case strings.HasPrefix(kind, "restriction"):
		r.Restrictions = append(r.Restrictions, readRestrictions(relation)...)
	case kind == "associatedStreet" || kind == "street":
		r.noteStreet(relation)
	case kind == "multipolygon" || kind == "boundary":
		var outer, inner []int64
		for _, member := range relation.Members {
			if member.Type == osm.TypeWay && member.Role == "inner" {
				inner = append(inner, member.Ref)
			} else if member.Type == osm.TypeWay {
				outer = append(outer, member.Ref)
			}
		}
		if len(outer) > 0 {
			r.noteHouse(element{osm.TypeRelation, int64(relation.ID)}, outer[0], relation.Tags)
		}
		r.noteArea(outer, inner, relation.Tags)
	}
}

// nodeIndex returns -1 for a node that the extract lacks.
func (r *reader) nodeIndex(id int64) int32 {
	i, found := slices.BinarySearchFunc(r.Nodes, id, func(n Node, id int64) int { return cmp.Compare(n.ID, id) })
	if !found {
		return -1
	}
	return int32(i)
}

// runsOf returns a way's nodes, split where the extract lacks some.
func (r *reader) runsOf(id int64) (runs [][]int32) {
	i, found := slices.BinarySearchFunc(r.ways, id, func(w wayNodes, id int64) int { return cmp.Compare(w.id, id) })
	if !found {
		return nil
	}
	way := r.ways[i]
	run := make([]int32, 0, way.end-way.begin)
	for ref := way.begin; ref <= way.end; ref++ {
		node := int32(-1)
		if ref < way.end {
			node = r.nodeIndex(r.refs.at(ref))
		}
		if node >= 0 {
			run = append(run, node)
			continue
		}
		if run = slices.Compact(run); len(run) > 1 {
			runs = append(runs, run)
		}
		run = nil
	}
	return runs
}

func (r *reader) placeRoads() {
	placed := make([]Way, 0, len(r.Ways))
	for _, way := range r.Ways {
		for _, run := range r.runsOf(way.ID) {
			way.Nodes = run
			placed = append(placed, way)
		}
	}
	r.Ways = placed
}

// Line returns the positions of some nodes.
func (e *Extract) Line(nodes []int32) []Coord {
	line := make([]Coord, len(nodes))
	for i, node := range nodes {
		line[i] = e.Nodes[node].Coord
	}
	return line
}

// chunks is a long list that grows without being copied.
type chunks[T any] struct {
	parts [][]T
	count int
}

const chunkSize = 1 << 14

func (c *chunks[T]) add(value T) {
	if c.count%chunkSize == 0 {
		c.parts = append(c.parts, make([]T, chunkSize))
	}
	c.parts[c.count/chunkSize][c.count%chunkSize] = value
	c.count++
}

func (c *chunks[T]) at(i int) T { return c.parts[i/chunkSize][i%chunkSize] }

// drain returns the list in one piece, and empties it.
func (c *chunks[T]) drain() []T {
	whole := slices.Concat(c.parts...)[:c.count]
	*c = chunks[T]{}
	return whole
}
