package store

import "golang.org/x/sys/windows"

// diskSpace returns the bytes that this user may still use under a folder, and the volume's size.
func diskSpace(folder string) (free, total int64, err error) {
	path, err := windows.UTF16PtrFromString(folder)
	if err != nil {
		return 0, 0, err
	}
	var available, size uint64
	err = windows.GetDiskFreeSpaceEx(path, &available, &size, nil)
	return int64(available), int64(size), err
}
