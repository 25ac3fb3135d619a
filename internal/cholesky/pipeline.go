package cholesky

import (
	"github.com/ipmbench/ipmbench/internal/kernel"
	"github.com/ipmbench/ipmbench/internal/sparse"
)

// solvesOnThreads reports whether the factor, and its mean task, are large
// enough for a solve to repay threads.
func (p *Plan) solvesOnThreads() bool {
	const minEntries, minTaskEntries = 800_000, 15_000
	return p.storage >= minEntries && p.storage/minTaskEntries >= len(p.tasks)
}

// stage is a panel's part in a threaded solve. Going forward, a panel leaves
// what it has for later rows in an outbox, from which their own panels collect
// it in the order of the serial solve. In both directions, only the rows that it
// shares with its parent hold up the next panel.
type stage struct {
	// redirected is the panel with its rows below the triangle in the outbox.
	redirected kernel.Panel
	parent     int32 // or none
	// near is the number of rows up to the last of the parent's, rounded up to 4.
	near int
}

func newStages(f *Factor) (stages []stage, length int) {
	p := f.plan
	stages = make([]stage, len(p.panels))
	length = roundUp(len(p.row)+1, chunk)
	for k := range stages {
		pn := &p.panels[k]
		rows := append([]int32(nil), pn.rows...)
		for i := int(pn.stride); i < len(rows); i++ {
			rows[i] = int32(length)
			length++
		}
		length = roundUp(length, chunk)
		stages[k] = stage{redirected: f.panels[k], parent: none, near: len(rows)}
		stages[k].redirected.Rows = rows
		for _, u := range p.updatesOf(pn) {
			if source := &stages[u.source]; source.parent == none {
				source.parent, source.near = int32(k), int(roundUp(u.hit.to, 4))
			}
		}
	}
	return stages, length
}

func (s *solver[T]) prepareThreads() {
	if s.forwardJob != nil {
		return
	}
	stages, length := newStages(s.factor)
	s.x = kernel.Aligned[T](length)
	team, tasks := s.factor.team, s.factor.plan.tasks
	s.forwardJob = func(task int, _ *workspace) {
		from, to := tasks[task], tasks[task+1]
		for k := from; k < to; k++ {
			s.forwardStage(stages, k, from)
		}
		for k := from; k < to; k++ {
			team.report(k, finished)
		}
		team.complete()
	}
	s.backwardJob = func(fromLast int, _ *workspace) {
		task := len(tasks) - 2 - fromLast
		for k := tasks[task+1] - 1; k >= tasks[task]; k-- {
			s.backwardStage(stages, k, tasks[task+1])
		}
		team.report(tasks[task], finished) // only a task of one panel has others below it
		team.complete()
	}
}

// forwardStage does panel k of a task that starts at the panel first. Within a
// task nothing is awaited or reported, since that costs as much as a small panel.
func (s *solver[T]) forwardStage(stages []stage, k, first int32) {
	p, team, st := s.factor.plan, s.factor.team, &stages[k]
	view := &st.redirected
	if view.Stride < len(view.Rows) {
		outbox := s.x[view.Rows[view.Stride]:][:len(view.Rows)-view.Stride]
		neutral := s.neutral
		for i := range outbox {
			outbox[i] = neutral
		}
	}
	for _, u := range p.updatesOf(&p.panels[k]) {
		if u.source < first {
			team.await(u.source, u.hit.to)
		}
		sent := stages[u.source].redirected.Rows[u.hit.from]
		s.addAt(s.x, p.panels[u.source].rows[u.hit.from:u.hit.to], s.x[sent:])
	}
	s.forwardPanel(view, 0, st.near, s.x)
	if k == first {
		team.report(k, int32(st.near))
	}
	s.forwardPanel(view, st.near, len(view.Rows), s.x)
}

// backwardStage does panel k of a task that ends before the panel end.
func (s *solver[T]) backwardStage(stages []stage, k, end int32) {
	team, st, view := s.factor.team, &stages[k], &s.factor.panels[k]
	rest := len(view.Rows)
	if st.parent >= end {
		if grandparent := stages[st.parent].parent; grandparent != none {
			team.await(grandparent, finished)
		}
		s.backwardPanel(view, st.near, rest, s.x)
		rest = st.near
		team.await(st.parent, finished)
	}
	s.backwardPanel(view, 0, rest, s.x)
}

// addAt adds terms[k] to x[rows[k]].
func addAt(x []float64, rows []int32, terms []float64) {
	for k, t := range terms[:len(rows)] {
		x[rows[k]] += t
	}
}

func addQuadsAt(x []sparse.Quad, rows []int32, terms []sparse.Quad) {
	for k, i := range rows {
		q, t := &x[i], &terms[k]
		q[0], q[1], q[2], q[3] = q[0]+t[0], q[1]+t[1], q[2]+t[2], q[3]+t[3]
	}
}
