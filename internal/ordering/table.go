package ordering

import (
	"context"
	"math/bits"
)

// table holds a small graph as a matrix of bits, fill included. An elimination
// is then a few word operations for each neighbour, and degrees are exact.
//
// A node's length is the size of its neighbourhood, itself and its twins included.
type table struct {
	queue
	words int
	rows  []uint64 // each has its diagonal bit, and keeps those of eliminated vertices
	// alive has the vertices not yet eliminated, and variables one of each set of twins.
	alive, variables []uint64
	// hash is Σ word × key over the live bits of a row, so that it can be updated.
	hash []uint64

	clique  []word  // the pivot's neighbours
	touched []int32 // the variables among them
}

// word is 64 bits of a row, with their place and its key.
type word struct {
	bits, key uint64
	at        int
}

func wordKey(at int) uint64 {
	k := uint64(at+1) * 0x9e3779b97f4a7c15
	return (k^k>>29)*0xbf58476d1ce4e5b9 | 1
}

func bit(v int32) uint64 { return 1 << (v & 63) }

// orderByTable always eliminates a variable of the lowest approximate fill.
func orderByTable(ctx context.Context, g Graph) candidate {
	t := newTable(g)
	for v := range int32(g.size()) {
		t.push(v, minFill.score(t.nodes[v].degree, 0, 1))
	}
	for t.left > 0 {
		if t.interrupted(ctx) {
			return unordered(g.size())
		}
		clique := t.eliminate(t.pop())
		for _, v := range t.touched {
			x := &t.nodes[v]
			t.push(v, minFill.score(x.length-x.weight, clique-x.weight, x.weight))
		}
	}
	return t.candidate
}

func tableWords(n int) int { return (n + 63) / 64 }

func newTable(g Graph) *table {
	n := g.size()
	words := tableWords(n)
	space := make([]uint64, (n+2)*words+n)
	t := &table{
		queue: newQueue(g, minFill), words: words,
		alive: space[:words], variables: space[words : 2*words], hash: space[2*words:][:n], rows: space[2*words+n:],
		clique: make([]word, words), touched: make([]int32, 0, n),
	}
	for at := range t.clique {
		t.clique[at].key = wordKey(at)
	}
	for v := range int32(n) {
		row := t.row(v)
		row[v>>6] = bit(v)
		hash := bit(v) * t.clique[v>>6].key
		for _, u := range g.neighbours(v) {
			row[u>>6] |= bit(u)
			hash += bit(u) * t.clique[u>>6].key
		}
		t.hash[v] = hash
		t.alive[v>>6] |= bit(v)
		t.nodes[v].length++
	}
	copy(t.variables, t.alive)
	t.steps = int64(len(g.Adj) / 2)
	return t
}

func (t *table) row(v int32) []uint64 { return t.rows[int(v)*t.words:][:t.words] }

// eliminate makes a clique of the neighbours of p, and returns its weight. It
// leaves the clique's variables in touched, and out of the queue.
func (t *table) eliminate(p int32) int32 {
	done, size := len(t.perm), t.nodes[p].length
	gone := t.remove(p)
	t.gather(p)
	for _, v := range t.touched {
		x := &t.nodes[v]
		t.unlink(x)
		t.absorb(v)
		if x.length == size { // v has no other neighbours, so it causes no fill
			gone += t.remove(v)
		}
	}
	eliminated, kept := int32(len(t.perm)-done), t.touched[:0]
	for _, v := range t.touched {
		if x := &t.nodes[v]; x.weight > 0 {
			t.hash[v] -= gone
			x.length -= eliminated
			if !t.joinTwin(v) {
				kept = append(kept, v)
			}
		}
	}
	for _, v := range kept {
		*t.chain(v) = none
	}
	t.touched = kept
	t.charge(eliminated, size-eliminated)
	return size - eliminated
}

// remove puts the variable v in the ordering, and returns the hash of its bits.
func (t *table) remove(v int32) (hash uint64) {
	done := len(t.perm)
	t.emit(v)
	t.nodes[v].weight = 0
	for _, u := range t.perm[done:] {
		t.alive[u>>6] &^= bit(u)
		hash += bit(u) * wordKey(int(u>>6))
	}
	return hash
}

// gather sets clique and touched from the row of p.
func (t *table) gather(p int32) {
	clique, touched := t.clique[:0], t.touched[:0]
	for at, w := range t.row(p) {
		if w &= t.alive[at]; w == 0 {
			continue
		}
		clique = append(clique, word{w, wordKey(at), at})
		for w &= t.variables[at]; w != 0; w &= w - 1 {
			touched = append(touched, int32(at<<6+bits.TrailingZeros64(w)))
		}
	}
	t.clique, t.touched = clique, touched
	t.steps += int64(len(touched)) * int64(10+len(clique)/3)
}

// absorb joins v to all of the pivot's neighbours.
func (t *table) absorb(v int32) {
	row, added, hash := t.row(v), 0, uint64(0)
	for _, w := range t.clique {
		fresh := w.bits &^ row[w.at]
		row[w.at] |= fresh
		added += bits.OnesCount64(fresh)
		hash += fresh * w.key
	}
	t.nodes[v].length += int32(added)
	t.hash[v] += hash
}

func (t *table) chain(v int32) *int32 {
	hash := t.hash[v]
	return &t.chains[int((hash^hash>>32)*0x9e3779b97f4a7c15>>40)&(len(t.chains)-1)]
}

// joinTwin joins v to a variable in its hash chain that has the same row, or
// else adds it to the chain.
func (t *table) joinTwin(v int32) (joined bool) {
	chain := t.chain(v)
	for u := *chain; u != none; u = t.nodes[u].next {
		if t.hash[u] == t.hash[v] && t.sameRow(u, v) {
			t.join(u, v)
			t.variables[v>>6] &^= bit(v)
			return true
		}
	}
	t.nodes[v].next, *chain = *chain, v
	return false
}

func (t *table) sameRow(u, v int32) bool {
	a, b := t.row(u), t.row(v)
	for at, alive := range t.alive {
		if (a[at]^b[at])&alive != 0 {
			return false
		}
	}
	return true
}
