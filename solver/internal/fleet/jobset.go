package fleet

// jobSet is a set of jobs that can be sampled.
type jobSet struct {
	jobs []int32
	// place is one more than a member's index in jobs, and otherwise 0.
	place []int32
}

func newJobSet(size int) jobSet { return jobSet{place: make([]int32, size)} }

func (s *jobSet) set(job int32, member bool) {
	switch at := s.place[job]; {
	case member && at == 0:
		s.jobs = append(s.jobs, job)
		s.place[job] = int32(len(s.jobs))
	case !member && at > 0:
		last := s.jobs[len(s.jobs)-1]
		s.jobs[at-1], s.place[last] = last, at
		s.jobs, s.place[job] = s.jobs[:len(s.jobs)-1], 0
	}
}
