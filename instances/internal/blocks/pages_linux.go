package blocks

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// preferHugePages advises on every huge page that s touches, and on the next,
// since advice comes too late for a page that is in use. It changes no data, so
// it does not matter what else lies there, or whether it is taken.
func preferHugePages[T any](s []T) {
	start := uintptr(unsafe.Pointer(unsafe.SliceData(s)))
	from, to := start&^(hugePage-1), (start+bytesOf(s)+2*hugePage-1)&^(hugePage-1)
	_, _, _ = unix.Syscall(unix.SYS_MADVISE, from, to-from, unix.MADV_HUGEPAGE)
}
