package roadmap

import (
	"context"
	"crypto/rand"
	"math"
	"os"
	"slices"

	"github.com/lastleg/lastleg/internal/travel/geocode"
	"github.com/lastleg/lastleg/internal/travel/mapfile"
	"github.com/lastleg/lastleg/internal/travel/osm"
)

// Progress hears which step of an import is under way, and the share of it that is done.
type Progress func(step string, share float64)

func (p Progress) of(step string) func(share float64) {
	return func(share float64) {
		if p != nil {
			p(step, share)
		}
	}
}

func importExtract(ctx context.Context, path string, progress Progress) (*contents, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	extract, err := osm.Read(ctx, path, progress.of("Reading the extract"))
	if err != nil {
		return nil, err
	}
	facts := about{
		ExtractBytes:    info.Size(),
		ExtractTime:     info.ModTime().UnixNano(),
		LeftHandTraffic: keepsLeft(extract),
	}
	_, _ = rand.Read(facts.Digest[:]) // It never fails.
	c := &contents{About: []about{facts}}

	indexing := progress.of("Indexing roads and addresses")
	indexing(0)
	slowTownRoads(extract)
	c.Roads = cutRoads(extract)
	indexing(0.5)
	c.Addresses = geocode.NewIndex(extract)
	c.Backdrop = newBackdrop(extract)
	indexing(1)

	c.ForCars, err = newTurnGraph(c, c.classOf(Vehicle{})).contract(ctx, progress)
	return c, err
}

// keepsLeft reports whether most roundabouts run clockwise.
func keepsLeft(extract *osm.Extract) bool {
	clockwise := 0
	for _, way := range extract.Ways {
		if way.Roundabout && len(way.Nodes) > 2 {
			line := extract.Line(way.Nodes)
			middle := line[len(line)/2]
			if angleBetween(bearing(line[0], line[1]), bearing(line[0], middle)) > 0 {
				clockwise++
			} else if middle != line[1] {
				clockwise--
			}
		}
	}
	return clockwise > 0
}

// bearing returns the degrees from north, clockwise.
func bearing(from, to osm.Coord) int16 {
	east, north := from.Towards(to, from.Shrink())
	return int16(math.Round(math.Atan2(east, north) * 180 / math.Pi))
}

// angleBetween returns how many degrees one turns, to the right if positive, from one bearing to another.
func angleBetween(from, to int16) int { return (int(to)-int(from)+900)%360 - 180 }

// slowTownRoads gives the roads without a speed limit their town speeds where roads lie dense.
func slowTownRoads(extract *osm.Extract) {
	const (
		cellUnits = 0.01 * osm.UnitsADegree
		// denseKm is the length of road in a square kilometre that makes a town.
		denseKm = 12
	)
	type cell struct{ column, row int32 }
	cellOf := func(c osm.Coord) cell {
		return cell{int32(math.Floor(float64(c.Lon) / cellUnits)), int32(math.Floor(float64(c.Lat) / cellUnits))}
	}
	metres := map[cell]float64{}
	for _, way := range extract.Ways {
		for i := 1; i < len(way.Nodes) && way.Class <= osm.LivingStreet; i++ {
			from := extract.Nodes[way.Nodes[i-1]].Coord
			metres[cellOf(from)] += from.MetresTo(extract.Nodes[way.Nodes[i]].Coord)
		}
	}
	for i := range extract.Ways {
		way := &extract.Ways[i]
		middle := extract.Nodes[way.Nodes[len(way.Nodes)/2]].Coord
		centre := cellOf(middle)
		var around float64
		for k := range int32(9) {
			around += metres[cell{centre.column + k%3 - 1, centre.row + k/3 - 1}]
		}
		const sideKm = 3 * cellUnits * osm.MetresAUnit / 1000
		if around/1000 > denseKm*sideKm*sideKm*middle.Shrink() {
			way.Kmh[osm.Car][0] *= way.TownFactor
			way.Kmh[osm.Car][1] *= way.TownFactor
		}
	}
}

// cutter turns an extract's ways into links.
type cutter struct {
	Roads
	extract *osm.Extract
	names   mapfile.TextBuilder
	// uses counts the ways at each node, up to the 2 that make a junction, and junctionAt is 1 more than its number.
	uses       []uint8
	junctionAt []int32
	controls   map[osm.Control]int32
	// linksOf lists the links of the ways that restrictions name.
	linksOf map[int64][]int32
}

func cutRoads(extract *osm.Extract) Roads {
	c := &cutter{
		Roads:      Roads{Controls: []osm.Control{{}}},
		extract:    extract,
		uses:       make([]uint8, len(extract.Nodes)),
		junctionAt: make([]int32, len(extract.Nodes)),
		controls:   map[osm.Control]int32{{}: 0},
		linksOf:    map[int64][]int32{},
	}
	for _, restriction := range extract.Restrictions {
		for _, id := range slices.Concat(restriction.From, restriction.ViaWays, restriction.To) {
			c.linksOf[id] = nil
		}
	}
	for _, way := range extract.Ways {
		for _, node := range way.Nodes {
			c.uses[node] = min(2, c.uses[node]+1)
		}
		c.uses[way.Nodes[0]] = 2
		c.uses[way.Nodes[len(way.Nodes)-1]] = 2
	}
	middle := func(way *osm.Way) osm.Coord { return extract.Nodes[way.Nodes[len(way.Nodes)/2]].Coord }
	for _, way := range alongHilbertCurve(extract.Ways, middle) {
		c.addWay(way)
	}
	c.Names = c.names.Texts
	c.listExits()
	c.listLimits()
	for _, restriction := range extract.Restrictions {
		c.addBans(restriction)
	}
	boxes := make([]boxNode, len(c.Links))
	for i, link := range c.Links {
		boxes[i] = boxNode{osm.BoxOf(c.Shape(int32(i))), int32(c.Ways[link.Way].Class)}
	}
	c.Tree = newBoxTree(boxes)
	return c.Roads
}

func (c *cutter) addWay(way *osm.Way) {
	link := Link{Way: int32(len(c.Ways))}
	c.Ways = append(c.Ways, Way{way.Road, c.names.Add(way.Name)})
	for i, index := range way.Nodes {
		node := c.extract.Nodes[index]
		link.Bounds[1] = int32(len(c.Points))
		c.Points = append(c.Points, node.Coord)
		c.NodeIDs = append(c.NodeIDs, node.ID)
		control, controlled := c.extract.Controls[node.ID]
		if c.uses[index] < 2 && !controlled {
			continue
		}
		link.Ends[1] = c.junction(index, control)
		if i > 0 {
			c.addLink(link, way.ID)
		}
		link.Ends[0] = link.Ends[1]
		link.Bounds[0] = link.Bounds[1]
	}
}

func (c *cutter) junction(node int32, control osm.Control) int32 {
	if c.junctionAt[node] == 0 {
		if _, known := c.controls[control]; !known {
			c.controls[control] = int32(len(c.Controls))
			c.Controls = append(c.Controls, control)
		}
		c.Junctions = append(c.Junctions, Junction{Control: c.controls[control]})
		c.junctionAt[node] = int32(len(c.Junctions))
	}
	return c.junctionAt[node] - 1
}

func (c *cutter) addLink(link Link, wayID int64) {
	// A bearing is taken some metres along, past the kinks with which mappers join roads.
	const bearingMetres = 20
	shape := c.Points[link.Bounds[0] : link.Bounds[1]+1]
	metres := lengthOf(shape)
	link.Metres = float32(metres)
	link.Bearings[0] = bearing(shape[0], pointAlong(shape, bearingMetres))
	link.Bearings[1] = bearing(shape[len(shape)-1], pointAlong(shape, metres-bearingMetres))
	if links, named := c.linksOf[wayID]; named {
		c.linksOf[wayID] = append(links, int32(len(c.Links)))
	}
	c.Links = append(c.Links, link)
}

func lengthOf(line []osm.Coord) (metres float64) {
	for i := 1; i < len(line); i++ {
		metres += line[i-1].MetresTo(line[i])
	}
	return metres
}

func pointAlong(line []osm.Coord, metres float64) osm.Coord {
	for i := 1; i < len(line); i++ {
		length := line[i-1].MetresTo(line[i])
		if metres < length && length > 0 {
			return line[i-1].Between(line[i], max(0, metres)/length)
		}
		metres -= length
	}
	return line[len(line)-1]
}

func (c *cutter) listExits() {
	c.Junctions = append(c.Junctions, Junction{})
	c.Exits = make([]Course, 2*len(c.Links))
	for course := range Course(len(c.Exits)) {
		c.Junctions[c.tail(course)].FirstExit++
	}
	for j := 1; j < len(c.Junctions); j++ {
		c.Junctions[j].FirstExit += c.Junctions[j-1].FirstExit
	}
	for course := range Course(len(c.Exits)) {
		junction := &c.Junctions[c.tail(course)]
		junction.FirstExit--
		c.Exits[junction.FirstExit] = course
	}
}

func (c *cutter) listLimits() {
	seen := map[osm.Size]bool{{}: true}
	add := func(limit osm.Size) {
		for measure, most := range limit {
			var single osm.Size
			single[measure] = most
			if most > 0 && !seen[single] {
				seen[single] = true
				c.Limits = append(c.Limits, single)
			}
		}
	}
	for _, way := range c.Ways {
		add(way.Limit)
	}
	for _, control := range c.Controls {
		add(control.Limit)
	}
}
