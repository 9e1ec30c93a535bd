// Command madeupmap writes an invented road network as OpenStreetMap XML, for measuring imports and matrices.
//
// It is one endless town: a grid of streets about 110 m apart, with a main road every tenth, a primary road every
// fortieth and a trunk road every 160th. A fifth of the side streets are missing and a fifth are one-way. Main roads
// cross at traffic lights, where some turns are forbidden.
package main

import (
	"bufio"
	"flag"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"os"
)

func main() {
	nodes := flag.Int("nodes", 1_000_000, "about how many nodes the roads have")
	bends := flag.Int("bends", 0, "nodes between two junctions; real maps have about 3")
	flag.Parse()
	// A junction has two streets, of which 82% are there.
	side := int(math.Ceil(math.Sqrt(float64(*nodes) / (1 + 2*0.82*float64(*bends)))))
	t := &town{side: side, bends: *bends, out: bufio.NewWriter(os.Stdout), random: rand.New(rand.NewPCG(1, 1))}
	if err := t.write(); err != nil {
		log.Fatal(err)
	}
}

type town struct {
	side, bends int
	out         *bufio.Writer
	random      *rand.Rand
	nodes       int
}

const (
	spacing      = 0.001
	mainEvery    = 10
	missingEvery = 5
	oneWayEvery  = 5
)

func (t *town) write() error {
	fmt.Fprintln(t.out, `<osm version="0.6">`)
	for junction := range t.side * t.side {
		row, column := junction/t.side, junction%t.side
		tags := ""
		if row%mainEvery == 0 && column%mainEvery == 0 {
			tags = tag("highway", "traffic_signals")
		}
		t.node(float64(row), float64(column), tags)
	}
	for junction := range t.side * t.side {
		row, column := junction/t.side, junction%t.side
		if column > 0 {
			t.street(eastwardTo(junction), junction-1, junction, row, "Street")
		}
		if row > 0 {
			t.street(northwardTo(junction), junction-t.side, junction, column, "Avenue")
		}
	}
	for junction := t.side; junction < t.side*(t.side-1); junction++ {
		row, column := junction/t.side, junction%t.side
		if row%mainEvery == 0 && column%mainEvery == 0 && column > 0 && t.oneIn(3) {
			fmt.Fprintf(t.out, `<relation id="%d"><member type="way" ref="%d" role="from"/>`+
				`<member type="node" ref="%[1]d" role="via"/><member type="way" ref="%[3]d" role="to"/>%s</relation>`+"\n",
				junction+1, eastwardTo(junction), northwardTo(junction+t.side),
				tag("type", "restriction")+tag("restriction", "no_left_turn"))
		}
	}
	fmt.Fprintln(t.out, "</osm>")
	return t.out.Flush()
}

// eastwardTo and northwardTo give the ids of the ways that end at a junction.
func eastwardTo(junction int) int  { return 2*junction + 1 }
func northwardTo(junction int) int { return 2*junction + 2 }

func (t *town) oneIn(count int) bool { return t.random.IntN(count) == 0 }

func tag(key, value string) string { return fmt.Sprintf(`<tag k="%s" v="%s"/>`, key, value) }

func (t *town) node(row, column float64, tags string) (id int) {
	const jitter = 0.25
	t.nodes++
	lat := spacing * (row + jitter*t.random.Float64())
	lon := spacing * (column + jitter*t.random.Float64())
	fmt.Fprintf(t.out, `<node id="%d" lat="%.7f" lon="%.7f">%s</node>`+"\n", t.nodes, lat, lon, tags)
	return t.nodes
}

func (t *town) street(id, from, to, line int, kind string) {
	tags := tag("name", fmt.Sprint(kind, " ", line))
	switch {
	case line%(16*mainEvery) == 0:
		tags += tag("highway", "trunk") + tag("maxspeed", "100")
	case line%(4*mainEvery) == 0:
		tags += tag("highway", "primary") + tag("maxspeed", "70")
	case line%mainEvery == 0:
		tags += tag("highway", "secondary") + tag("maxspeed", "50")
	case t.oneIn(missingEvery):
		return
	case t.oneIn(oneWayEvery):
		tags += tag("highway", "residential") + tag("oneway", []string{"yes", "-1"}[line%2])
	default:
		tags += tag("highway", "residential")
	}
	refs := fmt.Sprintf(`<nd ref="%d"/>`, from+1)
	for bend := range t.bends {
		along := float64(bend+1) / float64(t.bends+1)
		row := float64(from/t.side) + along*float64(to/t.side-from/t.side)
		column := float64(from%t.side) + along*float64(to%t.side-from%t.side)
		refs += fmt.Sprintf(`<nd ref="%d"/>`, t.node(row, column, ""))
	}
	fmt.Fprintf(t.out, `<way id="%d">%s<nd ref="%d"/>%s</way>`+"\n", id, refs, to+1, tags)
}
