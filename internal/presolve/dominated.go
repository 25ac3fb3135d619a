package presolve

import "math"

// dualRange holds bounds on a row's multiplier, and for each the column whose
// dual constraint implies it, or −1.
type dualRange struct {
	lo, up         float64
	loFrom, upFrom int32
}

// fixDominatedColumns fixes the columns whose reduced costs have one sign for all
// dual feasible multipliers. These rules log nothing for the dual: the columns
// that bound the multipliers stay, so the reduced problem's multipliers obey them.
func (m *model) fixDominatedColumns() {
	m.boundMultipliers()
	for k := range m.cols.lines {
		if m.cols.lines[k].length > 0 && !m.halted() {
			m.fixIfDominated(int32(k))
		}
	}
	if Tune.Eq == 0 {
		return
	}
	for k := range m.cols.lines {
		if m.cols.lines[k].length > 0 && !m.halted() {
			m.closeSoleLock(int32(k), -1)
			m.closeSoleLock(int32(k), 1)
		}
	}
}

// boundMultipliers finds the bounds that follow from the rows' infinite bounds,
// and from those of the columns with one entry: without an upper bound a·y ≤ c,
// and without a lower bound a·y ≥ c.
func (m *model) boundMultipliers() {
	if m.duals == nil {
		m.duals = make([]dualRange, len(m.rows.lines))
	}
	for i := range m.duals {
		r, row := dualRange{-inf, inf, -1, -1}, &m.rows.lines[i]
		if row.up == inf {
			r.lo = 0
		}
		if row.lo == -inf {
			r.up = 0
		}
		m.duals[i] = r
	}
	for k := range m.cols.lines {
		j, col := int32(k), &m.cols.lines[k]
		if col.length != 1 {
			continue
		}
		e := m.cols.of(j)[0]
		r, price := &m.duals[e.index], col.cost/e.value
		if !isFinite(col.bound(e.value)) && price < r.up {
			r.up, r.upFrom = price, j
		}
		if !isFinite(col.bound(-e.value)) && price > r.lo {
			r.lo, r.loFrom = price, j
		}
	}
}

func (m *model) fixIfDominated(j int32) {
	col := &m.cols.lines[j]
	var low, high extreme // of aⱼᵀy
	for _, e := range m.cols.of(j) {
		r := &m.duals[e.index]
		least, most := times(r.lo, r.up, e.value)
		low.add(least)
		high.add(most)
		if low.open > 0 && high.open > 0 || r.loFrom == j || r.upFrom == j {
			return
		}
	}
	switch {
	case math.Abs(col.lo) < huge && high.reaches(col.cost, -1, col):
		m.fix(j, col.lo)
	case math.Abs(col.up) < huge && low.reaches(col.cost, 1, col):
		m.fix(j, col.up)
	}
}

// closeSoleLock makes a row an equation if it alone stops column j from moving
// for ever, at no loss, in the given direction. The column's dual constraint
// keeps the row's multiplier to its old sign.
func (m *model) closeSoleLock(j int32, direction float64) {
	col := &m.cols.lines[j]
	if direction*col.cost > 0 || isFinite(col.bound(direction)) || Tune.Eq == 1 && col.cost == 0 {
		return
	}
	if count, e := m.locks(j, direction, 2); count == 1 {
		if row := &m.rows.lines[e.index]; row.lo != row.up {
			bound := row.bound(direction * e.value)
			m.rows.setBounds(e.index, bound, bound)
		}
	}
}
