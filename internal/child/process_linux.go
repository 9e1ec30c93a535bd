package child

import (
	"fmt"
	"os"
	"syscall"
	"time"
)

// ownProgram names the very file that is running, even if an upgrade has replaced it on disk.
func ownProgram() (string, error) { return "/proc/self/exe", nil }

// childAttributes gives the child a group of its own, so that Ctrl-C reaches only the server, which then saves its plan.
func childAttributes(int) *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
}

// lowerPriority puts the child behind the server for the processor, and before it when the kernel must free memory.
// Both are best efforts: a sandbox may refuse either.
func lowerPriority(pid, nice int) {
	// The system call gives 20 less the niceness. Each thread has its own, and a group covers them all.
	if inverted, err := syscall.Getpriority(syscall.PRIO_PROCESS, 0); err == nil {
		_ = syscall.Setpriority(syscall.PRIO_PGRP, pid, 20-inverted+nice)
	}
	_ = os.WriteFile(fmt.Sprintf("/proc/%d/oom_score_adj", pid), []byte("1000"), 0)
}

// capMemory kills the child when its resident memory passes the cap. A limit on its address space would count memory
// that Go and HiGHS reserve and never touch.
func (p *Process) capMemory(limit int64) {
	ticker := time.NewTicker(memoryInterval)
	defer ticker.Stop()
	for {
		select {
		case <-p.Exited:
			return
		case <-ticker.C:
		}
		var size, resident int64
		pages, _ := os.ReadFile(fmt.Sprintf("/proc/%d/statm", p.command.Process.Pid))
		if _, err := fmt.Sscan(string(pages), &size, &resident); err == nil && resident*int64(os.Getpagesize()) > limit {
			p.overMemory.Store(true)
			p.Kill()
			return
		}
	}
}

// capOwnMemory has nothing to do here, where the parent watches.
func capOwnMemory(int64) {}
