//go:build unix

package storetest

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"syscall"
)

// ErrNoSmallDisk is why tests of a full disk skip.
var ErrNoSmallDisk = errors.New("can't make a small disk, which needs Linux, unshare, nsenter and user namespaces")

// SmallDisk is a file system in memory, in a mount namespace that needs no privileges and ends with this process.
type SmallDisk struct {
	// Folder is where a command that has entered the namespace finds it.
	Folder string
	holder *exec.Cmd
	hold   io.Closer
}

// NewSmallDisk makes one of so many MiB.
func NewSmallDisk(mebibytes int) (*SmallDisk, error) { return newSmallDisk(mebibytes, nil) }

func newSmallDisk(mebibytes int, owner *syscall.Credential) (_ *SmallDisk, err error) {
	d := &SmallDisk{}
	d.Folder, err = os.MkdirTemp("", "lastleg-disk-")
	if err != nil {
		return nil, err
	}
	const script = `mount -t tmpfs -o "size=$1m,mode=700" tmpfs "$0" && echo mounted && exec cat`
	d.holder = exec.Command("unshare", "-rm", "sh", "-c", script, d.Folder, strconv.Itoa(mebibytes))
	d.holder.Dir = "/"
	d.holder.SysProcAttr = &syscall.SysProcAttr{Credential: owner}
	d.hold, _ = d.holder.StdinPipe() // fails only if called twice
	output, _ := d.holder.StdoutPipe()
	err = d.holder.Start()
	if err == nil {
		_, err = bufio.NewReader(output).ReadString('\n')
	}
	if err != nil {
		d.Close()
		return nil, fmt.Errorf("%w: %w", ErrNoSmallDisk, err)
	}
	return d, nil
}

// Enter changes a command so that it runs in the namespace.
func (d *SmallDisk) Enter(command *exec.Cmd) {
	prefix := []string{"nsenter", "--target", strconv.Itoa(d.holder.Process.Pid), "--user", "--mount", "--preserve-credentials"}
	program, _ := filepath.Abs(command.Path)
	command.Args = append(append(prefix, program), command.Args[1:]...)
	command.Path, command.Err = exec.LookPath("nsenter")
}

// Outside is where other processes of the same user find the disk.
func (d *SmallDisk) Outside() string {
	return fmt.Sprintf("/proc/%d/root%s", d.holder.Process.Pid, d.Folder)
}

// Fill takes all the room that is left, as another program might.
func (d *SmallDisk) Fill() error {
	fill := exec.Command("sh", "-c", `cat /dev/zero >>"$0/filler"; test -e "$0/filler"`, d.Outside())
	fill.Dir = "/"
	fill.SysProcAttr = d.holder.SysProcAttr
	return fill.Run()
}

// Free gives back what Fill took.
func (d *SmallDisk) Free() error { return os.Remove(d.Outside() + "/filler") }

// Close removes the disk, once no command is left in its namespace.
func (d *SmallDisk) Close() {
	_ = d.hold.Close()
	_ = d.holder.Wait()
	_ = os.Remove(d.Folder)
}

// NewDatabaseOnSmallDisk makes an empty database whose tables lie on a disk of their own. It takes about 8 MiB of that.
func (p *Postgres) NewDatabaseOnSmallDisk(mebibytes int) (url string, _ *SmallDisk, err error) {
	disk, err := newSmallDisk(mebibytes, p.owner)
	if err != nil {
		return "", nil, err
	}
	name := fmt.Sprintf("test%d", p.databases.Add(1))
	err = p.execute(fmt.Sprintf("CREATE TABLESPACE %s LOCATION '%s'", name, disk.Outside()))
	if err == nil {
		err = p.execute(fmt.Sprintf("CREATE DATABASE %[1]s TABLESPACE %[1]s", name))
	}
	if err != nil {
		disk.Close()
		return "", nil, err
	}
	return p.url(name), disk, nil
}
