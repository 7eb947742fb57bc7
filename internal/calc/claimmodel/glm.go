// Package claimmodel fits statistical models to the increments of a run-off
// triangle: generalised linear models, a log-normal regression, Clark's growth
// curves and the residual bootstrap.
package claimmodel

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"xlproc/internal/calc/reserving"
)

// Why a model cannot take a triangle, beside the reasons of package reserving.
var (
	ErrNotPositive = errors.New("an increment is not above zero")
	ErrNoMean      = errors.New("an origin or an age does not sum above zero")
	ErrTooLarge    = errors.New("the triangle is too large for the model")
	ErrNoFit       = errors.New("the fit does not converge")
)

// MaxParameters bounds the origins plus the ages of a regression.
const MaxParameters = 400

// Fit is a fitted model and its prediction, to the last age of the triangle.
type Fit struct {
	// Coefficients are on the log scale: the first cell, then the effects of
	// the later origins, then those of the later ages.
	Coefficients []float64
	Dispersion   float64
	Reserves     reserving.Reserves
	Errors       reserving.Errors
	Residuals    []reserving.Residual
}

// layout numbers the coefficients of η[i][j] = μ + α_i + β_j. The first origin
// and the first age have none, nor have those left out.
type layout struct {
	origin, age []int // the place of each effect, or 0
	size        int
}

func newLayout(origins, ages int, keepOrigin, keepAge func(int) bool) layout {
	l := layout{size: 1}
	number := func(n int, keep func(int) bool) []int {
		places, first := make([]int, n), true
		for i := range places {
			if keep(i) && !first {
				places[i] = l.size
				l.size++
			}
			first = first && !keep(i)
		}
		return places
	}
	l.origin = number(origins, keepOrigin)
	l.age = number(ages, keepAge)
	return l
}

func all(int) bool { return true }

// terms returns the coefficients that make up a cell.
func (l layout) terms(i, j int) []int {
	terms := make([]int, 1, 3)
	for _, place := range [2]int{l.origin[i], l.age[j]} {
		if place > 0 {
			terms = append(terms, place)
		}
	}
	return terms
}

// product is a model whose mean of cell (i, j) is origin[i] × age[j].
type product struct{ origin, age []float64 }

func (p product) mean(i, j int) float64 { return p.origin[i] * p.age[j] }

// poissonMeans returns the means of the Poisson model, which are those of the
// plain chain ladder (Renshaw and Verrall 1998).
func poissonMeans(t reserving.Triangle) (product, error) {
	if err := t.Whole(); err != nil {
		return product{}, err
	}
	d, err := reserving.ChainLadder(t, reserving.Choices{})
	if err != nil {
		return product{}, err
	}
	return meansOf(d)
}

// meansOf returns the increments that a development expects in every cell.
func meansOf(d *reserving.Development) (product, error) {
	p := product{origin: d.Ultimates(), age: make([]float64, len(d.Pattern))}
	before := 0.0
	for j, share := range d.Pattern {
		if !reserving.Known(share) {
			return product{}, &reserving.CellError{Origin: -1, Age: j, Err: ErrNoMean}
		}
		p.age[j], before = share-before, share
	}
	return p, nil
}

// pearson returns the residuals (X − m)/√|m|^power and the layout of a model.
// An origin or an age whose cells are all zero is left out of both.
func pearson(x [][]float64, p product, power float64) (residuals []reserving.Residual, l layout, err error) {
	for i, row := range x {
		for j, v := range row {
			switch m := p.mean(i, j); {
			case m != 0:
				residuals = append(residuals, reserving.Residual{Origin: i, Age: j, Value: (v - m) / math.Pow(math.Abs(m), power/2)})
			case v != 0:
				return nil, l, &reserving.CellError{Origin: i, Age: j, Err: ErrNoMean}
			}
		}
	}
	l = newLayout(len(x), len(p.age), func(i int) bool { return p.origin[i] != 0 }, func(j int) bool { return p.age[j] != 0 })
	if len(residuals) <= l.size {
		return nil, l, reserving.ErrTooSmall
	}
	return residuals, l, nil
}

func dispersion(residuals []reserving.Residual, parameters int) float64 {
	sum := 0.0
	for _, r := range residuals {
		sum += r.Value * r.Value
	}
	return sum / float64(len(residuals)-parameters)
}

// Poisson fits the over-dispersed Poisson model, whose variance is φ × mean.
// Single increments may be negative, but no origin or age may sum below zero.
func Poisson(t reserving.Triangle) (Fit, error) {
	p, err := poissonMeans(t)
	if err != nil {
		return Fit{}, err
	}
	x := t.Increments()
	for j := range p.age {
		sum, lowest := 0.0, -1
		for i, row := range x {
			if j < len(row) {
				if sum += row[j]; lowest < 0 || row[j] < x[lowest][j] {
					lowest = i
				}
			}
		}
		if sum < 0 {
			return Fit{}, &reserving.CellError{Origin: lowest, Age: j, Err: ErrNoMean}
		}
	}
	if i := slices.IndexFunc(p.origin, func(u float64) bool { return u < 0 }); i >= 0 {
		return Fit{}, &reserving.CellError{Origin: i, Age: len(x[i]) - 1, Err: ErrNoMean}
	}
	if j := slices.IndexFunc(p.age, func(share float64) bool { return share < 0 }); j >= 0 {
		return Fit{}, &reserving.CellError{Origin: -1, Age: j, Err: ErrNoMean}
	}
	return predict(x, p, 1)
}

// positiveIncrements returns the increments, or an error for each that is not above zero.
func positiveIncrements(t reserving.Triangle) ([][]float64, error) {
	if err := t.Whole(); err != nil {
		return nil, err
	}
	x := t.Increments()
	var faults []error
	for i, row := range x {
		for j, v := range row {
			if v <= 0 {
				faults = append(faults, &reserving.CellError{Origin: i, Age: j, Err: ErrNotPositive})
			}
		}
	}
	return x, errors.Join(faults...)
}

// Gamma fits the model whose variance is φ × mean². Its likelihood is greatest
// where X/mean averages 1 over each origin and each age, so the two sets of
// effects are solved in turn.
func Gamma(t reserving.Triangle) (Fit, error) {
	x, err := positiveIncrements(t)
	if err != nil {
		return Fit{}, err
	}
	p := product{origin: t.Latest(), age: make([]float64, t.Ages())}
	if len(p.origin)+len(p.age)-1 > MaxParameters {
		return Fit{}, ErrTooLarge
	}
	for range 10_000 {
		for j := range p.age {
			var sum, n float64
			for i, row := range x {
				if j < len(row) {
					sum, n = sum+row[j]/p.origin[i], n+1
				}
			}
			p.age[j] = sum / n
		}
		change := 0.0
		for i, row := range x {
			mean := 0.0
			for j, v := range row {
				mean += v / p.age[j] / float64(len(row))
			}
			change, p.origin[i] = max(change, math.Abs(mean/p.origin[i]-1)), mean
		}
		if change < 1e-13 {
			return predict(x, p, 2)
		}
	}
	return Fit{}, ErrNoFit
}

// predict returns the errors of a log-link model whose variance is φ m^power,
// by the delta method (England and Verrall 2002, British Actuarial Journal 8).
// For a set of future cells, with M the design of the known ones:
//
//	mse = φ Σ m^power + g' φ (M' diag(m^(2−power)) M)⁻¹ g      g = Σ m × design row
func predict(x [][]float64, p product, power float64) (Fit, error) {
	residuals, l, err := pearson(x, p, power)
	if err != nil {
		return Fit{}, err
	}
	if l.size > MaxParameters {
		return Fit{}, ErrTooLarge
	}
	fit := Fit{Coefficients: p.coefficients(l), Dispersion: dispersion(residuals, l.size), Residuals: residuals}
	information := mat.NewSymDense(l.size, nil)
	for _, r := range residuals {
		terms, w := l.terms(r.Origin, r.Age), math.Pow(p.mean(r.Origin, r.Age), 2-power)
		for n, a := range terms {
			for _, b := range terms[n:] {
				information.SetSym(a, b, information.At(a, b)+w)
			}
		}
	}
	future := make([]cells, len(x))
	for i, row := range x {
		future[i].gradient = make([]float64, l.size)
		for j := len(row); j < len(p.age); j++ {
			m := p.mean(i, j)
			future[i].mean += m
			future[i].variance += math.Pow(m, power)
			for _, a := range l.terms(i, j) {
				future[i].gradient[a] += m
			}
		}
	}
	return fit, fit.deltaMethod(information, future)
}

func (p product) coefficients(l layout) []float64 {
	base := func(effects []float64) float64 {
		return effects[slices.IndexFunc(effects, func(x float64) bool { return x != 0 })]
	}
	b := make([]float64, l.size)
	for i, place := range l.origin {
		b[place] = math.Log(p.origin[i] / base(p.origin))
	}
	for j, place := range l.age {
		b[place] = math.Log(p.age[j] / base(p.age))
	}
	b[0] = math.Log(base(p.origin) * base(p.age))
	return b
}

// cells is the future of one origin: its mean, its variance over the
// dispersion, and the gradient of its mean in the parameters.
type cells struct {
	mean, variance float64
	gradient       []float64
}

// deltaMethod sets the reserves and the errors, given the information matrix
// for a dispersion of 1. It scales the residuals to a variance of 1.
func (f *Fit) deltaMethod(information *mat.SymDense, future []cells) error {
	var root mat.Cholesky
	if !root.Factorize(information) {
		return ErrNoFit
	}
	size := information.SymmetricDim()
	estimation := func(g *mat.VecDense) float64 {
		var solved mat.VecDense
		if err := root.SolveVecTo(&solved, g); err != nil {
			return math.NaN()
		}
		return f.Dispersion * mat.Dot(g, &solved)
	}
	total, process := mat.NewVecDense(size, nil), 0.0
	for _, c := range future {
		g := mat.NewVecDense(size, c.gradient)
		total.AddVec(total, g)
		process += f.Dispersion * c.variance
		f.Reserves = append(f.Reserves, c.mean)
		f.Errors.ByOrigin = append(f.Errors.ByOrigin, math.Sqrt(f.Dispersion*c.variance+estimation(g)))
	}
	f.Errors.Process, f.Errors.Estimation = math.Sqrt(process), math.Sqrt(estimation(total))
	if f.Errors.Total = math.Hypot(f.Errors.Process, f.Errors.Estimation); !reserving.Known(f.Errors.Total) {
		return ErrNoFit
	}
	f.standardise()
	return nil
}

func (f *Fit) standardise() {
	if f.Dispersion == 0 {
		f.Residuals = nil
	}
	for n := range f.Residuals {
		f.Residuals[n].Value /= math.Sqrt(f.Dispersion)
	}
}
