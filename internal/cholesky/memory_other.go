//go:build !linux

package cholesky

func adviseHugePages([]byte) {}
