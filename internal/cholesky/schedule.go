package cholesky

import (
	"cmp"
	"slices"
)

const (
	// minThreadedCost is the least cost of all supernodes that repays threads.
	minThreadedCost = 1e6
	// A task of whole subtrees has about this share of the cost.
	taskShare = 1.0 / 48
)

// schedule is the order in which supernodes are numbered and factorised.
// Children come before their parents.
type schedule struct {
	order []int32
	// batchEnds cuts the start of order into tasks of whole subtrees. After the
	// last cut each panel is a task. It is nil if threads would not pay.
	batchEnds []int
}

// newSchedule puts the small subtrees first, and then the supernodes above them
// by the time at which unlimited threads could start each.
func newSchedule(nodes []supernode) schedule {
	s := schedule{order: make([]int32, 0, len(nodes))}
	subtree, ready := make([]float64, len(nodes)), make([]float64, len(nodes))
	total := 0.0
	for k, node := range nodes {
		cost := panelCost(float64(node.width), float64(node.below))
		total += cost
		subtree[k] += cost
		if up := node.parent; up != none {
			subtree[up] += subtree[k]
			ready[up] = max(ready[up], ready[k]+cost)
		}
	}
	if total < minThreadedCost {
		for k := range nodes {
			s.order = append(s.order, int32(k))
		}
		return s
	}
	var top []int32
	limit, batch := total*taskShare, 0.0
	for k, node := range nodes {
		if subtree[k] > limit {
			top = append(top, int32(k))
			continue
		}
		s.order = append(s.order, int32(k))
		if node.parent == none || subtree[node.parent] > limit {
			if batch += subtree[k]; batch > limit/2 {
				s.batchEnds, batch = append(s.batchEnds, len(s.order)), 0
			}
		}
	}
	s.batchEnds = append(s.batchEnds, len(s.order))
	slices.SortStableFunc(top, func(a, b int32) int { return cmp.Compare(ready[a], ready[b]) })
	s.order = append(s.order, top...)
	return s
}

// tasks returns the first panel of each task and the number of panels, given
// the same for each supernode in order.
func (s schedule) tasks(firstPanel []int32) []int32 {
	if s.batchEnds == nil {
		return nil
	}
	tasks := []int32{0}
	for _, end := range s.batchEnds {
		tasks = append(tasks, firstPanel[end])
	}
	for k := tasks[len(tasks)-1]; k < firstPanel[len(s.order)]; k++ {
		tasks = append(tasks, k+1)
	}
	return slices.Compact(tasks)
}
