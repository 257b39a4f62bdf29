//go:build !(linux || darwin || freebsd)

package store

func diskFree(string) int64 { return unlimited }
