package working

// JobSet is a set of jobs that can be sampled.
type JobSet struct {
	// Jobs lists the members in no order.
	Jobs []int32
	// position is one more than a member's index in Jobs, and otherwise 0.
	position []int32
}

// Has reports whether a job is a member.
func (s *JobSet) Has(job int32) bool { return s.position[job] > 0 }

func (s *JobSet) set(job int32, member bool) {
	position := s.position[job]
	switch {
	case member && position == 0:
		s.Jobs = append(s.Jobs, job)
		s.position[job] = int32(len(s.Jobs))
	case !member && position > 0:
		last := s.Jobs[len(s.Jobs)-1]
		s.Jobs[position-1] = last
		s.position[last] = position
		s.Jobs = s.Jobs[:len(s.Jobs)-1]
		s.position[job] = 0
	}
}
