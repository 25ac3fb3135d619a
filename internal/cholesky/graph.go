package cholesky

import (
	"context"
	"slices"

	"github.com/ipmbench/ipmbench/internal/ordering"
	"github.com/ipmbench/ipmbench/internal/sparse"
)

// lists holds one list of numbers for each row.
type lists struct{ start, item []int32 }

func (l *lists) of(i int32) []int32 { return l.item[l.start[i]:l.start[i+1]] }

// rowView is the sparse columns of A by rows. Its items are places in the list
// of those columns.
type rowView struct {
	lists
	entry []int32 // where in A's arrays each item is
}

func newRowView(a *sparse.Matrix, columns []int32) *rowView {
	start := make([]int32, a.Rows+2)
	for _, j := range columns {
		for _, i := range a.Index[a.Start[j]:a.Start[j+1]] {
			start[i+2]++
		}
	}
	accumulate(start)
	item, entry := make([]int32, start[a.Rows+1]), make([]int32, start[a.Rows+1])
	next := start[1:] // filling advances each start to the following one
	for k, j := range columns {
		from := a.Start[j]
		for q, i := range a.Index[from:a.Start[j+1]] {
			at := next[i]
			item[at], entry[at], next[i] = int32(k), from+int32(q), at+1
		}
	}
	return &rowView{lists{start[:a.Rows+1], item}, entry}
}

// normalGraph returns the pattern of AAᵀ for the given columns.
func normalGraph(ctx context.Context, a *sparse.Matrix, columns []int32, rows *rowView) (ordering.Graph, error) {
	if n := len(columns); n > 0 {
		if longest := int64(columnLength(a, columns[n-1])); longest*longest > maxEntries {
			return ordering.Graph{}, ErrTooLarge
		}
	}
	start, mark := make([]int32, a.Rows+1), make([]int32, a.Rows)
	adj := make([]int32, 0, 2*len(rows.item)+a.Rows)
	for i := range int32(a.Rows) {
		if i%64 == 0 && ctx.Err() != nil {
			return ordering.Graph{}, ctx.Err()
		}
		if len(adj) > maxEntries-a.Rows {
			return ordering.Graph{}, ErrTooLarge
		}
		if cap(adj)-len(adj) < a.Rows {
			adj = slices.Grow(adj, min(cap(adj), maxEntries-len(adj)))
		}
		mark[i] = i + 1
		found := 0
		for _, k := range rows.of(i) {
			j := columns[k]
			found = appendUnmarked(adj[len(adj):cap(adj)], found, a.Index[a.Start[j]:a.Start[j+1]], mark, i+1)
		}
		adj = adj[:len(adj)+found]
		start[i+1] = int32(len(adj))
	}
	return ordering.Graph{Start: start, Adj: adj}, nil
}

// appendUnmarked marks the rows, writes those that are new from list[n] on, and
// returns the new n. It has no branch to mispredict, and so needs one spare place.
func appendUnmarked(list []int32, n int, rows, mark []int32, stamp int32) int {
	for _, r := range rows {
		list[n] = r
		n += int(uint32(mark[r]-stamp) >> 31)
		mark[r] = stamp
	}
	return n
}
