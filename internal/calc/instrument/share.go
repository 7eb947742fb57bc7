// Package instrument values shares, futures and swaps.
package instrument

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/stat"
)

// Trade is a purchase and the sale that closes it.
type Trade struct {
	Quantity, Buy, Sell float64
	FeeRate             float64 // on both amounts
}

// Cost returns the amount bought, to which returns relate.
func (t Trade) Cost() float64 { return t.Quantity * t.Buy }

// Gross returns the gain before fees.
func (t Trade) Gross() float64 { return t.Quantity * (t.Sell - t.Buy) }

// Fees returns those of the purchase and of the sale.
func (t Trade) Fees() float64 { return t.FeeRate * t.Quantity * (t.Buy + t.Sell) }

// Returns gives P(t)/P(t-1) - 1 for each price but the first.
func Returns(prices []float64) []float64 {
	returns := make([]float64, max(0, len(prices)-1))
	for i := range returns {
		returns[i] = prices[i+1]/prices[i] - 1
	}
	return returns
}

// Volatility returns the standard deviation of two or more returns (divisor
// n-1), for one period and for a year.
func Volatility(returns []float64, periodsPerYear float64) (period, annual float64) {
	period = math.Sqrt(max(0, stat.Variance(returns, nil)))
	return period, period * math.Sqrt(periodsPerYear)
}

// ErrGrowth means that the dividends grow as fast as they are discounted.
var ErrGrowth = errors.New("the growth is not below the required return")

// DividendValue returns the value of a share (Gordon and Shapiro 1956) that pays
// the forecast dividends D1..Dn, and then grows at g for ever:
//
//	Σ Dt/(1+k)^t + Dn (1+g) / ((k-g) (1+k)^n)
//
// With no forecast, Dn is the last dividend paid and n is 0.
func DividendValue(last float64, forecast []float64, growth, required float64) (float64, error) {
	if !(growth < required) {
		return 0, ErrGrowth
	}
	value, v := 0.0, 1.0
	for _, d := range forecast {
		v /= 1 + required
		value, last = value+v*d, d
	}
	return value + v*last*(1+growth)/(required-growth), nil
}
