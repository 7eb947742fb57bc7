package reserving

import (
	"math"
	"slices"
)

// Flow is a payment spread over a period, in years after the valuation date.
type Flow struct{ From, To, Amount float64 }

// Mid returns the middle of the period.
func (f Flow) Mid() float64 { return (f.From + f.To) / 2 }

// Discount returns the factor of a payment at mid-period. Over a whole year of
// the curve it is the geometric mean of the factors at the two ends.
func (f Flow) Discount(discount func(years float64) float64) float64 {
	if f.To-f.From == 1 && f.From == math.Trunc(f.From) {
		return math.Sqrt(discount(f.From) * discount(f.To))
	}
	return discount(f.Mid())
}

// Year returns the year after the valuation date, from 0, that holds mid-period.
func (f Flow) Year() int { return int(f.Mid()) }

// Flows spreads reserves over the future steps, each of the given length in years.
//
// The chain ladder's own are its projected increments, with the tail one step
// after the last age. What another method adds to an origin, or takes from it,
// follows the rises of the pattern; if there is none it falls in the first period.
func (d *Development) Flows(reserves Reserves, years float64) []Flow {
	first := 1.0 // the length of the first period, in steps
	skip := 1    // period 0 of an origin is what is left of its current step
	if d.Triangle.Elapsed > 0 {
		first, skip = 1-d.Triangle.Elapsed, 0
	}
	amounts := make([]float64, len(d.Steps)+2)
	toUltimate := append(slices.Clone(d.Pattern), 1)
	path, scratch := make([]float64, 0, len(amounts)), make([]float64, len(amounts))
	for i, row := range d.Triangle.Rows {
		last := len(row) - 1
		path = append(append(path[:0], d.Full[i][last:]...), d.Full[i][len(d.Steps)]*d.Tail)
		shares, rises, all := toUltimate[last:], scratch[:len(path)], 0.0
		clear(rises)
		amount, share := d.Latest[i], d.Developed[i]
		for n := range path {
			if rise := shares[n] - share; rise > 0 && Known(rise) {
				rises[n], all = rise, all+rise
			}
			amounts[n] += path[n] - amount
			amount, share = path[n], shares[n]
		}
		if all == 0 {
			rises[skip], all = 1, 1
		}
		for n, rise := range rises {
			amounts[n] += (reserves[i] - d.Reserves[i]) * rise / all
		}
	}
	amounts = amounts[skip:]
	for len(amounts) > 0 && amounts[len(amounts)-1] == 0 {
		amounts = amounts[:len(amounts)-1]
	}
	flows := make([]Flow, len(amounts))
	for n, amount := range amounts {
		flows[n] = Flow{max(0, first+float64(n-1)) * years, (first + float64(n)) * years, amount}
	}
	return flows
}

// RunOff is the value of some flows as time passes.
type RunOff struct {
	// By year from 0: the claims paid, and their present value with expenses.
	Claims, Present []float64
	// Outstanding is the best estimate at the start of each year.
	Outstanding []float64
}

// Discounted values flows, loaded with a rate of expenses.
func Discounted(flows []Flow, expenses float64, discount func(years float64) float64) RunOff {
	years := 1
	if len(flows) > 0 {
		years += flows[len(flows)-1].Year()
	}
	r := RunOff{make([]float64, years), make([]float64, years), make([]float64, years)}
	for _, f := range flows {
		r.Claims[f.Year()] += f.Amount
		r.Present[f.Year()] += f.Amount * (1 + expenses) * f.Discount(discount)
	}
	later := 0.0
	for t, present := range slices.Backward(r.Present) {
		later += present
		r.Outstanding[t] = later / discount(float64(t))
	}
	return r
}

// BestEstimate returns today's value.
func (r RunOff) BestEstimate() float64 { return r.Outstanding[0] }

// Capital runs today's capital requirement off in proportion to the best
// estimate, which must be above zero today. It never goes below zero.
func (r RunOff) Capital(today float64) []float64 {
	capital := make([]float64, len(r.Outstanding))
	for t, x := range r.Outstanding {
		capital[t] = max(0, today*x/r.BestEstimate())
	}
	return capital
}
