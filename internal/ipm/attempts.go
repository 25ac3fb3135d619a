package ipm

import (
	"math"

	"github.com/ipmbench/ipmbench/internal/presolve"
	"github.com/ipmbench/ipmbench/lp"
)

// solve runs the algorithm on p, and only if that stalls, on simpler questions
// about p. Every run takes the same steps and is counted.
//
// The two kinds of ray can mask each other, as the homogeneous model sees only
// bᵀy − cᵀx. Setting c = 0 leaves the Farkas ray alone in view, and setting b = 0
// the improving ray.
func (s *solver) solve(p *lp.Problem) outcome {
	answer, feasible := noAnswer(lp.Stalled, ""), false
	for _, presolved := range s.presolveChoices() {
		answer = answer.orBetter(s.attempt(judge{original: p}, presolved))
		if answer.Status == lp.Stalled && !feasible {
			side := s.attempt(judge{original: withoutCost(p), strict: true}, presolved)
			feasible = side.Status == lp.Optimal
			answer = answer.orSettled(side)
		}
		if answer.Status != lp.Stalled {
			break
		}
	}
	if answer.Status == lp.Stalled {
		answer = answer.orSettled(s.attempt(judge{original: cone(p)}, !s.opts.NoPresolve))
	}
	if answer.Status == lp.Unbounded {
		return s.findFeasiblePoint(p, answer.Ray)
	}
	return answer
}

// presolveChoices lists presolve and then its absence: an answer to the reduced
// problem need not hold for the original.
func (s *solver) presolveChoices() []bool {
	if s.opts.NoPresolve {
		return []bool{false}
	}
	return []bool{true, false}
}

// orSettled takes from the run on a simpler question a certificate or a limit,
// but not a point, which would answer that question alone.
func (answer outcome) orSettled(side outcome) outcome {
	switch side.Status {
	case lp.Optimal, lp.Stalled:
	case lp.Infeasible, lp.Unbounded:
		return side
	default:
		answer.Status = side.Status
	}
	return answer
}

// attempt solves the judge's problem.
func (s *solver) attempt(j judge, presolved bool) outcome {
	j.tol = s.opts.VerifyTol
	if !presolved {
		return s.solveForm(j.original, j)
	}
	j.reduction = presolve.Reduce(s.ctx, j.original)
	s.clock.lap(phasePresolve)
	switch certificate := j.reduction.Certificate; {
	case j.reduction.Problem != nil:
		return s.solveForm(j.reduction.Problem, j)
	case j.accepts(certificate):
		return outcome{Solution: certificate}
	}
	return noAnswer(lp.Stalled, "presolve's certificate does not hold")
}

// findFeasiblePoint completes a claim of unboundedness by solving with c = 0. An
// infeasible problem can have an improving ray too.
func (s *solver) findFeasiblePoint(p *lp.Problem, ray []float64) outcome {
	var answer outcome
	for _, presolved := range s.presolveChoices() {
		if answer = s.attempt(judge{original: withoutCost(p)}, presolved); answer.Status != lp.Stalled {
			break
		}
	}
	if answer.Status == lp.Optimal {
		answer.Solution = lp.Solution{Status: lp.Unbounded, X: answer.X, Ray: ray}
	} else if answer.Status != lp.Infeasible {
		answer.detail = "there is an improving ray, but no feasible point was found"
	}
	return answer
}

func withoutCost(p *lp.Problem) *lp.Problem {
	q := *p
	q.Cost = make([]float64, p.Cols())
	return &q
}

// cone returns p with its finite bounds at zero. It keeps the improving rays of
// p, and contains 0.
func cone(p *lp.Problem) *lp.Problem {
	q := *p
	for _, bounds := range []*[]float64{&q.RowLower, &q.RowUpper, &q.ColLower, &q.ColUpper} {
		moved := make([]float64, len(*bounds))
		for k, bound := range *bounds {
			if math.IsInf(bound, 0) {
				moved[k] = bound
			}
		}
		*bounds = moved
	}
	return &q
}
