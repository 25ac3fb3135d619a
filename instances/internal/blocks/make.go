package blocks

import "unsafe"

// hugePage is the usual size of a transparent huge page.
const hugePage = 2 << 20

// Make is make for a slice that may be large. Page faults take a third of the
// time of reading a large model, so it asks for huge pages where there are any.
func Make[T any](length int) []T {
	s := make([]T, length)
	if bytesOf(s) >= hugePage/2 {
		preferHugePages(s)
	}
	return s
}

func bytesOf[T any](s []T) uintptr {
	var element T
	return uintptr(cap(s)) * unsafe.Sizeof(element)
}
