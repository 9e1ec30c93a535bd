package roadmap

import (
	"slices"

	"github.com/lastleg/lastleg/internal/travel/osm"
)

// ban is a restriction as a run of Roads.Banned: the courses that may not be driven in a row or, if Only, the courses
// that must follow the first.
type ban struct {
	Begin, End int32
	Binds      osm.Drivers
	Only       bool
}

// addBans finds the courses that a restriction means. One whose members don't join up is a mapper's slip, or is cut by
// the extract's border, and bans nothing.
func (c *cutter) addBans(restriction osm.Restriction) {
	for _, via := range c.viaPaths(restriction) {
		for _, out := range c.exitsOn(via.start, restriction.From) {
			for _, to := range c.exitsOn(via.end, restriction.To) {
				sameWay := len(via.courses) == 0 && c.way(out) == c.way(to)
				if sameWay && restriction.UTurn != (to == out) && len(c.exitsOn(via.end, restriction.To)) > 1 {
					continue // The way runs through the node, and only the rule says which part is meant.
				}
				begin := int32(len(c.Banned))
				c.Banned = append(append(append(c.Banned, out.reversed()), via.courses...), to)
				c.Bans = append(c.Bans, ban{begin, int32(len(c.Banned)), restriction.Binds, restriction.Only})
			}
		}
	}
}

type viaPath struct {
	start, end int32
	courses    []Course
}

// viaPaths returns the via node, or the via ways end to end in both directions.
func (c *cutter) viaPaths(restriction osm.Restriction) (paths []viaPath) {
	var links []int32
	for _, id := range restriction.ViaWays {
		links = append(links, c.linksOf[id]...)
	}
	for _, id := range restriction.From {
		for _, link := range c.linksOf[id] {
			for side, junction := range c.Links[link].Ends {
				path := viaPath{start: junction, end: junction}
				known := slices.ContainsFunc(paths, func(p viaPath) bool { return p.start == junction })
				isVia := len(restriction.ViaWays) == 0 && c.NodeIDs[c.Links[link].Bounds[side]] == restriction.ViaNode
				if !known && (isVia || c.follow(&path, links)) {
					paths = append(paths, path)
				}
			}
		}
	}
	return paths
}

// follow extends a path over all of some links, and reports whether they form one.
func (c *cutter) follow(path *viaPath, links []int32) bool {
	for left := slices.Clone(links); len(left) > 0; {
		exits := c.exits(path.end)
		i := slices.IndexFunc(exits, func(exit Course) bool { return slices.Contains(left, exit.link()) })
		if i < 0 {
			return false
		}
		left = slices.DeleteFunc(left, func(link int32) bool { return link == exits[i].link() })
		path.courses = append(path.courses, exits[i])
		path.end = c.head(exits[i])
	}
	return len(links) > 0
}

// exitsOn returns a junction's exits along any of some ways.
func (c *cutter) exitsOn(junction int32, ways []int64) (exits []Course) {
	for _, exit := range c.exits(junction) {
		if slices.ContainsFunc(ways, func(id int64) bool { return slices.Contains(c.linksOf[id], exit.link()) }) {
			exits = append(exits, exit)
		}
	}
	return exits
}

// banMatcher follows a vehicle through the bans that bind it, as Aho and Corasick match several words at once. Its
// states are the courses themselves, and then the runs of two or more courses with which some ban begins.
type banMatcher struct {
	firstRun state
	runs     []run
	// watched marks the courses with which a ban begins.
	watched  []bool
	advances map[move]state
	banned   map[move]bool
	// compelled marks the states from which only the allowed moves may be made.
	compelled map[state]bool
	allowed   map[move]bool
	// runsAt lists the runs by the junction at which they end.
	runsAt map[int32][]state
}

type move struct {
	from state
	onto Course
}

type run struct {
	last Course
	// shorter is the longest state that the run ends with.
	shorter state
}

func newBanMatcher(roads *Roads, drivers osm.Drivers, firstRun state) *banMatcher {
	m := &banMatcher{
		firstRun:  firstRun,
		watched:   make([]bool, len(roads.Exits)),
		advances:  map[move]state{},
		banned:    map[move]bool{},
		compelled: map[state]bool{},
		allowed:   map[move]bool{},
		runsAt:    map[int32][]state{},
	}
	type cursor struct {
		ban
		at state
	}
	var cursors []cursor
	for _, b := range roads.Bans {
		if b.Binds&drivers != 0 {
			m.watched[roads.Banned[b.Begin]] = true
			cursors = append(cursors, cursor{b, state(roads.Banned[b.Begin])})
		}
	}
	// All bans advance in step, so that every shorter run exists before a longer one refers to it.
	for len(cursors) > 0 {
		for i := range cursors {
			c := &cursors[i]
			c.Begin++
			next := move{c.at, roads.Banned[c.Begin]}
			if c.Only {
				m.compelled[c.at] = true
				m.allowed[next] = true
			}
			if c.Begin < c.End-1 {
				c.at = m.addRun(next, roads.head(next.onto))
			} else if !c.Only {
				m.banned[next] = true
			}
		}
		cursors = slices.DeleteFunc(cursors, func(c cursor) bool { return c.Begin == c.End-1 })
	}
	return m
}

func (m *banMatcher) addRun(next move, junction int32) state {
	if existing, known := m.advances[next]; known {
		return existing
	}
	shorter := state(next.onto)
	if next.from >= m.firstRun {
		shorter, _ = m.after(m.runs[next.from-m.firstRun].shorter, next.onto)
	}
	added := m.firstRun + state(len(m.runs))
	m.runs = append(m.runs, run{next.onto, shorter})
	m.advances[next] = added
	m.runsAt[junction] = append(m.runsAt[junction], added)
	return added
}

// after returns the state after taking a course, and whether that is allowed.
func (m *banMatcher) after(from state, onto Course) (next state, allowed bool) {
	next = state(onto)
	if from < m.firstRun && !m.watched[from] {
		return next, true
	}
	allowed = true
	for {
		step := move{from, onto}
		if m.banned[step] || m.compelled[from] && !m.allowed[step] {
			allowed = false
		}
		if advanced, known := m.advances[step]; known && next == state(onto) {
			next = advanced
		}
		if from < m.firstRun {
			return next, allowed
		}
		from = m.runs[from-m.firstRun].shorter
	}
}
