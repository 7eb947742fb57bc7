package regress_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"xlproc/internal/calc/regress"
	"xlproc/internal/casetest"
)

type sample struct {
	Y []float64
	X [][]float64
}

func mustFit(t *testing.T, y []float64, x [][]float64, model regress.Model) *regress.Fit {
	t.Helper()
	f, err := regress.OLS(y, x, model)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestOLS_Statsmodels(t *testing.T) {
	casetest.Load(t, "testdata/cases.json").Each(t, "ols", func(t *testing.T, c casetest.Case) {
		in := casetest.Inputs[sample](t, c)
		f := mustFit(t, in.Y, in.X, regress.Intercept)
		var p, low, high []float64
		for j := range f.Coef {
			lo, hi := f.Interval(j, 0.95)
			p, low, high = append(p, f.P(j)), append(low, lo), append(high, hi)
		}
		statistic, fp := f.F()
		c.Check(t, casetest.Got{
			"coefficients": f.Coef, "std_errors": f.SE, "t_pvalues": p, "ci95_low": low, "ci95_high": high,
			"sigma": f.Sigma, "r2": f.R2, "f": statistic, "f_pvalue": fp,
		})
	})
}

// The figures are those of statsmodels, and of scipy for the interval.
func TestOLS_ThroughOrigin(t *testing.T) {
	in := casetest.Inputs[sample](t, casetest.Load(t, "testdata/cases.json").Get(t, "ols-two-factors"))
	f := mustFit(t, in.Y, in.X, regress.ThroughOrigin)
	statistic, p := f.F()
	lo, hi := f.SigmaInterval(0.95)
	for name, pair := range map[string][2]float64{
		"b": {f.Coef[1], 0.792845996672}, "se": {f.SE[0], 0.052574930791}, "R2": {f.R2, 0.922193009261},
		"F": {statistic, 47.409262355491}, "p": {p, 3.665004190e-05},
		"covariance": {f.Cov.At(0, 1), 0.005033614096}, "residual": {f.Residuals[0], 0.108088558595},
		"sigma low": {lo, 0.124087142094}, "sigma high": {hi, 0.35194323497},
	} {
		casetest.Near(t, name, pair[0], pair[1], 1e-10)
	}
}

// NIST's Wampler1: y = 1 + x + ... + x⁵, which the normal equations get wrong
// from the seventh digit.
func TestOLS_IllConditioned(t *testing.T) {
	y, x := make([]float64, 21), make([][]float64, 5)
	for i := range y {
		y[i] = 1
		for j := range x {
			x[j] = append(x[j], math.Pow(float64(i), float64(j+1)))
			y[i] += x[j][i]
		}
	}
	f := mustFit(t, y, x, regress.Intercept)
	for j, b := range f.Coef {
		casetest.Near(t, "coefficient", b, 1, 1e-8)
		casetest.Near(t, "p-value of a perfect fit", f.P(j), 0, 0)
	}
}

func TestOLS_Refusals(t *testing.T) {
	y, a, b := []float64{1, 3, 2, 5, 4, 7}, []float64{1, 2, 3, 4, 5, 6}, []float64{2, 1, 5, 3, 3, 9}
	flat, twiceB := []float64{.1, .1, .1, .1, .1, .1}, []float64{5, 3, 11, 7, 7, 19}
	for _, tt := range []struct {
		x    [][]float64
		want regress.CollinearError
	}{
		{[][]float64{a, flat}, regress.CollinearError{Column: 1}},
		{[][]float64{a, b, twiceB}, regress.CollinearError{Column: 2, With: []int{1}}},
	} {
		var got *regress.CollinearError
		if _, err := regress.OLS(y, tt.x, regress.Intercept); !errors.As(err, &got) || got.Column != tt.want.Column || !slices.Equal(got.With, tt.want.With) {
			t.Errorf("got %v, want %v", err, &tt.want)
		}
	}
	for want, in := range map[error]sample{
		regress.ErrConstant: {flat, [][]float64{a}}, regress.ErrTooFew: {y[:2], [][]float64{a[:2]}},
		regress.ErrNotFinite: {[]float64{1, math.NaN(), 2}, [][]float64{a[:3]}},
	} {
		if _, err := regress.OLS(in.Y, in.X, regress.Intercept); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}

func TestSolve_LineThroughTwoPoints(t *testing.T) {
	b, err := regress.Solve([]float64{5, 11}, [][]float64{{1, 3}}, regress.Intercept)
	if err != nil {
		t.Fatal(err)
	}
	casetest.Near(t, "intercept", b[0], 2, 1e-12)
	casetest.Near(t, "slope", b[1], 3, 1e-12)
}
