package ordering

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"
)

// fromCliques returns the graph of A·Aᵀ for an A with the given columns.
func fromCliques(n int, cliques [][]int32) Graph {
	member := make([][]int32, n)
	for c, clique := range cliques {
		for _, v := range clique {
			member[v] = append(member[v], int32(c))
		}
	}
	g, seen := Graph{Start: make([]int32, 1, n+1)}, make([]int, n)
	for v := range n {
		seen[v] = v + 1
		for _, c := range member[v] {
			for _, u := range cliques[c] {
				if seen[u] != v+1 {
					seen[u] = v + 1
					g.Adj = append(g.Adj, u)
				}
			}
		}
		g.Start = append(g.Start, int32(len(g.Adj)))
	}
	return g
}

func randomGraph(rng *rand.Rand, n int) Graph {
	cliques, widest := make([][]int32, rng.IntN(3*n+1)), 2+rng.IntN(5)
	for c := range cliques {
		for range 1 + rng.IntN(widest) {
			cliques[c] = append(cliques[c], rng.Int32N(int32(n)))
		}
	}
	return fromCliques(n, cliques)
}

// eliminateDensely plays the elimination game on a full table.
func eliminateDensely(g Graph, perm []int32) (parent, count []int32) {
	n := len(perm)
	joined := make([]bool, n*n)
	for k, v := range perm {
		for _, u := range g.neighbours(v) {
			joined[k*n+slices.Index(perm, u)] = true
		}
	}
	for k := range n {
		p, c := none, int32(1)
		for i := k + 1; i < n; i++ {
			if !joined[k*n+i] {
				continue
			}
			if c++; p == none {
				p = i
			}
			joined[p*n+i] = true
		}
		parent, count = append(parent, int32(p)), append(count, c)
	}
	return parent, count
}

func requirePermutation(t *testing.T, perm []int32, n int) {
	t.Helper()
	if !slices.Equal(slices.Sorted(slices.Values(perm)), unordered(n).perm) {
		t.Fatalf("not a permutation of %d vertices: %v", n, perm)
	}
}

func TestAnalyzeAgreesWithDenseElimination(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 300 {
		n := trial % 60
		g, perm := randomGraph(rng, n), unordered(n).perm
		rng.Shuffle(n, func(i, j int) { perm[i], perm[j] = perm[j], perm[i] })
		tree := Analyze(g, perm)
		requirePermutation(t, tree.Perm, n)
		parent, count := eliminateDensely(g, tree.Perm)
		if !slices.Equal(parent, tree.Parent) || !slices.Equal(count, tree.Count) {
			t.Fatalf("trial %d: got %+v, want parents %v and counts %v", trial, tree, parent, count)
		}
		_, before := eliminateDensely(g, perm)
		for k, v := range perm {
			if at := tree.Inverse[v]; count[at] != before[k] {
				t.Fatalf("trial %d: the postorder changed the column of vertex %d", trial, v)
			}
		}
		for k, p := range parent {
			if p != none && (parent[p-1] != p || count[p-1] < count[k]) {
				t.Fatalf("trial %d: column %d does not follow its longest child", trial, p)
			}
		}
	}
}

func TestGreedyPredictsItsOwnCost(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for trial := range 400 {
		n := trial % 100
		g := randomGraph(rng, n)
		for _, r := range []rule{minDegree, minMeanFill} {
			c := greedy(context.Background(), g, n, r)
			requirePermutation(t, c.perm, n)
			if tree := Analyze(g, c.perm); tree.Flops() != c.flops || float64(tree.Nonzeros()) != c.nonzeros {
				t.Fatalf("trial %d, rule %d: predicted %v flops, counted %v", trial, r, c.flops, tree.Flops())
			}
		}
	}
}
