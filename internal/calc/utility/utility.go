// Package utility scores uncertain outcomes by expected utility, measures their
// tail, and chooses the best of several candidates under risk limits.
//
// A sample is a slice of equally likely outcomes. Variances divide by its length.
package utility

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// ErrDomain reports an outcome at which a utility has no finite value.
var ErrDomain = errors.New("outcome outside the domain of the utility")

// Family is a form of utility function, with aversion a.
type Family int

// The families.
const (
	Exponential Family = iota // -exp(-a x): constant absolute aversion
	Quadratic                 // x - a x², which rises only below 1/(2a)
	Power                     // (x+shift)^(1-a) / (1-a), a ≠ 1: constant relative aversion
	Log                       // ln(x+shift)
	Markowitz                 // mean - a/2 × variance, over the whole sample
)

// Function is a utility function.
type Function struct {
	Family   Family
	Aversion float64
	Shift    float64 // for Power and Log
}

// At returns the utility of x, which is not finite outside the domain. Only
// Markowitz uses mean, that of the sample: its criterion is the mean of
// x - a/2 (x-mean)².
func (f Function) At(x, mean float64) float64 {
	a := f.Aversion
	switch f.Family {
	case Exponential:
		return -math.Exp(-a * x)
	case Quadratic:
		return x - a*x*x
	case Markowitz:
		return x - a/2*(x-mean)*(x-mean)
	}
	if x+f.Shift <= 0 {
		return math.NaN()
	}
	if f.Family == Log {
		return math.Log(x + f.Shift)
	}
	return math.Pow(x+f.Shift, 1-a) / (1 - a)
}

// Expected returns the mean utility of a sample.
func (f Function) Expected(sample []float64) (float64, error) {
	mean, sum := stat.Mean(sample, nil), 0.0
	for _, x := range sample {
		sum += f.At(x, mean)
	}
	if math.IsNaN(sum) || math.IsInf(sum, 0) {
		return 0, ErrDomain
	}
	return sum / float64(len(sample)), nil
}

// CertaintyEquivalent returns the sure outcome whose utility is expected. For
// the quadratic it is the root below the peak.
func (f Function) CertaintyEquivalent(expected float64) float64 {
	a := f.Aversion
	switch f.Family {
	case Exponential:
		return -math.Log(-expected) / a
	case Quadratic:
		return 2 * expected / (1 + math.Sqrt(max(0, 1-4*a*expected)))
	case Power:
		return math.Pow(expected*(1-a), 1/(1-a)) - f.Shift
	case Log:
		return math.Exp(expected) - f.Shift
	}
	return expected
}

// AbsoluteAversion returns minus the second derivative of the utility over its
// first (Pratt 1964), and false at or past the peak of a quadratic.
func (f Function) AbsoluteAversion(x float64) (float64, bool) {
	a := f.Aversion
	switch f.Family {
	case Quadratic:
		return 2 * a / (1 - 2*a*x), 2*a*x < 1
	case Power:
		return a / (x + f.Shift), true
	case Log:
		return 1 / (x + f.Shift), true
	}
	return a, true
}

// PastPeak counts the outcomes at which a quadratic utility falls, so that it
// takes more for worse.
func (f Function) PastPeak(sample []float64) int {
	if f.Family != Quadratic {
		return 0
	}
	return floats.Count(func(x float64) bool { return 2*f.Aversion*x > 1 }, sample)
}

// Ladder lists the aversions at which candidates are ranked, to help choose one.
var Ladder = [...]float64{0.5, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 20, 30, 40, 50}

// OnLadder returns the expected exponential utility at each aversion of Ladder.
// All are powers of exp(-x/2), so one exponential for each outcome is enough.
func OnLadder(sample []float64) (expected [len(Ladder)]float64) {
	for _, x := range sample {
		half := math.Exp(-x / 2)
		expected[0] -= half
		one, power := half*half, 1.0
		for i := 1; i <= 10; i++ {
			power *= one
			expected[i] -= power
		}
		ten := power
		for i := 11; i < len(Ladder); i++ {
			power *= ten
			expected[i] -= power
		}
	}
	floats.Scale(1/float64(len(sample)), expected[:])
	return expected
}

// Preference weighs the utility of the insurer against that of the insured.
type Preference struct {
	Insurer, Insured             Function
	InsurerWeight, InsuredWeight float64
}

// Score weighs the two expected utilities.
func (p Preference) Score(insurer, insured float64) float64 {
	return p.InsurerWeight*insurer + p.InsuredWeight*insured
}

// AppendTerms appends the score in each scenario. Their mean is the score, and
// their variance includes the covariance of the two sides.
func (p Preference) AppendTerms(dst, insurer, insured []float64) []float64 {
	a, b := stat.Mean(insurer, nil), stat.Mean(insured, nil)
	for i := range insurer {
		dst = append(dst, p.Score(p.Insurer.At(insurer[i], a), p.Insured.At(insured[i], b)))
	}
	return dst
}

// Lead is how far one candidate's score stands above another's.
type Lead struct {
	Mean, StandardError float64
}

// LeadOver compares the terms of two candidates on the same scenarios. Pairing
// them removes the noise that they share.
func LeadOver(first, second []float64) Lead {
	gaps := floats.SubTo(make([]float64, len(first)), first, second)
	return Lead{stat.Mean(gaps, nil), StandardError(gaps)}
}

// Clear reports whether the lead exceeds the simulation noise: its 95%
// confidence interval lies above zero.
func (l Lead) Clear() bool { return l.Mean > 1.96*l.StandardError }

// StandardError returns that of the mean of a sample of two or more.
func StandardError(sample []float64) float64 {
	_, sd := Moments(sample)
	return sd / math.Sqrt(float64(len(sample)-1))
}

// Moments returns the mean and the standard deviation of a sample.
func Moments(sample []float64) (mean, sd float64) {
	mean, variance := stat.PopMeanVariance(sample, nil)
	return mean, math.Sqrt(max(variance, 0))
}
