//go:build unix && !linux

package child

import "syscall"

// childAttributes gives the child a group of its own, so that Ctrl-C reaches only the server, which then saves its plan.
func childAttributes(int) *syscall.SysProcAttr { return &syscall.SysProcAttr{Setpgid: true} }

// lowerPriority is a best effort: a sandbox may refuse it.
func lowerPriority(pid, nice int) {
	if own, err := syscall.Getpriority(syscall.PRIO_PROCESS, 0); err == nil {
		_ = syscall.Setpriority(syscall.PRIO_PROCESS, pid, own+nice)
	}
}
