//go:build unix

package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

// children returns the processor time that each of the node's child processes has used, by its id. It reads /proc.
func (n *node) children() map[int]time.Duration {
	// These count from the field after the program's name.
	const parentField, userField, systemField = 1, 11, 12
	const tick = 10 * time.Millisecond
	used := map[int]time.Duration{}
	files, _ := filepath.Glob("/proc/[0-9]*/stat") // the pattern is valid
	for _, file := range files {
		status, _ := os.ReadFile(file) // the process may have gone
		fields := strings.Fields(string(status[bytes.LastIndexByte(status, ')')+1:]))
		if len(fields) <= systemField || fields[parentField] != strconv.Itoa(n.process.Process.Pid) {
			continue
		}
		ticks := must(strconv.Atoi(fields[userField])) + must(strconv.Atoi(fields[systemField]))
		used[must(strconv.Atoi(filepath.Base(filepath.Dir(file))))] = time.Duration(ticks) * tick
	}
	return used
}

// The lines of a process's status that give its resident memory: now, and at its greatest.
const (
	residentNow  = "VmRSS:"
	residentPeak = "VmHWM:"
)

// mebibytesOf returns 0 for a process that has gone.
func mebibytesOf(pid int, line string) (mebibytes float64) {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	_, rest, _ := strings.Cut(string(status), line)
	_, _ = fmt.Sscan(rest, &mebibytes)
	return mebibytes / 1024
}
