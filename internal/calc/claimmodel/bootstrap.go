package claimmodel

import (
	"math"

	"xlproc/internal/calc/reserving"
)

// Bootstrap resamples the Pearson residuals of the Poisson model (England and
// Verrall 1999, Insurance: Mathematics and Economics 25; England 2002).
//
// The residuals and φ are those of the plain chain ladder. They are laid on the
// increments that the development expects, so that the draws centre on its
// factors, and each draw is refitted by volume on the pairs that it uses. The
// tail is applied as it is.
type Bootstrap struct {
	Dispersion float64
	// Pool holds the residuals, row by row, scaled by √(N/(N − P)) and not centred.
	Pool []float64

	d      *reserving.Development
	rows   [][]pastCell
	cells  int
	fixed  []bool    // the steps that no pair can refit
	volume []float64 // the real amounts that each factor rests on
}

type pastCell struct {
	mean, spread float64
	counts       bool // the pair that ends here enters its factor
}

// NewBootstrap prepares the resampling of a development.
func NewBootstrap(d *reserving.Development) (*Bootstrap, error) {
	plain, err := poissonMeans(d.Triangle)
	if err != nil {
		return nil, err
	}
	residuals, l, err := pearson(d.Triangle.Increments(), plain, 1)
	if err != nil {
		return nil, err
	}
	chosen, err := meansOf(d)
	if err != nil {
		return nil, err
	}
	b := &Bootstrap{Dispersion: dispersion(residuals, l.size), d: d, fixed: make([]bool, len(d.Steps)), volume: make([]float64, len(d.Steps))}
	for _, r := range residuals {
		b.Pool = append(b.Pool, r.Value*math.Sqrt(float64(len(residuals))/float64(len(residuals)-l.size)))
	}
	expected := make([]float64, len(d.Steps))
	for i, row := range d.Triangle.Rows {
		cells := make([]pastCell, len(row))
		b.rows, b.cells = append(b.rows, cells), b.cells+len(row)
		for j := range row {
			m := chosen.mean(i, j)
			c := pastCell{m, math.Sqrt(math.Abs(m)), j > 0 && d.Steps[j-1].Uses[i].Counts()}
			if cells[j] = c; c.counts {
				expected[j-1] += chosen.origin[i] * d.Pattern[j-1]
				b.volume[j-1] += row[j-1]
			}
		}
	}
	for k, sum := range expected {
		if b.fixed[k] = sum == 0; sum < 0 {
			return nil, &reserving.CellError{Origin: -1, Age: k, Err: reserving.ErrNegative}
		}
	}
	return b, nil
}

// Replicate is one resampled triangle and its chain ladder.
type Replicate struct {
	Increments      []float64 // row by row
	Latest, Factors []float64

	sums []pair // by the age at which a step ends
}

// pair is the two sums whose ratio is a factor.
type pair struct{ from, to float64 }

// NewReplicate returns storage for Refit.
func (b *Bootstrap) NewReplicate() *Replicate {
	steps := len(b.fixed)
	return &Replicate{make([]float64, b.cells), make([]float64, len(b.rows)), make([]float64, steps), make([]pair, steps+1)}
}

// Refit gives each cell the residual of the pool that picks names for it. It
// reports false if a column then sums to zero or less.
func (b *Bootstrap) Refit(r *Replicate, picks []int) bool {
	clear(r.sums)
	increments := r.Increments
	for i, row := range b.rows {
		r.Latest[i] = resampleRow(row, b.Pool, picks, increments, r.sums)
		picks, increments = picks[len(row):], increments[len(row):]
	}
	for k, s := range r.sums[1:] {
		switch {
		case b.fixed[k]:
			r.Factors[k] = b.d.Steps[k].Factor
		case s.from <= 0:
			return false
		default:
			r.Factors[k] = s.to / s.from
		}
	}
	return true
}

// resampleRow fills a row's increments, adds its pairs to the sums, and returns
// its latest cumulative amount.
func resampleRow(row []pastCell, pool []float64, picks []int, increments []float64, sums []pair) (latest float64) {
	picks, increments, sums = picks[:len(row)], increments[:len(row)], sums[:len(row)] // no bounds checks below
	for j, c := range row {
		x := c.mean + c.spread*pool[picks[j]]
		if c.counts {
			sums[j].from += latest
			sums[j].to += latest + x
		}
		increments[j], latest = x, latest+x
	}
	return latest
}
