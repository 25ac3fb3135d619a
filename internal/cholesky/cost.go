package cholesky

// The costs are rough processor cycles for one iteration: a factorisation and
// the passes of its solves. They steer the plan and are the same on every machine.
const (
	passes = 10

	// listLimit is the longest column whose products all get listed destinations.
	listLimit = 16
)

// singleCost is the cost of a single with the given entries below its diagonal.
func singleCost(below float64) float64 {
	products := 0.9 * below * (below + 1)
	if below > listLimit {
		products = below * (0.25*below + 15)
	}
	return 25 + products + passes*(3+1.1*below)
}

// panelCost is the cost of a supernode with the given rows below its triangle.
func panelCost(width, below float64) float64 {
	entries := (width + 3.5) * (below + width/2)
	multiplyAdds := width * (width*width/3 + width*below + below*below) / 2
	factor := 500 + 60*width + multiplyAdds/11 + below*(0.15*below+20) + 0.2*entries
	return factor + passes*(40+10*width+1.3*below+0.2*entries)
}

// productFormCost is the cost of keeping the given columns out of L.
func productFormCost(columns, rows int) float64 {
	k := float64(roundUp(columns, 4))
	return k * float64(rows) * (20 + 2*passes + k/3)
}
