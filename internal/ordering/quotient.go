package ordering

import "math"

// node is a variable (a vertex not yet eliminated) or an element (the clique
// that eliminating a vertex left among its neighbours).
type node struct {
	// The node's list is lists[start : start+length]. A variable lists its
	// elements and then its variables; an element lists its variables.
	start, length int32
	elements      int32
	// weight is the number of vertices that a variable stands for. It is negated
	// while the variable is in the pivot's element, and 0 if this is no variable.
	weight int32
	// degree is, by weight, a bound on a variable's number of neighbours, or the
	// size of an element.
	degree int32
	// mark is 0 for an absorbed element. If it is at least the current stamp,
	// mark − stamp is the weight of the element outside the pivot's.
	mark int32
	// next and previous link the variables in a bucket of the queue. For a
	// variable of the pivot's element they hold a hash chain and the hash.
	next, previous int32
}

// quotient is the graph that is left after some eliminations, with each clique
// of fill held as one element, so that it never outgrows the original graph.
type quotient struct {
	nodes []node
	lists []int32
	used  int32 // lists[used:] is free
	stamp int32

	// Variables from free on are the halo: neighbours that are never eliminated.
	free int32
	// left is the weight of all the variables, and halo that of the halo.
	left, halo int32
	dense      []int32

	// ring links the vertices that one variable stands for in a cycle.
	ring []int32
	// chains holds the head of each hash chain; its length is a power of two.
	chains []int32

	// buckets holds the first variable of each score; none is below lowest.
	buckets []int32
	lowest  int32
	rule    rule

	candidate
}

// denseDegree returns the degree above which a vertex is set aside and ordered
// last. Keeping it would cost a pass over its list for each of its neighbours.
func denseDegree(n int) int32 { return int32(max(16, 10*math.Sqrt(float64(n)))) }

func newQuotient(g Graph, free int, r rule) *quotient {
	n, entries := g.size(), int(g.Start[g.size()])
	room := min(entries+entries/4+2*n, math.MaxInt32)
	chains := 1
	for chains < n {
		chains *= 2
	}
	buckets := r.buckets(n)
	space := arena(make([]int32, room+n+chains+buckets))
	q := &quotient{
		nodes: make([]node, n), lists: space.take(room), used: int32(entries), stamp: 2,
		free: int32(free), left: int32(n), halo: int32(n - free),
		ring: space.take(n), chains: space.take(chains), buckets: space.take(buckets), rule: r,
		candidate: candidate{perm: make([]int32, 0, free)},
	}
	fill(q.chains, none)
	fill(q.buckets, none)
	copy(q.lists, g.Adj[:entries])
	for v := range q.nodes {
		length := g.Start[v+1] - g.Start[v]
		q.nodes[v] = node{start: g.Start[v], length: length, weight: 1, degree: length, mark: 1}
		q.ring[v] = int32(v)
	}
	q.setDenseAside()
	for v := range q.free {
		if x := &q.nodes[v]; x.weight > 0 {
			q.push(v, r.score(x.degree, 0, 1))
		}
	}
	return q
}

func (q *quotient) setDenseAside() {
	limit := denseDegree(len(q.nodes))
	for v := range int32(len(q.nodes)) {
		x := &q.nodes[v]
		if x.length <= limit {
			continue
		}
		for _, u := range q.list(x) {
			q.nodes[u].degree--
		}
		x.weight, x.length = 0, 0
		q.left--
		if q.dense = append(q.dense, v); v >= q.free {
			q.halo--
		}
	}
}

func (q *quotient) list(x *node) []int32 { return q.lists[x.start : x.start+x.length] }

// push puts v at the head of a bucket. A head's previous is ^bucket.
func (q *quotient) push(v, score int32) {
	score = min(score, int32(len(q.buckets)-1))
	x, head := &q.nodes[v], q.buckets[score]
	x.next, x.previous = head, ^score
	if head != none {
		q.nodes[head].previous = v
	}
	q.buckets[score] = v
	q.lowest = min(q.lowest, score)
}

func (q *quotient) unlink(x *node) {
	if x.next != none {
		q.nodes[x.next].previous = x.previous
	}
	if x.previous < 0 {
		q.buckets[^x.previous] = x.next
	} else {
		q.nodes[x.previous].next = x.next
	}
}

// pop removes and returns a variable of the lowest score.
func (q *quotient) pop() int32 {
	for q.buckets[q.lowest] == none {
		q.lowest++
	}
	v := q.buckets[q.lowest]
	q.unlink(&q.nodes[v])
	return v
}

// join makes the variable v stand for the vertices of u as well.
func (q *quotient) join(v, u int32) {
	q.ring[v], q.ring[u] = q.ring[u], q.ring[v]
	q.nodes[u].weight, q.nodes[u].length = 0, 0
}

// compact closes the gaps between the lists. Each list lends its first entry to
// name its owner, as the only negative numbers in lists.
func (q *quotient) compact() {
	for v := range q.nodes {
		if x := &q.nodes[v]; x.length > 0 && x.mark != 0 {
			x.start, q.lists[x.start] = q.lists[x.start], ^int32(v)
		} else {
			x.start, x.length = 0, 0
		}
	}
	to := int32(0)
	for from := int32(0); from < q.used; {
		if q.lists[from] >= 0 {
			from++
			continue
		}
		x := &q.nodes[^q.lists[from]]
		q.lists[from], x.start = x.start, to
		copy(q.lists[to:], q.lists[from:from+x.length])
		from += x.length
		to += x.length
	}
	q.used = to
}

// advanceStamp moves the stamp on by step, which is at most the number of
// nodes, and leaves room for as much again above it.
func (q *quotient) advanceStamp(step int32) {
	if int64(q.stamp)+2*int64(len(q.nodes))+2 < math.MaxInt32 {
		q.stamp += step
		return
	}
	for v := range q.nodes {
		q.nodes[v].mark = min(q.nodes[v].mark, 1)
	}
	q.stamp = 2
}
