package presolve

// Tune holds the thresholds while they are being measured.
var Tune = struct {
	Dbl, Piv, Cancel, Swamp, Bound, Drop   float64
	Early, Fill, FreeFill, Slack, Ineq, Eq int32
}{Dbl: 1e-2, Piv: 1e-2, Cancel: 1e-4, Swamp: 1e-6, Drop: 1e6, Early: 1, FreeFill: 30, Slack: 1, Ineq: 1, Eq: 2}
