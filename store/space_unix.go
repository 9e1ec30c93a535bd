//go:build linux || darwin || freebsd

package store

import "golang.org/x/sys/unix"

// diskSpace returns the bytes that a program without privileges may still use under a folder, and the volume's size.
//
//nolint:unconvert // the fields' types differ between systems
func diskSpace(folder string) (free, total int64, err error) {
	var volume unix.Statfs_t
	err = unix.Statfs(folder, &volume)
	if err == nil && volume.Blocks == 0 {
		err = unix.ENOTSUP // some file systems report nothing
	}
	return int64(volume.Bavail) * int64(volume.Bsize), int64(volume.Blocks) * int64(volume.Bsize), err
}
