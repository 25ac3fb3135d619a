package ipm

import "math"

const (
	// progressShare of an error must go for an iteration to count as progress.
	progressShare = 0.5
	// A run has stalled if its depth falls by uselessFall with no progress, or by
	// deepestFall in all: the products vanish, but the equations are not solved.
	uselessFall, deepestFall = 1e-5, 1e-60
)

// watch follows the errors of a run to tell when it has stalled.
type watch struct {
	algorithm Algorithm
	least     float64    // the least error of any iterate as an optimum
	marks     [4]float64 // each kind of error when it last made progress
	idle      int        // iterations since any did

	// The depth at the start, at the last progress and now.
	first, atProgress, latest float64
}

func newWatch(algorithm Algorithm) watch {
	inf := math.Inf(1)
	return watch{algorithm: algorithm, least: inf, marks: [4]float64{inf, inf, inf, inf}}
}

// see records an iterate and reports whether it is the best so far.
func (w *watch) see(now progress) bool {
	if w.first == 0 {
		w.first = now.depth
	}
	w.latest = now.depth
	w.idle++
	// The relative gap can stand still while the objective shrinks with it, so the
	// absolute errors are watched too.
	for kind, err := range [4]float64{now.worst(), now.primal + now.dual + now.products, now.farkas, now.ray} {
		if err < (1-progressShare)*w.marks[kind] {
			w.marks[kind], w.idle, w.atProgress = err, 0, now.depth
		}
	}
	if now.worst() < w.least {
		w.least = now.worst()
		return true
	}
	return false
}

func (w *watch) stalled() bool {
	return w.latest < uselessFall*w.atProgress || w.latest < deepestFall*w.first ||
		!w.algorithm.ShortSteps && w.idle >= w.algorithm.Patience
}
