package scr

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Matrix is a correlation matrix of up to 12 risks; what lies beyond its size is unused.
type Matrix [12][12]float64

// Set sets the correlation of two risks, in both orders.
func (m *Matrix) Set(i, j int, correlation float64) { m[i][j], m[j][i] = correlation, correlation }

// Aggregate returns √(Σ m[i][j]·x[i]·x[j]).
func (m *Matrix) Aggregate(x []float64) float64 {
	var sum float64
	for i, xi := range x {
		sum += xi * m.row(i, x)
	}
	return math.Sqrt(max(sum, 0))
}

// Gradient puts in g the derivative of Aggregate in each charge. Charges times
// these add up to the aggregate (Euler's allocation).
func (m *Matrix) Gradient(g, x []float64) {
	total := m.Aggregate(x)
	for i := range x {
		g[i] = 0
		if total > 0 {
			g[i] = m.row(i, x) / total
		}
	}
}

func (m *Matrix) row(i int, x []float64) (sum float64) {
	for j, xj := range x {
		sum += m[i][j] * xj
	}
	return sum
}

// Risk is a sub-module of market risk.
type Risk int

// The market risks, in the order of the reporting templates.
const (
	Interest Risk = iota
	Equity
	Property
	Spread
	Concentration
	Currency
	NumRisks
)

// Charges holds a figure for each market risk: Charges{Equity: 40, Spread: 12}.
type Charges [NumRisks]float64

// Sum returns the charges before diversification.
func (c Charges) Sum() float64 { return floats.Sum(c[:]) }

// MarketMatrix returns the correlations that go with a rate scenario (Art. 164).
func (r *Rules) MarketMatrix(d Direction) *Matrix {
	if d == Up {
		return &r.MarketUp
	}
	return &r.MarketDown
}

// Market returns the market SCR.
func (r *Rules) Market(c Charges, d Direction) float64 { return r.MarketMatrix(d).Aggregate(c[:]) }

// MarketGradient returns the derivative of the market SCR in each charge.
func (r *Rules) MarketGradient(c Charges, d Direction) (g Charges) {
	r.MarketMatrix(d).Gradient(g[:], c[:])
	return g
}

// SetRateCorrelation sets the correlation of interest with another risk when
// rates fall: the parameter A for equity and property, B for spread.
func (r *Rules) SetRateCorrelation(with Risk, correlation float64) {
	r.MarketDown.Set(int(Interest), int(with), correlation)
}

// Module is a module of the basic SCR.
type Module int

// The modules.
const (
	MarketModule Module = iota
	DefaultModule
	LifeModule
	HealthModule
	NonLifeModule
	NumModules
)

// Modules holds a charge for each module.
type Modules [NumModules]float64

// Sum returns the charges before diversification.
func (m Modules) Sum() float64 { return floats.Sum(m[:]) }

// BSCR aggregates the modules (Directive 2009/138/EC, Annex IV). The charge on
// intangible assets, Intangible times their value, is to be added to it.
func (r *Rules) BSCR(m Modules) float64 { return r.Basic.Aggregate(m[:]) }

// Total returns the SCR. The adjustment for loss absorption is negative, as it is reported.
func Total(bscr, operational, adjustment float64) float64 { return bscr + operational + adjustment }
