package asymmetry_test

import (
	"errors"
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"xlproc/internal/calc/asymmetry"
	"xlproc/internal/calc/rng"
	"xlproc/internal/casetest"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// policies reads rows of variables, choice, count and count with a claim.
func policies(rows [][]float64) asymmetry.Policies {
	k := len(rows[0]) - 3
	p := asymmetry.Policies{X: make([][]float64, k)}
	for _, row := range rows {
		for j := range k {
			p.X[j] = append(p.X[j], row[j])
		}
		p.Wide, p.Count, p.WithClaim = append(p.Wide, row[k] == 1), append(p.Count, row[k+1]), append(p.WithClaim, row[k+2])
	}
	return p
}

func TestSelection(t *testing.T) {
	casetest.Load(t, "testdata/cases.json").Each(t, "adverse_selection", func(t *testing.T, c casetest.Case) {
		s := must(asymmetry.TestSelection(policies(casetest.Inputs[struct{ Rows [][]float64 }](t, c).Rows)))
		c.Check(t, casetest.Got{"c": s.Full.Coef[s.C], "c_se": s.Full.SE[s.C], "d": s.Full.Coef[s.D], "d_se": s.Full.SE[s.D]})
	})
	if s := must(asymmetry.TestSelection(policies([][]float64{{0, 0, 900, 90}, {0, 1, 100, 20}, {1, 0, 500, 80}, {1, 1, 500, 120}}))); s.D != 0 {
		t.Error("with one categorical variable the fitted choice should be dropped")
	}
	if _, err := asymmetry.TestSelection(policies([][]float64{{0, 0, 900, 0}, {0, 1, 100, 0}, {1, 0, 500, 80}, {1, 1, 500, 120}})); !errors.Is(err, asymmetry.ErrSeparation) {
		t.Errorf("a class with no claim gives %v", err)
	}
}

func TestConstantFactors(t *testing.T) {
	casetest.Load(t, "testdata/cases.json").Each(t, "moral_hazard", func(t *testing.T, c casetest.Case) {
		in := casetest.Inputs[struct {
			asymmetry.Hazard
			Lam, S, Counts, Costs []float64
			Lambda                float64 `json:"next_lam"`
			Scale                 float64 `json:"next_s"`
		}](t, c)
		var years []asymmetry.Year
		for i := range in.Lam {
			years = append(years, asymmetry.Year{Lag: len(in.Lam) - i, Lambda: in.Lam[i], Scale: in.S[i], Claims: in.Counts[i], Cost: in.Costs[i]})
		}
		f := in.Factors(years)
		c.Check(t, casetest.Got{"frequency_factor": f.Frequency, "cost_factor": f.Cost,
			"pure_premium": in.Premium(in.Lambda, in.Scale, f), "marginal_loglik": in.LogLikelihood(years)})

		// Factors that barely move give the closed form, and those with no memory give 1.
		still, _, _ := asymmetry.NewMoving(in.Hazard, [2][2]float64{{0.9999, 0}, {0, 0.9999}}).Factors(t.Context(), [][]asymmetry.Year{years, nil}, 1)
		casetest.Near(t, "still frequency", still[0].Frequency, f.Frequency, 0.1)
		casetest.Near(t, "still cost", still[0].Cost, f.Cost, 0.05)
		casetest.Near(t, "no history", still[1].Frequency*still[1].Cost, 1, 1e-12)
		free, _, _ := asymmetry.NewMoving(in.Hazard, [2][2]float64{}).Factors(t.Context(), [][]asymmetry.Year{years}, 1)
		casetest.Near(t, "no memory", free[0].Frequency, 1, 0.1)
	})
}

func TestHazardRecoversItsParameters(t *testing.T) {
	const count, span = 10000, 4
	truth := asymmetry.NewMoving(asymmetry.Hazard{A: 1.5, C: 6, Nu: 2}, [2][2]float64{{0.7, 0}, {-0.2, 0.5}})
	r := rng.Seed(8).Stream(0)
	normals := func() [2]float64 { return [2]float64{r.NormFloat64(), r.NormFloat64()} }
	var claims, costs, x []float64
	histories := make([][]asymmetry.Year, count)
	for p := range histories {
		u, v := normals(), 20+40*r.Float64()
		for lag := span; lag > 0; lag-- {
			mu, alpha := truth.Hidden(u)
			y := asymmetry.Year{Lag: lag, Claims: distuv.Poisson{Lambda: mu * math.Exp(1-0.02*v), Src: r}.Rand()}
			if y.Claims > 0 {
				y.Cost = distuv.Gamma{Alpha: truth.Nu * y.Claims, Beta: alpha / math.Exp(6+0.01*v), Src: r}.Rand()
			}
			claims, costs, x, histories[p] = append(claims, y.Claims), append(costs, y.Cost), append(x, v), append(histories[p], y)
			u = truth.Next(u, normals())
		}
	}
	fit := must(asymmetry.FitHazard(t.Context(), claims, costs, [][]float64{x}))
	casetest.Near(t, "A", fit.A, 1.5, 0.1)
	casetest.Near(t, "C", fit.C, 6, 0.6)
	casetest.Near(t, "nu", fit.Nu, 2, 0.1)
	casetest.Near(t, "b0", fit.B[0], 1, 0.07)
	casetest.Near(t, "b1", fit.B[1], -0.02, 0.002)
	casetest.Near(t, "d0", fit.D[0], 6, 0.08)
	casetest.Near(t, "d1", fit.D[1], 0.01, 0.0015)
	for i := range claims {
		y := &histories[i/span][i%span]
		y.Lambda, y.Scale = fit.Rate([][]float64{x}, i)
	}
	moving := must(asymmetry.FitMoving(t.Context(), fit.Hazard, histories))
	for k := range 4 {
		casetest.Near(t, "psi", moving.Psi[k/2][k%2], truth.Psi[k/2][k%2], 0.1)
	}
	if !moving.Matched {
		t.Error("the covariances are not matched")
	}
}

func TestHazardWithoutHiddenFrequency(t *testing.T) {
	r := rng.Seed(9).Stream(0)
	claims, costs := make([]float64, 600), make([]float64, 600)
	for i := 0; i < len(claims); i += 3 {
		claims[i], costs[i] = 1, 1000*r.ExpFloat64()
	}
	fit := must(asymmetry.FitHazard(t.Context(), claims, costs, nil))
	if _, err := asymmetry.FitMoving(t.Context(), fit.Hazard, nil); fit.A < asymmetry.Unbounded || !errors.Is(err, asymmetry.ErrNoFactor) {
		t.Errorf("A = %g, %v", fit.A, err)
	}
}

// With a shape of 1 the law is exponential, and its quantile is -ln(1-p).
func TestHiddenFactorsFollowTheirLaw(t *testing.T) {
	m := asymmetry.NewMoving(asymmetry.Hazard{A: 1, C: 6, Nu: 2}, [2][2]float64{})
	for u := -5.0; u < 5; u += 0.137 {
		mu, alpha := m.Hidden([2]float64{u, u})
		casetest.Near(t, "mu", mu/-math.Log(distuv.UnitNormal.Survival(u)), 1, 1e-5)
		casetest.Near(t, "alpha", distuv.Gamma{Alpha: 7, Beta: 6}.CDF(alpha), distuv.UnitNormal.CDF(u), 1e-5)
	}
}
