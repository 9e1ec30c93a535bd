//go:build !linux

package child

import (
	"os"
	"runtime/metrics"
	"time"
)

func ownProgram() (string, error) { return os.Executable() }

// capMemory has nothing to do here, where the child watches itself.
func (*Process) capMemory(int64) {}

// capOwnMemory ends this process when the memory that Go holds passes the cap.
func capOwnMemory(limit int64) {
	go func() {
		samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
		for range time.Tick(memoryInterval) {
			metrics.Read(samples)
			if int64(samples[0].Value.Uint64()-samples[1].Value.Uint64()) > limit {
				os.Exit(exitOutOfMemory)
			}
		}
	}()
}
