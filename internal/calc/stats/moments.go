package stats

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

var (
	// ErrTooFew means that the sample is too small for the method.
	ErrTooFew = errors.New("too few observations")
	// ErrTooMany means that the sample is too large for the method.
	ErrTooMany = errors.New("too many observations")
	// ErrConstant means that the observations differ by rounding at most.
	ErrConstant = errors.New("constant sample")
	// ErrNotFinite means that a value, or its fourth power, is NaN or infinite.
	ErrNotFinite = errors.New("not a finite number")
)

// Moments describes a sample. With m_k the mean of (x - mean)^k:
//
//	SD = sqrt(m_2 n/(n-1)),  Skewness = m_3/m_2^1.5,  ExcessKurtosis = m_4/m_2² - 3
//
// The last two have no small-sample correction, unlike Excel's SKEW and KURT.
type Moments struct {
	N                        int
	Mean, SD                 float64
	Skewness, ExcessKurtosis float64
	Min, Max                 float64
}

// Describe returns the moments of two or more observations. With ErrConstant,
// N, Mean, Min and Max are still set and the rest is 0.
func Describe(x []float64) (Moments, error) {
	if len(x) < 2 {
		return Moments{N: len(x)}, ErrTooFew
	}
	m := Moments{N: len(x), Mean: stat.Mean(x, nil), Min: slices.Min(x), Max: slices.Max(x)}
	var m2, m3, m4 float64
	for _, v := range x {
		d := v - m.Mean
		m2 += d * d
		m3 += d * d * d
		m4 += d * d * d * d
	}
	if math.IsNaN(m4) || math.IsInf(m4, 0) {
		return Moments{N: len(x)}, ErrNotFinite
	}
	n := float64(len(x))
	m2, m3, m4 = m2/n, m3/n, m4/n
	if m.Max-m.Min <= 1e-13*math.Abs(m.Mean) || m2*m2 == 0 {
		return m, ErrConstant
	}
	m.SD = math.Sqrt(m2 * n / (n - 1))
	m.Skewness = m3 / (m2 * math.Sqrt(m2))
	m.ExcessKurtosis = m4/(m2*m2) - 3
	return m, nil
}

// Pearson returns the correlation of two samples of the same length.
func Pearson(x, y []float64) (float64, error) {
	for _, sample := range [][]float64{x, y} {
		if _, err := Describe(sample); err != nil {
			return 0, err
		}
	}
	return min(max(stat.Correlation(x, y, nil), -1), 1), nil
}
