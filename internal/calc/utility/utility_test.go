package utility_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"xlproc/internal/calc/rng"
	"xlproc/internal/calc/stats"
	"xlproc/internal/calc/utility"
	"xlproc/internal/casetest"
)

func cases(t *testing.T) casetest.Cases { return casetest.Load(t, "testdata/cases.json") }

func expected(t *testing.T, f utility.Function, sample []float64) float64 {
	t.Helper()
	eu, err := f.Expected(sample)
	if err != nil {
		t.Fatal(err)
	}
	return eu
}

func normal(index, n int, mean, sd float64) []float64 {
	random, sample := rng.Seed(7).Stream(index), make([]float64, n)
	for i := range sample {
		sample[i] = mean + sd*random.NormFloat64()
	}
	return sample
}

func TestFamilies(t *testing.T) {
	c := cases(t).Get(t, "prov-utility")
	in := casetest.Inputs[struct {
		Returns, Revaluations []float64
		Aversion              float64
		Insurer               float64 `json:"weight_insurer"`
		Insured               float64 `json:"weight_insured"`
	}](t, c)
	of := func(family utility.Family) utility.Function {
		return utility.Function{Family: family, Aversion: in.Aversion, Shift: 1}
	}
	f, q := of(utility.Exponential), of(utility.Quadratic)
	p := utility.Preference{Insurer: f, Insured: f, InsurerWeight: in.Insurer, InsuredWeight: in.Insured}
	x, r := expected(t, f, in.Returns), expected(t, f, in.Revaluations)
	mean, _ := utility.Moments(in.Returns)
	_, sd := utility.Moments(p.AppendTerms(nil, in.Returns, in.Revaluations))
	c.Check(t, casetest.Got{
		"eu_return": x, "eu_reval": r, "score": p.Score(x, r), "score_variance": sd * sd,
		"certainty_equivalent_return": f.CertaintyEquivalent(x), "risk_premium_return": mean - f.CertaintyEquivalent(x),
		"score_quadratic":       p.Score(expected(t, q, in.Returns), expected(t, q, in.Revaluations)),
		"markowitz_return":      expected(t, of(utility.Markowitz), in.Returns),
		"eu_reval_power_shift1": expected(t, of(utility.Power), in.Revaluations),
		"eu_reval_log_shift1":   expected(t, of(utility.Log), in.Revaluations),
	})
}

func TestLottery(t *testing.T) {
	c := cases(t).Get(t, "prov-lottery")
	in := casetest.Inputs[struct{ Outcomes, Probabilities []float64 }](t, c)
	var tickets []float64
	for i, x := range in.Outcomes {
		tickets = append(tickets, slices.Repeat([]float64{x}, int(math.Round(10*in.Probabilities[i])))...)
	}
	c.Check(t, casetest.Got{"mean": expected(t, utility.Function{Family: utility.Markowitz}, tickets)})
}

func TestTail(t *testing.T) {
	c := cases(t).Get(t, "prov-cvar")
	in := casetest.Inputs[struct{ Losses, Tails []float64 }](t, c)
	var cvar, atRisk []float64
	for _, share := range in.Tails {
		tail := utility.TailOf(in.Losses, share)
		cvar, atRisk = append(cvar, tail.CVaR), append(atRisk, tail.VaR)
	}
	c.Check(t, casetest.Got{"cvar": cvar, "var": atRisk})
}

func TestNormality(t *testing.T) {
	c := cases(t).Get(t, "prov-normality")
	test, err := stats.ShapiroWilk(casetest.Inputs[struct{ Sample []float64 }](t, c).Sample)
	if err != nil {
		t.Fatal(err)
	}
	c.Check(t, casetest.Got{"w": test.Statistic, "p": test.P})
}

// The published rows give moments only, so their utilities are those of normal laws.
func TestChoiceAmongPublishedRows(t *testing.T) {
	cases(t).Each(t, "select", func(t *testing.T, c casetest.Case) {
		in := casetest.Inputs[struct {
			Candidates []map[string]float64
			Aversion   float64
			Insurer    float64 `json:"weight_insurer"`
			Insured    float64 `json:"weight_insured"`
			RatioMin   float64 `json:"ratio_min"`
			CVaRMax    float64 `json:"cvar_max"`
		}](t, c)
		f := utility.Function{Aversion: in.Aversion}
		eu := func(mean, sd float64) float64 { return f.At(mean-in.Aversion*sd*sd/2, 0) }
		p := utility.Preference{InsurerWeight: in.Insurer, InsuredWeight: in.Insured}
		var candidates []utility.Candidate
		for _, row := range in.Candidates {
			score := p.Score(eu(row["return_mean"], row["return_sd"]), eu(row["reval_mean"], row["reval_sd"]))
			candidates = append(candidates, utility.Candidate{Score: score, Ratio: row["ratio_mean"], CVaR: row["cvar"]})
		}
		got := casetest.Got{"best": nil}
		if order := (utility.Limits{RatioMin: in.RatioMin, CVaRMax: in.CVaRMax}).Rank(candidates); len(order) > 0 {
			got["best"] = in.Candidates[order[0]]["id"]
		}
		c.Check(t, got)
	})
}

func TestTiesMissesAndExclusions(t *testing.T) {
	candidates := []utility.Candidate{
		{Score: 9, Ratio: 1, CVaR: 10}, {Score: 1, Ratio: 2, CVaR: 100}, {Score: 1, Ratio: 3, CVaR: 50},
		{Score: 9, Ratio: 3, CVaR: 101}, {Score: 9, Ratio: 3, CVaR: 10, Excluded: true}, {Score: 9, Ratio: 1.9, CVaR: 110},
	}
	limits := utility.Limits{RatioMin: 2, CVaRMax: 100}
	if got := limits.Rank(candidates); !slices.Equal(got, []int{1, 2}) {
		t.Errorf("Rank = %v", got)
	}
	if got := limits.NearestMisses(candidates, 1); !slices.Equal(got, []int{3, 5, 0}) {
		t.Errorf("NearestMisses = %v", got)
	}
	if got := (utility.Limits{RatioMin: 2, CVaRMax: math.Inf(1)}).NearestMisses(candidates, 1); !slices.Equal(got, []int{5, 0}) {
		t.Errorf("NearestMisses with no cap = %v", got)
	}
}

func TestDomain(t *testing.T) {
	for _, f := range []utility.Function{{Family: utility.Log, Shift: 1}, {Family: utility.Power, Aversion: 3, Shift: 0.5}, {Aversion: 1000}} {
		if _, err := f.Expected([]float64{0.1, -1}); !errors.Is(err, utility.ErrDomain) {
			t.Errorf("%+v: %v", f, err)
		}
	}
	if n := (utility.Function{Family: utility.Quadratic, Aversion: 3}).PastPeak([]float64{-0.5, 0.16, 0.17, 0.4}); n != 2 {
		t.Errorf("PastPeak = %d", n)
	}
}

func TestProperties(t *testing.T) {
	for i := range 50 {
		sample := normal(i, 40+i, 0.01, 0.03)
		mean, _ := utility.Moments(sample)
		for family := range utility.Markowitz {
			f := utility.Function{Family: family, Aversion: 1.5 + float64(i)/25, Shift: 1}
			eu := expected(t, f, sample)
			sure := f.CertaintyEquivalent(eu)
			casetest.Near(t, "utility of the certainty equivalent", f.At(sure, 0), eu, 1e-12)
			if sure > mean {
				t.Errorf("%+v: certainty equivalent %v above the mean %v", f, sure, mean)
			}
			const h = 1e-4
			up, at, down := f.At(mean+h, 0), f.At(mean, 0), f.At(mean-h, 0)
			aversion, _ := f.AbsoluteAversion(mean)
			casetest.Near(t, "absolute aversion", aversion, -(up-2*at+down)/h/((up-down)/2), 1e-5)
		}
		for j, eu := range utility.OnLadder(sample) {
			casetest.Near(t, "ladder", eu/expected(t, utility.Function{Aversion: utility.Ladder[j]}, sample), 1, 1e-12)
		}
		if tail := utility.TailOf(sample, float64(i+1)/50); tail.CVaR < tail.VaR {
			t.Errorf("CVaR below VaR: %+v", tail)
		}
	}
}

// The standard errors must match the spread of the estimates over many samples.
func TestStandardErrors(t *testing.T) {
	var cvars, cvarErrors, leads, leadErrors []float64
	for i := range 400 {
		lead := utility.LeadOver(normal(i, 1000, 0, 1), normal(i, 1000, 0, 0.9))
		tail := utility.TailOf(normal(i, 1000, 0, 1), 0.05)
		cvars, cvarErrors = append(cvars, tail.CVaR), append(cvarErrors, tail.StandardError)
		leads, leadErrors = append(leads, lead.Mean), append(leadErrors, lead.StandardError)
	}
	for name, pair := range map[string][2][]float64{"CVaR": {cvars, cvarErrors}, "lead": {leads, leadErrors}} {
		_, observed := utility.Moments(pair[0])
		claimed, _ := utility.Moments(pair[1])
		casetest.Near(t, name, claimed/observed, 1, 0.11) // three standard errors of 400 samples
	}
	if !(utility.Lead{Mean: 2, StandardError: 1}).Clear() || (utility.Lead{Mean: 1.9, StandardError: 1}).Clear() || (utility.Lead{}).Clear() {
		t.Error("a lead is clear above 1.96 standard errors")
	}
}
