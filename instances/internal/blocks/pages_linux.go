package blocks

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// preferHugePages advises on every huge page that s touches. The advice changes
// no data, so it does not matter what else lies there, or whether it is taken.
func preferHugePages[T any](s []T) {
	start := uintptr(unsafe.Pointer(unsafe.SliceData(s)))
	from, to := start&^(hugePage-1), (start+bytesOf(s)+hugePage-1)&^(hugePage-1)
	_, _, _ = unix.Syscall(unix.SYS_MADVISE, from, to-from, unix.MADV_HUGEPAGE)
}
