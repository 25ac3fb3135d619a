package simplex

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// independent is how far from the span of the active columns another must
	// lie in order to join them. Columns have length 1.
	independent = 1e-11
	// helpful is the least cosine between the residual and a column that joins.
	helpful = 1e-14
	// solved is the length of the residual, as a share of b's, that counts as 0.
	solved = 1e-14
)

// leastSquares minimises ‖D(b − Az)‖ over z with zⱼ ≥ 0 unless free[j], where
// the diagonal D evens out the rows, by Lawson and Hanson's active-set method.
// It returns z and r = D²(b − Az). Either r = 0 or it proves that Az = b has no
// such solution: bᵀr > 0 and Aᵀr ≤ 0, with equality in the free columns.
// Both are nil if ctx ends first or A has no rows.
func leastSquares(ctx context.Context, a [][]float64, b []float64, free []bool) (z, r []float64) {
	if len(a) == 0 {
		return nil, nil
	}
	t := newTableau(a, b)
	for j, isFree := range free {
		if isFree && ctx.Err() == nil && t.distance(j) > independent {
			t.activate(j)
		}
	}
	t.free = len(t.active)
	t.settle()
	// The method ends after finitely many steps; the limit guards against rounding.
	for range 10 * (len(a) + t.cols) {
		j := t.entering()
		if j < 0 || ctx.Err() != nil {
			break
		}
		t.activate(j)
		t.settle()
	}
	if ctx.Err() != nil {
		return nil, nil
	}
	floats.Mul(t.z, t.colScale)
	return t.z, t.residual()
}

// tableau is Qᵀ[DAE | Db | D], where E scales the columns, and the orthogonal Q
// makes the active columns upper triangular.
type tableau struct {
	rows     [][]float64
	cols     int // of A; also the index of b
	colScale []float64
	bLength  float64

	active []int
	free   int // the first active columns, which never leave
	z      []float64
}

func newTableau(a [][]float64, b []float64) *tableau {
	m, n := len(a), len(a[0])
	rowScale, colScale := balance(a)
	t := &tableau{rows: newRows(m, n+1+m), cols: n, colScale: colScale, z: make([]float64, n)}
	for i, row := range t.rows {
		floats.MulTo(row[:n], a[i], colScale)
		row[n], row[n+1+i] = b[i], 1
		floats.Scale(rowScale[i], row)
	}
	t.bLength = t.distance(n)
	return t
}

// balance returns factors that give the rows of A similar lengths, and its
// columns length 1.
func balance(a [][]float64) (rowScale, colScale []float64) {
	rowScale, colScale = make([]float64, len(a)), slices.Repeat([]float64{1}, len(a[0]))
	inverse := func(length float64) float64 {
		if length == 0 {
			return 1
		}
		return 1 / length
	}
	scaled, squares := make([]float64, len(colScale)), make([]float64, len(colScale))
	for range 8 {
		clear(squares)
		for i, row := range a {
			rowScale[i] = inverse(floats.Norm(floats.MulTo(scaled, row, colScale), 2))
			for j, value := range row {
				squares[j] += value * rowScale[i] * value * rowScale[i]
			}
		}
		for j, square := range squares {
			colScale[j] = inverse(math.Sqrt(square))
		}
	}
	return rowScale, colScale
}

// below returns the rows that the active columns do not reach.
func (t *tableau) below() [][]float64 { return t.rows[len(t.active):] }

// distance returns how far column j lies from the span of the active columns.
func (t *tableau) distance(j int) float64 {
	sum := 0.0
	for _, row := range t.below() {
		sum += row[j] * row[j]
	}
	return math.Sqrt(sum)
}

// weigh returns the products of the columns from ≤ j < to with the residual.
func (t *tableau) weigh(from, to int) []float64 {
	products := make([]float64, to-from)
	for _, row := range t.below() {
		floats.AddScaled(products, row[t.cols], row[from:to])
	}
	return products
}

func (t *tableau) residual() []float64 { return t.weigh(t.cols+1, t.cols+1+len(t.rows)) }

// entering returns the column that points most nearly along the residual, or −1.
func (t *tableau) entering() int {
	length := t.distance(t.cols)
	if length <= solved*t.bLength {
		return -1
	}
	best, bestProduct := -1, helpful*length
	for j, product := range t.weigh(0, t.cols) {
		if product > bestProduct && t.distance(j) > independent {
			best, bestProduct = j, product
		}
	}
	return best
}

// rotate zeroes column j of row drop against row keep, by a Givens rotation.
func (t *tableau) rotate(keep, drop, j int) {
	u, v := t.rows[keep], t.rows[drop]
	if v[j] == 0 {
		return
	}
	length := math.Hypot(u[j], v[j])
	cos, sin := u[j]/length, v[j]/length
	for k := range u {
		u[k], v[k] = cos*u[k]+sin*v[k], cos*v[k]-sin*u[k]
	}
	v[j] = 0
}

func (t *tableau) activate(j int) {
	for i := len(t.active) + 1; i < len(t.rows); i++ {
		t.rotate(len(t.active), i, j)
	}
	t.active = append(t.active, j)
}

// release makes the kth active column inactive.
func (t *tableau) release(k int) {
	t.z[t.active[k]] = 0
	t.active = slices.Delete(t.active, k, k+1)
	for ; k < len(t.active); k++ {
		t.rotate(k, k+1, t.active[k])
	}
}

// settle moves z to the minimum over the active columns, releasing each one
// whose value reaches 0 on the way.
func (t *tableau) settle() {
	for {
		target := t.backSubstitute()
		step, blocking := 1.0, -1
		for k := t.free; k < len(t.active); k++ {
			if z := t.z[t.active[k]]; target[k] < 0 && z/(z-target[k]) <= step {
				step, blocking = z/(z-target[k]), k
			}
		}
		for k, j := range t.active {
			t.z[j] = (1-step)*t.z[j] + step*target[k]
		}
		if blocking < 0 {
			return
		}
		t.release(blocking)
	}
}

// backSubstitute returns the active columns' values at their unconstrained minimum.
func (t *tableau) backSubstitute() []float64 {
	values := make([]float64, len(t.active))
	for k := len(values) - 1; k >= 0; k-- {
		row := t.rows[k]
		sum := row[t.cols]
		for l := k + 1; l < len(values); l++ {
			sum -= row[t.active[l]] * values[l]
		}
		values[k] = sum / row[t.active[k]]
	}
	return values
}
