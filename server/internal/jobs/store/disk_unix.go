//go:build linux || darwin || freebsd

package store

import "syscall"

// diskFree returns the bytes that are free on a folder's disk, or unlimited if there is no telling.
func diskFree(dir string) int64 {
	var disk syscall.Statfs_t
	if syscall.Statfs(dir, &disk) != nil || disk.Blocks == 0 {
		return unlimited
	}
	return int64(min(float64(disk.Bavail)*float64(disk.Bsize), unlimited))
}
