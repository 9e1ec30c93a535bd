package linked

import "math"

// lanes is how many stops the vector scan takes at a time.
const lanes = 8

// scan is the search for one task's position among the legs into and out of some stops. The assembly reads it.
type scan struct {
	links     *[1 << 16]link
	times     *[1 << 16]stopTimes
	summaries *[1 << 16]summary
	// The rows hold the legs to and from the task. Those of time are nil when time doesn't bind.
	into, outOf, timeInto, timeOutOf *row
	site
	// price is that of a unit of overload, and roomPrice that of each unit of room that a route has.
	price, roomPrice float32
	// ruled says that a route may be of the wrong type for the task, or lack the time. detourMask is all ones if a
	// detour's cost is its time too, and counts against that.
	ruled      bool
	detourMask int32
	// count is how many of stops to scan, a multiple of lanes.
	count int
	stops [maxScanned]id
}

// A key is a position's cost as a float32, whose lowest bits give way to the stop's index in the scan and to one that
// is set for the leg into the stop. Keys compare as integers, so the least is the same in whatever order they are met.
// A negative cost, which only a matrix that isn't metric gives, beats every other, though not always by the most.
type key int32

const (
	maxScanned   = 128
	positionMask = 2*maxScanned - 1
	// nowhere is the key of +Inf.
	nowhere key = 0x7f800000
)

// nowhereCost is past the cost of any position.
const nowhereCost = 1 << 62

// units returns a key's cost, or nowhereCost.
func (k key) units() int64 {
	if cost := math.Float32frombits(uint32(k &^ positionMask)); cost < nowhereCost {
		return int64(cost)
	}
	return nowhereCost
}

// after returns the stop that the place of a key follows.
func (s *scan) after(k key) id {
	stop := s.stops[k&positionMask>>1]
	if prev := s.links[stop].prev; k&1 != 0 {
		return prev
	}
	return stop
}

// leastPortably returns the least key. The vector scan gives the same.
func (s *scan) leastPortably() key {
	least := nowhere
	for i, stop := range s.stops[:s.count] {
		l := &s.links[stop]
		route := &s.summaries[l.route]
		room := max(0, route.room)
		// The conversions keep the products from being fused with the sum, which would round them differently.
		surcharge := float32(float32(max(0, s.demand-room))*s.price) + float32(float32(room)*s.roomPrice)
		keyOf := func(from, to id, leg int32) key {
			detour := s.into[from] + s.outOf[to] - leg
			if s.ruled && (route.typeBit&s.types == 0 || detour&s.detourMask > route.spare-s.service) {
				return nowhere
			}
			return key(math.Float32bits(float32(detour)+surcharge))&^positionMask | key(2*i)
		}
		t := &s.times[stop]
		if k := keyOf(
			l.site,
			l.nextSite,
			l.leg,
		); k < least && l.leg >= 0 &&
			s.inTime(l.site, l.nextSite, t.departure, t.nextLatest) {
			least = k
		}
		if k := keyOf(
			l.prevSite,
			l.site,
			l.legIn,
		) | 1; k < least && l.legIn >= 0 &&
			s.inTime(l.prevSite, l.site, t.prevDeparture, t.latest) {
			least = k
		}
	}
	return least
}

func (s *scan) inTime(from, to id, departure, latest int32) bool {
	return s.timeInto == nil || max(departure+s.timeInto[from], s.open) <= min(latest-s.timeOutOf[to]-s.service, s.close)
}
