package cholesky

import "unsafe"

const (
	cacheLine = 64
	hugePage  = 2 << 20
)

// aligned returns n zeros that start on a cache line.
func aligned[T element](n int) []T {
	var element T
	floats := make([]float64, n*int(unsafe.Sizeof(element)/8)+cacheLine/8)
	skip := -uintptr(unsafe.Pointer(&floats[0])) % cacheLine / 8
	return unsafe.Slice((*T)(unsafe.Pointer(&floats[skip])), n)
}

// newStorage returns n aligned zeros, on huge pages as far as they fill them.
func newStorage(n int) []float64 {
	storage := aligned[float64](n)
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(storage))), 8*n)
	if skip := int(-uintptr(unsafe.Pointer(unsafe.SliceData(bytes))) % hugePage); len(bytes) >= skip+hugePage {
		adviseHugePages(bytes[skip:][:(len(bytes)-skip)/hugePage*hugePage])
	}
	return storage
}
