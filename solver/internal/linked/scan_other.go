//go:build !amd64

package linked

func (s *scan) least() key { return s.leastPortably() }
