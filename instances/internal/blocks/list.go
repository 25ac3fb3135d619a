// Package blocks holds the memory of a model that is being read, whose size is
// not known in advance.
package blocks

// blockSize is the number of elements in each full block of a List.
const blockSize = 1 << 12

// List is a sequence that grows by blocks. Unlike a slice, it never copies what
// it holds, so its memory is in proportion to its length.
type List[T any] struct {
	blocks [][]T
	length int
}

// Len returns the number of elements.
func (l *List[T]) Len() int { return l.length }

// At returns element i. The pointer lasts until the next Append.
func (l *List[T]) At(i int) *T { return &l.blocks[uint(i)/blockSize][uint(i)%blockSize] }

// Append adds an element.
func (l *List[T]) Append(element T) {
	switch {
	case l.length == 0:
		l.blocks = [][]T{nil} // the first block starts small, as most models are
	case l.length%blockSize == 0:
		block := make([]T, 0, blockSize)
		if bytesOf(block)*uintptr(len(l.blocks)) >= hugePage/8 {
			preferHugePages(block)
		}
		l.blocks = append(l.blocks, block)
	}
	last := &l.blocks[len(l.blocks)-1]
	*last = append(*last, element)
	l.length++
}

// Blocks returns the elements in order, a block at a time.
func (l *List[T]) Blocks() [][]T { return l.blocks }
