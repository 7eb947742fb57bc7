package provident

import (
	"cmp"
	"context"
	"slices"

	"xlproc/internal/calc/parallel"
)

// Outcomes is year 1 of one allocation, by scenario.
type Outcomes struct {
	Return, Revaluation, Ratio []float64
	Exhausted                  int // the scenarios in which the assets ran out
	OpeningRatio               float64
	mirrored                   bool
}

// AppendIndependent turns figures by scenario into independent ones with the
// same mean, from which a standard error follows: the mean of each mirrored pair.
func (o *Outcomes) AppendIndependent(dst, byScenario []float64) []float64 {
	if !o.mirrored {
		return append(dst, byScenario...)
	}
	for i := 1; i < len(byScenario); i += 2 {
		dst = append(dst, (byScenario[i-1]+byScenario[i])/2)
	}
	return dst
}

// Unrelated keeps the figures of scenarios that do not depend on each other, for
// a test of their law: one of each mirrored pair.
func (o *Outcomes) Unrelated(byScenario []float64) (sample []float64) {
	for i, x := range byScenario {
		if !o.mirrored || i%2 == 0 {
			sample = append(sample, x)
		}
	}
	return sample
}

// Outcomes returns those of a few allocations.
func (p *Priced) Outcomes(ctx context.Context, allocations ...Weights) ([]Outcomes, error) {
	all := make([]Outcomes, len(allocations))
	return all, p.visit(ctx, allocations, func(i int, o Outcomes, _ []float64) {
		o.Return, o.Revaluation, o.Ratio = slices.Clone(o.Return), slices.Clone(o.Revaluation), slices.Clone(o.Ratio)
		all[i] = o
	})
}

// visit projects year 1 of some allocations on all cores. It lends do the
// outcomes of each, and an empty slice with room for a figure by scenario.
//
// Each core writes only to its stack and to one block that it keeps throughout,
// so that no line of cache goes back and forth and little is left to collect.
func (p *Priced) visit(ctx context.Context, allocations []Weights, do func(i int, o Outcomes, spare []float64)) error {
	// A short list is cut finer, or all cores would wait for its last batch.
	together, n := min(8, 1+len(allocations)/64), len(p.scenarios)
	faults := make([]error, len(allocations))
	err := parallel.Chunks(ctx, len(allocations), together, func() func(lo, hi int) {
		block := slices.Collect(slices.Chunk(make([]float64, (3*together+1)*n), n))
		batch, spare := make([]Outcomes, together), block[3*together][:0]
		return func(lo, hi int) {
			for i := range batch {
				batch[i] = Outcomes{Return: block[3*i], Revaluation: block[3*i+1], Ratio: block[3*i+2], mirrored: p.mirrored}
			}
			if faults[lo] = p.fill(batch, allocations[lo:hi]); faults[lo] != nil {
				return
			}
			for i := lo; i < hi; i++ {
				do(i, batch[i-lo], spare)
			}
		}
	})
	return cmp.Or(err, cmp.Or(faults...))
}

// fill projects a few allocations together, which read the prices of a run of
// scenarios while those are in the cache.
func (p *Priced) fill(batch []Outcomes, allocations []Weights) (err error) {
	const run = 16
	plans := make([]*plan, len(allocations))
	for i, w := range allocations {
		if plans[i], err = p.plan(w); err != nil {
			return err
		}
		batch[i].OpeningRatio = plans[i].openingRatio
	}
	for first := 0; first < len(p.scenarios); first += run {
		for i, a := range plans {
			for s := first; s < min(first+run, len(p.scenarios)); s++ {
				if err := p.project(a, s, &batch[i]); err != nil {
					return err
				}
			}
		}
	}
	return nil
}
