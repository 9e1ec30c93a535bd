package storetest

import (
	"os/exec"
	"syscall"
)

// DieWithParent has a command signalled if this process dies, so that a test that times out leaves nothing running.
func DieWithParent(command *exec.Cmd, signal syscall.Signal) {
	if command.SysProcAttr == nil {
		command.SysProcAttr = &syscall.SysProcAttr{}
	}
	command.SysProcAttr.Pdeathsig = signal
}
