package ordering

import (
	"context"
	"math"
)

// rule is what a greedy ordering minimises at each step.
type rule int

const (
	// minDegree is the approximate degree of Amestoy, Davis and Duff (1996).
	minDegree rule = iota
	// minMeanFill is Rothberg and Eisenstat's (1998) approximate fill for each
	// vertex eliminated.
	minMeanFill
)

// fillResolution is the number of buckets for each unit of √fill.
const fillResolution = 4

func (r rule) buckets(n int) int {
	if r == minDegree {
		return n + 1
	}
	return fillResolution*n + 1
}

// score rates a variable of the given weight and degree, of whose neighbours
// clique are known to be joined to each other already.
func (r rule) score(degree, clique, weight int32) int32 {
	if r == minDegree {
		return degree
	}
	twiceFill := float64(int64(degree-clique) * int64(degree+clique-1))
	return int32(fillResolution * math.Sqrt(twiceFill/float64(weight)))
}

// candidate is an ordering and the cost of its factor.
type candidate struct {
	perm     []int32
	flops    float64
	nonzeros float64
	// steps counts the list entries that were visited to find the ordering.
	steps int64
}

// stepsPerPoll is about 100 µs of work, after which the context is looked at.
const stepsPerPoll = 1 << 16

// greedy orders the first free vertices of g by always eliminating a variable
// of the lowest score. The other vertices only count as neighbours.
func greedy(ctx context.Context, g Graph, free int, r rule) candidate {
	if free == 0 {
		return candidate{}
	}
	q := newQuotient(g, free, r)
	for poll := int64(0); q.left > q.halo; {
		if q.steps >= poll {
			if poll = q.steps + stepsPerPoll; ctx.Err() != nil {
				return unordered(free)
			}
		}
		q.eliminate(q.pop())
	}
	for k, v := range q.dense {
		if v < q.free {
			q.perm = append(q.perm, v)
			q.charge(1, int32(len(q.dense)-k-1))
		}
	}
	return q.candidate
}

// unordered is the result of an ordering that was cut short.
func unordered(n int) candidate {
	c := candidate{perm: make([]int32, n), flops: math.Inf(1)}
	for v := range c.perm {
		c.perm[v] = int32(v)
	}
	return c
}

// charge adds the cost of a dense block of columns with the given rows below it.
func (c *candidate) charge(columns, below int32) {
	for count := int64(below) + 1; count <= int64(below+columns); count++ {
		c.nonzeros += float64(count)
		c.flops += float64(count * count)
	}
}

// eliminate turns the variable p into an element.
func (q *quotient) eliminate(p int32) {
	pivot, done := &q.nodes[p], len(q.perm)
	q.left -= pivot.weight
	pivot.weight = 0
	q.gather(pivot)
	q.emit(p)
	largest := q.measureOverlaps(pivot)
	q.updateLists(p)
	q.advanceStamp(largest + 1)
	q.mergeTwins(pivot)
	q.rescore(pivot)
	q.charge(int32(len(q.perm)-done), pivot.degree+int32(len(q.dense)))
}

// emit appends the vertices that v stands for to the ordering.
func (q *quotient) emit(v int32) {
	q.perm = append(q.perm, v)
	for u := q.ring[v]; u != v; u = q.ring[u] {
		q.perm = append(q.perm, u)
	}
}

// gather replaces the pivot's list by all the variables that it reaches,
// directly or through its elements, which it absorbs.
func (q *quotient) gather(pivot *node) {
	if pivot.elements > 0 && int(q.used)+int(pivot.degree) > len(q.lists) {
		q.compact()
	}
	list := q.list(pivot)
	pivot.degree = 0
	if pivot.elements == 0 {
		pivot.length = q.claim(pivot, list, pivot.start) - pivot.start
		return
	}
	end := q.used
	for _, e := range list[:pivot.elements] {
		element := &q.nodes[e]
		end = q.claim(pivot, q.list(element), end)
		element.mark, element.length = 0, 0
	}
	end = q.claim(pivot, list[pivot.elements:], end)
	pivot.start, pivot.length, q.used = q.used, end-q.used, end
}

// claim writes those of the variables that are new to the pivot's element at
// lists[end:], takes them out of the queue, and returns the new end.
func (q *quotient) claim(pivot *node, variables []int32, end int32) int32 {
	nodes := q.nodes
	for _, v := range variables {
		x := &nodes[v]
		if x.weight <= 0 {
			continue
		}
		pivot.degree += x.weight
		x.weight = -x.weight
		q.lists[end] = v
		end++
		if v < q.free {
			q.unlink(x)
		}
	}
	q.steps += int64(len(variables)) + 1
	return end
}

// measureOverlaps marks each element that meets the pivot's with its weight
// outside the pivot's, and returns a bound on those weights.
func (q *quotient) measureOverlaps(pivot *node) (largest int32) {
	nodes, lists, stamp := q.nodes, q.lists, q.stamp
	for _, v := range q.list(pivot) {
		x := &nodes[v]
		weight := -x.weight
		for _, e := range lists[x.start : x.start+x.elements] {
			element := &nodes[e]
			mark := element.mark
			if mark < stamp {
				if mark == 0 {
					continue
				}
				mark = stamp + element.degree
				largest = max(largest, element.degree)
			}
			element.mark = mark - weight
		}
	}
	return largest
}

// updateLists gives each variable of the new element p that element in place of
// all that it covers, bounds the variable's degree outside p, and hashes it. A
// variable with nothing outside p is eliminated at once, as it causes no fill.
func (q *quotient) updateLists(p int32) {
	pivot := &q.nodes[p]
	mask := uint32(len(q.chains) - 1)
	for _, v := range q.list(pivot) {
		x := &q.nodes[v]
		q.steps += int64(x.length)
		outside, hash := q.prune(x, p)
		if v >= q.free {
			continue
		}
		if outside == 0 {
			pivot.degree += x.weight
			q.left += x.weight
			x.weight, x.length = 0, 0
			q.emit(v)
			continue
		}
		x.degree = int32(min(int64(x.degree), outside))
		chain := &q.chains[hash&mask]
		x.next, x.previous, *chain = *chain, int32(hash), v
	}
}

// prune drops from the list of x what the element p covers, and puts p first.
// It returns the total weight outside p of what is left, and a hash of it.
func (q *quotient) prune(x *node, p int32) (outside int64, hash uint32) {
	nodes, list, stamp := q.nodes, q.list(x), q.stamp
	kept := 0
	for _, e := range list[:x.elements] {
		element := &nodes[e]
		if beyond := element.mark - stamp; beyond > 0 {
			outside += int64(beyond)
			hash += uint32(e)
			list[kept] = e
			kept++
		} else {
			element.mark = 0
		}
	}
	elements := kept
	for _, u := range list[x.elements:] {
		weight := max(nodes[u].weight, 0)
		live := -weight >> 31 // all ones if u stays: a branch here is hard to predict
		outside += int64(weight)
		hash += uint32(u & live)
		list[kept] = u
		kept -= int(live)
	}
	// There is room for p, since x has lost the pivot or one of its elements.
	list[kept] = list[elements]
	list[elements] = list[0]
	list[0] = p
	x.elements, x.length = int32(elements+1), int32(kept+1)
	return outside, hash
}

// mergeTwins joins the variables of the pivot's element that have equal lists.
func (q *quotient) mergeTwins(pivot *node) {
	nodes, mask := q.nodes, int32(len(q.chains)-1)
	for _, v := range q.list(pivot) {
		if nodes[v].weight == 0 || v >= q.free {
			continue
		}
		chain := &q.chains[nodes[v].previous&mask]
		for u := *chain; u != none && nodes[u].next != none; u = nodes[u].next {
			if nodes[u].weight != 0 {
				q.absorbTwins(u)
			}
		}
		*chain = none
	}
}

// absorbTwins joins to v its twins further along its hash chain.
func (q *quotient) absorbTwins(v int32) {
	nodes, x, marked := q.nodes, &q.nodes[v], false
	for u := x.next; u != none; u = nodes[u].next {
		y := &nodes[u]
		if y.previous != x.previous || y.length != x.length || y.elements != x.elements {
			continue
		}
		if !marked {
			for _, w := range q.list(x)[1:] {
				nodes[w].mark = q.stamp
			}
			marked = true
		}
		if q.allMarked(q.list(y)[1:]) {
			x.weight += y.weight
			q.join(v, u)
		}
	}
	if marked {
		q.advanceStamp(1)
	}
}

func (q *quotient) allMarked(list []int32) bool {
	for _, w := range list {
		if q.nodes[w].mark != q.stamp {
			return false
		}
	}
	return true
}

// rescore puts the variables of the pivot's element back in the queue, and drops
// from the element those that are gone.
func (q *quotient) rescore(pivot *node) {
	list, kept := q.list(pivot), int32(0)
	for _, v := range list {
		x := &q.nodes[v]
		if x.weight == 0 {
			continue
		}
		x.weight = -x.weight
		list[kept] = v
		kept++
		if v < q.free {
			clique := pivot.degree - x.weight
			x.degree = min(x.degree+clique, q.left-x.weight)
			q.push(v, q.rule.score(x.degree, clique, x.weight))
		}
	}
	pivot.length = kept
}
