package child

import (
	"syscall"

	"golang.org/x/sys/windows"
)

// childAttributes gives the child a group of its own, so that Ctrl-C reaches only the server, which then saves its plan.
func childAttributes(nice int) *syscall.SysProcAttr {
	attributes := &syscall.SysProcAttr{CreationFlags: windows.CREATE_NEW_PROCESS_GROUP}
	if nice > 0 {
		attributes.CreationFlags |= windows.BELOW_NORMAL_PRIORITY_CLASS
	}
	return attributes
}

// lowerPriority has nothing to do here, where a process is created at its priority.
func lowerPriority(_, _ int) {}
