package claimmodel

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"xlproc/internal/calc/parallel"
	"xlproc/internal/calc/reserving"
	"xlproc/internal/calc/rng"
)

// ErrWild means that resampled triangles hardly ever have factors.
var ErrWild = errors.New("resampled columns keep summing to zero or less")

// Process is the law of a future payment of mean m and variance φ m.
type Process int

// The laws.
const (
	GammaProcess   Process = iota
	PoissonProcess         // φ times a Poisson count
)

// Draws describe a simulation.
type Draws struct {
	Count     int
	Seed      rng.Seed
	Process   Process
	YearSteps int // the steps in a year
}

// Simulation holds, for each draw, totals over the origins.
type Simulation struct {
	Estimates []float64 // the refitted reserve: estimation error only
	Outcomes  []float64 // the simulated payments: process error too
	// OneYear is next year's payments plus the reserve then set on the real
	// triangle with those payments added.
	OneYear []float64
	// Mean and SD are those of each origin's payments.
	Mean, SD []float64
	Redrawn  int // the resampled triangles that had no factors and were replaced
}

const (
	chunk = 1000
	// maxWork bounds draws × origins × ages.
	maxWork = 2e9
	// maxTries bounds the resampling of one draw.
	maxTries = 200
)

// Simulate runs on all cores, and gives the same figures on any number of them.
func (b *Bootstrap) Simulate(ctx context.Context, draws Draws) (*Simulation, error) {
	origins := len(b.d.Latest)
	if float64(draws.Count)*float64(origins)*float64(len(b.fixed)+1) > maxWork {
		return nil, ErrTooLarge
	}
	s := &Simulation{
		Estimates: make([]float64, draws.Count), Outcomes: make([]float64, draws.Count), OneYear: make([]float64, draws.Count),
		Mean: make([]float64, origins), SD: make([]float64, origins),
	}
	tallies := make([]tally, (draws.Count+chunk-1)/chunk)
	err := parallel.Chunks(ctx, draws.Count, chunk, func() func(lo, hi int) {
		w := b.newWorker(draws)
		return func(lo, hi int) { tallies[lo/chunk] = w.run(s, lo, hi) }
	})
	if err != nil {
		return nil, err
	}
	for _, t := range tallies {
		if s.Redrawn += t.redrawn; t.wild {
			return nil, ErrWild
		}
		for i := range origins {
			s.Mean[i] += t.sum[i]
			s.SD[i] += t.squares[i]
		}
	}
	n := float64(draws.Count)
	for i, sum := range s.Mean {
		s.Mean[i], s.SD[i] = b.d.Reserves[i]+sum/n, math.Sqrt(max(0, s.SD[i]-sum*sum/n)/(n-1))
		if !reserving.Known(s.SD[i]) {
			return nil, reserving.ErrOverflow
		}
	}
	return s, nil
}

// PredictionError returns √(φ Σ|m| + e²), over the future payments m that the
// development expects, e being the standard deviation of a simulation's estimates.
// Without recoveries the sum is the reserve.
func (b *Bootstrap) PredictionError(e float64) float64 {
	moved := 0.0
	for i, row := range b.d.Full {
		for j := len(b.rows[i]); j < len(row); j++ {
			moved += math.Abs(row[j] - row[j-1])
		}
		moved += math.Abs(row[len(row)-1] * (b.d.Tail - 1))
	}
	return math.Sqrt(b.Dispersion*moved + e*e)
}

// tally sums a chunk's payments by origin, less the chain ladder's reserve.
type tally struct {
	sum, squares []float64
	redrawn      int
	wild         bool
}

// source is a generator on a cache line of its own: those of two workers would
// otherwise share one, and slow each other down.
type source struct {
	_ [64]byte
	rand.PCG
	_ [64]byte
}

type worker struct {
	*Bootstrap
	Draws
	source    source
	replicate *Replicate
	picks     []int
	// Next year's real triangle: each origin's latest amount, and what the new
	// pairs add to the two sums of each factor.
	latest, from, to []float64
}

func (b *Bootstrap) newWorker(draws Draws) *worker {
	w := &worker{Bootstrap: b, Draws: draws, replicate: b.NewReplicate(), picks: make([]int, b.cells+b.cells%2)}
	w.latest, w.from, w.to = slices.Clone(b.d.Latest), make([]float64, len(b.fixed)), make([]float64, len(b.fixed)+1)
	return w
}

func (w *worker) run(s *Simulation, lo, hi int) tally {
	t := tally{sum: make([]float64, len(w.latest)), squares: make([]float64, len(w.latest))}
	w.Seed.Reset(&w.source.PCG, lo/chunk)
	for n := lo; n < hi; n++ {
		for tries := 0; !w.resample(); tries++ {
			if t.redrawn++; tries == maxTries {
				return tally{wild: true}
			}
		}
		clear(w.from)
		clear(w.to)
		var estimates, outcomes float64
		for i := range w.latest {
			estimate, outcome := w.project(i)
			gap := outcome - w.d.Reserves[i]
			estimates, outcomes = estimates+estimate, outcomes+outcome
			t.sum[i] += gap
			t.squares[i] += gap * gap
		}
		s.Estimates[n], s.Outcomes[n], s.OneYear[n] = estimates, outcomes, w.nextYear()
	}
	return t
}

func (w *worker) resample() bool {
	size, picks := uint64(len(w.Pool)), w.picks
	for n := 1; n < len(picks); n += 2 { // each half of a random word picks one residual
		bits := w.source.Uint64()
		picks[n-1], picks[n] = int((bits&math.MaxUint32)*size>>32), int((bits>>32)*size>>32)
	}
	return w.Refit(w.replicate, picks)
}

// project returns an origin's refitted reserve and its simulated payments. Both
// laws are closed under addition, so past next year one draw serves all the
// payments and one all the recoveries.
func (w *worker) project(i int) (estimate, outcome float64) {
	factors, first := w.replicate.Factors, len(w.rows[i])-1
	later := min(first+w.YearSteps, len(factors))
	x, actual := w.replicate.Latest[i], w.d.Latest[i]
	for k := first; k < later; k++ {
		mean := x * (factors[k] - 1)
		paid := w.pay(mean)
		w.from[k] += actual
		x, actual, outcome = x+mean, actual+paid, outcome+paid
		w.to[k] += actual
	}
	w.latest[i] = actual
	var up, down float64
	develop := func(factor float64) {
		mean := x * (factor - 1)
		if x += mean; mean > 0 {
			up += mean
		} else {
			down += mean
		}
	}
	for _, factor := range factors[later:] {
		develop(factor)
	}
	develop(w.d.Tail)
	if outcome += w.pay(up); down != 0 {
		outcome += w.pay(down)
	}
	return x - w.replicate.Latest[i], outcome
}

func (w *worker) pay(mean float64) float64 {
	size := math.Abs(mean) / w.Dispersion
	if !(size > 0 && size < 1e15) { // no spread, or one lost in rounding
		return mean
	}
	if w.Process == PoissonProcess {
		return math.Copysign(w.Dispersion*distuv.Poisson{Lambda: size, Src: &w.source.PCG}.Rand(), mean)
	}
	return math.Copysign(w.Dispersion*distuv.Gamma{Alpha: size, Beta: 1, Src: &w.source.PCG}.Rand(), mean)
}

// nextYear returns the ultimate as it is estimated in a year, less what is paid today.
func (w *worker) nextYear() float64 {
	toUltimate, last := w.to, len(w.from) // overwritten from the end, each entry once it is read
	toUltimate[last] = w.d.Tail
	for k := last - 1; k >= 0; k-- {
		factor := w.d.Steps[k].Factor
		if volume := w.volume[k] + w.from[k]; volume > 0 {
			factor = (factor*w.volume[k] + w.to[k]) / volume
		}
		toUltimate[k] = factor * toUltimate[k+1]
	}
	cost := 0.0
	for i, row := range w.d.Triangle.Rows {
		cost += w.latest[i]*toUltimate[min(len(row)-1+w.YearSteps, last)] - w.d.Latest[i]
	}
	return cost
}
