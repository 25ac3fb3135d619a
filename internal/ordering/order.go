// Package ordering chooses the order in which a sparse Cholesky factorisation
// eliminates its rows, so that the factor stays sparse.
package ordering

import "context"

// Graph is the pattern of a symmetric matrix without its diagonal. Vertex v has
// the neighbours Adj[Start[v]:Start[v+1]], in any order and without repeats.
type Graph struct{ Start, Adj []int32 }

func (g Graph) size() int { return max(len(g.Start)-1, 0) }

func (g Graph) neighbours(v int32) []int32 { return g.Adj[g.Start[v]:g.Start[v+1]] }

// Order returns a permutation whose element k is the k-th vertex to eliminate.
// It leaves g unchanged, and the result does not depend on threads. If ctx ends,
// Order soon returns a permutation that is valid but may be poor.
func Order(ctx context.Context, g Graph, threads int) []int32 {
	return greedy(ctx, g, g.size(), minDegree).perm
}
