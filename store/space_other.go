//go:build !(linux || darwin || freebsd || windows)

package store

import "errors"

// diskSpace can't measure here, so a full disk shows only when a write fails.
func diskSpace(string) (free, total int64, err error) { return 0, 0, errors.ErrUnsupported }
