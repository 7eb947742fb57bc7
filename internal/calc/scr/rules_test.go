package scr_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"xlproc/internal/calc/rating"
	"xlproc/internal/calc/scr"
	"xlproc/internal/calc/stats"
	"xlproc/internal/casetest"
)

var versions = []scr.Version{scr.V2016, scr.V2027}

func TestInForce(t *testing.T) {
	day := time.Date(2027, 1, 30, 0, 0, 0, 0, time.UTC)
	if scr.InForce(day) != scr.V2027 || scr.InForce(day.AddDate(0, 0, -1)) != scr.V2016 {
		t.Error("the rules must change on 30 January 2027")
	}
}

func TestCopiesAreIndependent(t *testing.T) {
	changed := scr.New(scr.V2016)
	changed.Currency.SetShock("DKK", "EUR", 0.1)
	changed.Currency.SetShock("EUR", "USD", 0.2)
	changed.Spread.Scales[scr.Bond][rating.BBB].B[0] = 0.5
	fresh := scr.New(scr.V2016)
	casetest.Near(t, "peg", fresh.Currency.Shock("EUR", "DKK"), 0.0039, 0)
	casetest.Near(t, "dollar", fresh.Currency.Shock("EUR", "USD"), 0.25, 0)
	casetest.Near(t, "changed peg", changed.Currency.Shock("EUR", "DKK"), 0.1, 0)
	casetest.Near(t, "BBB", fresh.Spread.Stress(scr.Bond, rating.BBB, 1), 0.025, 0)
	casetest.Near(t, "a covered BBB follows the bond table", changed.Spread.Stress(scr.CoveredBond, rating.BBB, 1), 0.5, 0)
}

// A slip in typing a table shows as a jump at a band's edge, or as a worse step that costs less.
func TestSpreadTablesAreSound(t *testing.T) {
	for _, v := range versions {
		s := &scr.New(v).Spread
		for kind := range scr.NumDebts {
			for step := range rating.Unrated + 1 {
				for _, d := range []float64{5, 10, 15, 20} {
					at, after := s.Stress(kind, step, d), s.Stress(kind, step, d+1e-9)
					if math.Abs(after-at) > 0.0061 || after > 1 {
						t.Errorf("%d: kind %d, %v jumps from %g to %g at %g years", v, kind, step, at, after, d)
					}
					if step > 0 && step < rating.Unrated && at < s.Stress(kind, step-1, d) {
						t.Errorf("%d: kind %d, %v costs less than the step before at %g years", v, kind, step, d)
					}
				}
			}
		}
	}
}

func TestSpecialSpreads(t *testing.T) {
	s := &scr.New(scr.V2016).Spread
	for name, pair := range map[string][2]float64{
		"covered AA, 12 years":   {s.Stress(scr.CoveredBond, rating.AA, 12), 0.045 + 7*0.005},
		"non-STS AAA, 6 years":   {s.Stress(scr.OtherNonSTS, rating.AAA, 6), 0.75},
		"non-STS unrated":        {s.Stress(scr.OtherNonSTS, rating.Unrated, 0.2), 1},
		"full collateral":        {s.CollateralisedStress(4, 1.3), 0.06},
		"95% collateral":         {s.CollateralisedStress(4, 0.95), (0.12 + 0.05) / 2},
		"too little collateral":  {s.CollateralisedStress(4, 0.5), 0.12},
		"insurer at 122%":        {s.InsurerStress(1.22, 2), 0.05},
		"insurer at 100%":        {s.InsurerStress(1, 1), 0.045 - 0.02*5/27},
		"insurer beyond the end": {s.InsurerStress(9, 1), 0.011},
		"no duration":            {s.Stress(scr.Bond, rating.A, math.NaN()), 0.014},
	} {
		casetest.Near(t, name, pair[0], pair[1], 1e-12)
	}
}

func TestDoubtfulTables(t *testing.T) {
	old, next := scr.New(scr.V2016), scr.New(scr.V2027)
	used := old.Spread.Tables(scr.SeniorSTS, rating.AA) | old.Spread.Tables(scr.InfrastructureDebt, rating.BB)
	if got := old.Doubtful(used); len(got) != 0 {
		t.Errorf("2016: %v, want none", got)
	}
	if got := next.Doubtful(used); !slices.Equal(got, []scr.Table{scr.SeniorSTSTable}) {
		t.Errorf("2027: %v, want the senior STS table", got)
	}
	for table, source := range old.Sources {
		if source.Article == "" {
			t.Errorf("table %d has no article", table)
		}
	}
}

func TestMatricesAreCorrelations(t *testing.T) {
	for _, v := range versions {
		r := scr.New(v)
		u := &r.Underwriting
		for m, n := range map[*scr.Matrix]int{&r.MarketUp: 6, &r.MarketDown: 6, &r.Basic: 5, &u.NonLifeSegments: 12, &u.HealthSegments: 4, &u.Life: 7} {
			var rows [][]float64
			for i := range n {
				rows = append(rows, m[i][:n])
			}
			if faults := stats.CheckCorrelation(rows, stats.SemiDefinite); len(faults) > 0 {
				t.Errorf("%d, size %d: %v", v, n, faults[0])
			}
		}
	}
}

func TestAggregationProperties(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 1))
	for i := range 500 {
		r := scr.New(versions[i%2])
		var c, scaled scr.Charges
		for j := range c {
			c[j] = 100 * random.Float64()
			scaled[j] = 7 * c[j]
		}
		up, down := r.Market(c, scr.Up), r.Market(c, scr.Down)
		if !(slices.Max(c[:]) <= up && up <= down && down <= c.Sum()) {
			t.Fatalf("%v gives %g and %g", c, up, down)
		}
		casetest.Near(t, "scaled", r.Market(scaled, scr.Down), 7*down, 1e-9)
		losses := scr.EquityLosses{c[0] - 20, c[1] - 20, c[2] - 20, c[3]}
		var market, equity float64
		for j, g := range r.MarketGradient(c, scr.Down) {
			market += g * c[j]
		}
		for j, g := range r.Equity.Gradient(losses) {
			equity += g * losses[j]
		}
		casetest.Near(t, "market contributions", market, down, 1e-9)
		casetest.Near(t, "equity contributions", equity, r.Equity.Charge(losses), 1e-9)

		rate, shock := 0.1*random.Float64()-0.03, r.Rate.At(100*random.Float64())
		if shock.Down(rate) > rate || rate >= 0 && shock.Up(rate) < rate {
			t.Fatalf("%+v moves %g the wrong way", shock, rate)
		}
	}
}

// core is the path that a projection takes for each scenario and year.
func core(r *scr.Rules) float64 {
	shock := r.Rate.At(7.5)
	interest, d := scr.InterestCharge(shock.Up(0.02), -shock.Down(0.02))
	c := scr.Charges{
		interest, r.Equity.Charge(scr.EquityLosses{r.Equity.Shock(scr.Type1, scr.Ordinary), 1}), r.Property,
		r.Spread.Stress(scr.Bond, rating.A, 8), r.Concentration.NameCharge(scr.OrdinaryName, rating.A, 5, 100), r.Currency.Charge("EUR", "USD", 3),
	}
	return scr.Total(r.BSCR(scr.Modules{r.Market(c, d), 1, 2, 3, 4}), 1, -1)
}

func TestCoreDoesNotAllocate(t *testing.T) {
	r := scr.New(scr.V2027)
	var total float64
	if n := testing.AllocsPerRun(10, func() { total = core(r) }); n != 0 || !(total > 0) {
		t.Errorf("%g allocations for an SCR of %g", n, total)
	}
}

func BenchmarkCore(b *testing.B) {
	r := scr.New(scr.V2016)
	for b.Loop() {
		core(r)
	}
}
