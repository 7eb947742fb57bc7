package provident

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"xlproc/internal/calc/utility"
)

// Side describes the outcomes of the insurer, or those of the insured.
type Side struct {
	Mean, SD, Least float64
	Ladder          [len(utility.Ladder)]float64 // expected exponential utilities
	// Under the first preference:
	Expected float64
	PastPeak int
}

// Row sums up year 1 of one allocation.
type Row struct {
	Weights             Weights
	Return, Revaluation Side
	OpeningRatio        float64
	Ratio, RatioError   float64      // the mean, and its standard error
	Tail                utility.Tail // of the loss of own funds
	Exhausted           int
	// Scores has one for each preference, NaN where an outcome is outside its domain.
	Scores  []float64
	ScoreSD float64 // under the first preference
}

// Study is how allocations are judged.
type Study struct {
	Tail        float64 // the share of scenarios in the CVaR
	Preferences []utility.Preference
	Caps        Caps
}

// Rows projects and sums up some allocations.
func (s Study) Rows(ctx context.Context, p *Priced, allocations []Weights) ([]Row, error) {
	rows := make([]Row, len(allocations))
	return rows, p.visit(ctx, allocations, func(i int, o Outcomes, spare []float64) {
		rows[i] = s.row(allocations[i], &o, p.ownFunds, spare)
	})
}

// row sums up outcomes. It works in spare, an empty slice with room for all of them.
func (s Study) row(w Weights, o *Outcomes, ownFunds float64, spare []float64) Row {
	r := Row{Weights: w, OpeningRatio: o.OpeningRatio, Exhausted: o.Exhausted, RatioError: utility.StandardError(o.AppendIndependent(spare, o.Ratio))}
	r.Ratio, _ = utility.Moments(o.Ratio)
	r.Tail = utility.TailOf(floats.ScaleTo(spare[:len(o.Return)], -ownFunds, o.Return), s.Tail)
	insurer, insured := expectations(o.Return), expectations(o.Revaluation)
	for _, p := range s.Preferences {
		r.Scores = append(r.Scores, p.Score(insurer(p.Insurer), insured(p.Insured)))
	}
	first := s.Preferences[0]
	r.Return = side(o.Return, first.Insurer, insurer(first.Insurer))
	r.Revaluation = side(o.Revaluation, first.Insured, insured(first.Insured))
	_, r.ScoreSD = utility.Moments(first.AppendTerms(spare, o.Return, o.Revaluation))
	return r
}

// expectations returns the expected utility of a sample, worked out once for
// each function, and NaN outside its domain.
func expectations(sample []float64) func(utility.Function) float64 {
	known := map[utility.Function]float64{}
	return func(f utility.Function) float64 {
		expected, done := known[f]
		if !done {
			var err error
			if expected, err = f.Expected(sample); err != nil {
				expected = math.NaN()
			}
			known[f] = expected
		}
		return expected
	}
}

func side(sample []float64, f utility.Function, expected float64) Side {
	s := Side{Least: floats.Min(sample), Ladder: utility.OnLadder(sample), Expected: expected, PastPeak: f.PastPeak(sample)}
	s.Mean, s.SD = utility.Moments(sample)
	return s
}

// Candidates returns the rows as the choice sees them under one preference. It
// returns utility.ErrDomain if that cannot score an allocation within the caps.
func (s Study) Candidates(rows []Row, preference int) (candidates []utility.Candidate, err error) {
	for _, r := range rows {
		c := utility.Candidate{Score: r.Scores[preference], Ratio: r.Ratio, CVaR: r.Tail.CVaR, Excluded: !s.Caps.Allow(r.Weights)}
		if math.IsNaN(c.Score) && !c.Excluded {
			err = utility.ErrDomain
		}
		candidates = append(candidates, c)
	}
	return candidates, err
}

// offset is a move in bonds, equities, diversified assets and property, in
// tenths of the grid's step. Cash takes the difference.
type offset [4]int

// neighbours returns the 81 offsets within stride of o, and within one step of
// the grid from the start.
func (o offset) neighbours(stride int) (near []offset) {
	for code := range 81 {
		next, inside := o, true
		for i, digits := 0, code; i < len(next); i, digits = i+1, digits/3 {
			next[i] += (digits%3 - 1) * stride
			inside = inside && -10 <= next[i] && next[i] <= 10
		}
		if inside {
			near = append(near, next)
		}
	}
	return near
}

// RefinementBudget is the most allocations that Refine tries.
const RefinementBudget = 1500

// Refine climbs from a feasible row to the best neighbour, by moves of a half, a
// fifth and a tenth of the grid's step, under the first preference. It keeps to
// the floors, caps and limits, and to one step from the start in each class but
// cash. It returns the best row found and how many it tried.
func (s Study) Refine(ctx context.Context, p *Priced, grid Grid, limits utility.Limits, start Row) (best Row, tried int, err error) {
	s.Preferences = s.Preferences[:1]
	best, w := start, start.Weights
	var at offset
	seen := map[offset]bool{at: true}
	for strides := []int{5, 2, 1}; len(strides) > 0 && tried+80 <= RefinementBudget; {
		var offsets []offset
		var allocations []Weights
		for _, o := range at.neighbours(strides[0]) {
			move := func(i int) float64 { return float64(o[i]) * grid.Step / 10 }
			next := w.with(w.Bonds()+move(0), w[Equities]+move(1), w[Diversified]+move(2), w[Property]+move(3))
			if _, lacking := p.Lacks(next); !seen[o] && !lacking && grid.spans(next) && s.Caps.Allow(next) {
				seen[o], offsets, allocations = true, append(offsets, o), append(allocations, next)
			}
		}
		rows, err := s.Rows(ctx, p, allocations)
		if err != nil {
			return best, tried, err
		}
		tried += len(rows)
		candidates, _ := s.Candidates(rows, 0) // one that cannot be scored ranks last
		if order := limits.Rank(candidates); len(order) > 0 && candidates[order[0]].Score > best.Scores[0] {
			best, at = rows[order[0]], offsets[order[0]]
		} else {
			strides = strides[1:]
		}
	}
	return best, tried, nil
}
