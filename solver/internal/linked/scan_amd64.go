package linked

import "golang.org/x/sys/cpu"

func (s *scan) least() key {
	if cpu.X86.HasAVX2 {
		return leastByVectors(s)
	}
	return s.leastPortably()
}

//go:noescape
func leastByVectors(s *scan) key
