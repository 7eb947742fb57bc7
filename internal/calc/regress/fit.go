package regress

import (
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"
)

// Fit is a fitted regression.
type Fit struct {
	Coef, SE          []float64     // the intercept first, if there is one
	Cov               *mat.SymDense // of Coef
	Unscaled          *mat.SymDense // (X'X)⁻¹
	Fitted, Residuals []float64
	Regressors        int     // the intercept aside
	DF                int     // observations less coefficients
	SSE               float64 // the sum of the squared residuals
	SST               float64 // the sum of squares of y: about its mean, or about 0 through the origin
	R2                float64 // 1 - SSE/SST
	Sigma             float64 // the residual standard error, √(SSE/DF)
}

// Perfect reports a fit whose residuals are only rounding. Its t and F ratios
// then mean nothing, and may be infinite or NaN; its p-values are 0 or 1.
func (f *Fit) Perfect() bool { return f.SSE <= 1e-20*f.SST }

// T returns the t ratio of coefficient j.
func (f *Fit) T(j int) float64 { return f.Coef[j] / f.SE[j] }

// P returns the two-sided p-value of coefficient j against zero.
func (f *Fit) P(j int) float64 {
	switch {
	case !f.Perfect():
		return StudentP(f.T(j), f.DF)
	case math.Abs(f.Coef[j]) > 1e-8:
		return 0
	}
	return 1
}

// Interval returns the two-sided confidence interval of coefficient j, at a
// level strictly between 0 and 1.
func (f *Fit) Interval(j int, level float64) (lo, hi float64) {
	half := f.SE[j] * criticalT(1-level, f.DF)
	return f.Coef[j] - half, f.Coef[j] + half
}

// SigmaInterval returns the two-sided confidence interval of the errors'
// standard deviation, from SSE/σ² ~ χ²(DF).
func (f *Fit) SigmaInterval(level float64) (lo, hi float64) {
	law := distuv.ChiSquared{K: float64(f.DF)}
	return math.Sqrt(f.SSE / law.Quantile((1+level)/2)), math.Sqrt(f.SSE / law.Quantile((1-level)/2))
}

// F returns the statistic of the test that no regressor matters, and its p-value:
//
//	F = (R²/p) / ((1-R²)/df)
//
// With no regressor they are 0 and 1.
func (f *Fit) F() (statistic, p float64) {
	if f.Regressors == 0 {
		return 0, 1
	}
	statistic = max(0, f.SST-f.SSE) / float64(f.Regressors) / (f.SSE / float64(f.DF))
	if f.Perfect() {
		return statistic, 0
	}
	return statistic, fisherP(f.SSE/f.SST, f.Regressors, f.DF)
}

// StudentP returns the two-sided p-value of a t ratio. It keeps its accuracy far
// in the tail, where 1 - CDF does not.
func StudentP(t float64, df int) float64 {
	return fisherP(float64(df)/(float64(df)+t*t), 1, df)
}

// fisherP is the upper tail of F(p, df) where SSE/SST = unexplained.
func fisherP(unexplained float64, p, df int) float64 {
	if math.IsNaN(unexplained) {
		return unexplained
	}
	return mathext.RegIncBeta(float64(df)/2, float64(p)/2, min(1, unexplained))
}

// criticalT is the size of t whose two-sided p-value is alpha.
func criticalT(alpha float64, df int) float64 {
	return -distuv.StudentsT{Sigma: 1, Nu: float64(df)}.Quantile(alpha / 2)
}
