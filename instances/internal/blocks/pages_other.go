//go:build !linux

package blocks

func preferHugePages[T any]([]T) {}
