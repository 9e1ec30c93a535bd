//go:build unix

// Package storetest gives tests a throwaway PostgreSQL on loopback.
package storetest

import (
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"strconv"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/jackc/pgx/v5"
)

// ErrNotInstalled is why tests on PostgreSQL skip.
var ErrNotInstalled = errors.New("PostgreSQL is not installed: no initdb on the PATH or under /usr/lib/postgresql")

// Postgres is a server with a cluster of its own in a temporary folder.
type Postgres struct {
	programs, folder string
	port             int
	durable          bool
	owner            *syscall.Credential
	server           *exec.Cmd
	databases        atomic.Int32
}

// StartPostgres makes a cluster and starts it. Unless durable it doesn't wait for the disk, which still keeps every
// commit through a crash of the server.
func StartPostgres(durable bool) (_ *Postgres, err error) {
	p := &Postgres{durable: durable}
	if p.programs, err = findPrograms(); err != nil {
		return nil, err
	}
	if p.folder, err = os.MkdirTemp("", "lastleg-postgres-"); err != nil {
		return nil, err
	}
	defer func() {
		if err != nil {
			p.Close()
		}
	}()
	if os.Geteuid() == 0 { // PostgreSQL refuses to run as root
		if p.owner, err = credentialOf("postgres"); err != nil {
			return nil, err
		}
		if err := os.Chown(p.folder, int(p.owner.Uid), int(p.owner.Gid)); err != nil {
			return nil, err
		}
	}
	if p.port, err = FreePort(); err != nil {
		return nil, err
	}
	initdb := p.asOwner("initdb", "--pgdata=data", "--username=lastleg", "--auth=trust", "--encoding=UTF8", "--locale=C", "--no-sync")
	if output, err := initdb.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("initdb: %w\n%s", err, output)
	}
	return p, p.Start()
}

func findPrograms() (string, error) {
	if path, err := exec.LookPath("initdb"); err == nil {
		path, err = filepath.EvalSymlinks(path)
		return filepath.Dir(path), err
	}
	if paths, _ := filepath.Glob("/usr/lib/postgresql/*/bin/initdb"); len(paths) > 0 {
		return filepath.Dir(paths[len(paths)-1]), nil
	}
	return "", ErrNotInstalled
}

func credentialOf(name string) (*syscall.Credential, error) {
	account, err := user.Lookup(name)
	if err != nil {
		return nil, err
	}
	uid, uidErr := strconv.ParseUint(account.Uid, 10, 32)
	gid, gidErr := strconv.ParseUint(account.Gid, 10, 32)
	return &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}, errors.Join(uidErr, gidErr)
}

// FreePort returns a port of loopback that nothing was listening on just now.
func FreePort() (int, error) {
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err != nil {
		return 0, err
	}
	return listener.Addr().(*net.TCPAddr).Port, listener.Close()
}

// Program returns the path of one of PostgreSQL's programs.
func (p *Postgres) Program(name string) string { return filepath.Join(p.programs, name) }

func (p *Postgres) asOwner(program string, args ...string) *exec.Cmd {
	command := exec.Command(p.Program(program), args...)
	command.Dir = p.folder
	command.SysProcAttr = &syscall.SysProcAttr{Credential: p.owner}
	DieWithParent(command, syscall.SIGQUIT)
	return command
}

// Start starts a stopped server, and returns when it answers.
func (p *Postgres) Start() error {
	log, err := os.OpenFile(filepath.Join(p.folder, "log"), os.O_CREATE|os.O_APPEND|os.O_WRONLY, 0o600)
	if err != nil {
		return err
	}
	defer log.Close()
	server := p.asOwner("postgres", "-D", "data", "-h", "127.0.0.1", "-p", strconv.Itoa(p.port),
		"--unix_socket_directories=", "--max_connections=300", "--fsync="+strconv.FormatBool(p.durable))
	server.Stderr = log
	if err := server.Start(); err != nil {
		return err
	}
	p.server = server
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(50 * time.Millisecond) {
		if err = p.execute("SELECT 1"); err == nil {
			return nil
		}
	}
	said, _ := os.ReadFile(log.Name())
	return fmt.Errorf("PostgreSQL didn't start: %w\n%s", err, said)
}

// Crash stops the server at once, so that it must recover when it starts again.
func (p *Postgres) Crash() {
	if p.server != nil {
		_ = p.server.Process.Signal(syscall.SIGQUIT)
		_ = p.server.Wait()
		p.server = nil
	}
}

// Close stops the server and removes its data.
func (p *Postgres) Close() {
	p.Crash()
	_ = os.RemoveAll(p.folder)
}

// NewDatabase makes an empty database and returns its URL.
func (p *Postgres) NewDatabase() (string, error) {
	name := fmt.Sprintf("test%d", p.databases.Add(1))
	return p.url(name), p.execute("CREATE DATABASE " + name)
}

func (p *Postgres) url(database string) string {
	return fmt.Sprintf("postgres://lastleg@127.0.0.1:%d/%s?sslmode=disable", p.port, database)
}

func (p *Postgres) execute(statement string) error {
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	conn, err := pgx.Connect(ctx, p.url("postgres"))
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	_, err = conn.Exec(ctx, statement)
	return err
}
