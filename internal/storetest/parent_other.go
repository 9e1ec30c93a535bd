//go:build !linux

package storetest

import (
	"os/exec"
	"syscall"
)

// DieWithParent does nothing here: only Linux has the means.
func DieWithParent(*exec.Cmd, syscall.Signal) {}
