package scr_test

import (
	"encoding/json"
	"fmt"
	"testing"

	"gonum.org/v1/gonum/floats"

	"xlproc/internal/calc/curve"
	"xlproc/internal/calc/rating"
	"xlproc/internal/calc/scr"
	"xlproc/internal/casetest"
)

func cases(t *testing.T) casetest.Cases { return casetest.Load(t, "testdata/cases.json") }

// each runs a test on the cases with some ids, with their inputs decoded.
func each[T any](t *testing.T, test func(in T, r *scr.Rules) casetest.Got, ids ...string) {
	t.Helper()
	for _, id := range ids {
		t.Run(id, func(t *testing.T) {
			c := cases(t).Get(t, id)
			c.Check(t, test(casetest.Inputs[T](t, c), scr.New(scr.V2016)))
		})
	}
}

func direction(word string) scr.Direction {
	if word == "up" {
		return scr.Up
	}
	return scr.Down
}

// debt reads a case's rating.
func debt(t *testing.T, grade any) (scr.Debt, rating.Step) {
	switch grade {
	case "government", "exempt":
		return scr.ExemptDebt, rating.Unrated
	case "B or lower":
		return scr.Bond, rating.B
	}
	step, ok := rating.Parse(fmt.Sprint(grade))
	if !ok {
		t.Fatalf("rating %v", grade)
	}
	return scr.Bond, step
}

func spreadTable(t *testing.T, name string) *scr.Rules {
	r := scr.New(scr.V2016)
	table := casetest.Inputs[struct{ Factors map[string]scr.Scale }](t, cases(t).Get(t, "data-spread-"+name))
	for grade, row := range table.Factors {
		_, step := debt(t, grade)
		row.Own = true
		r.Spread.Scales[scr.Bond][step] = row
	}
	return r
}

func TestSpreadCases(t *testing.T) {
	if spreadTable(t, "regulation").Spread != scr.New(scr.V2016).Spread {
		t.Error("the table of Art. 176 differs from its transcription")
	}
	cases(t).Each(t, "spread-scr", func(t *testing.T, c casetest.Case) {
		in := casetest.Inputs[struct {
			Table, Rating string
			Durations     []float64
			Bonds         [][3]any
		}](t, c)
		for _, d := range in.Durations {
			in.Bonds = append(in.Bonds, [3]any{in.Rating, 0.0, d})
		}
		r := spreadTable(t, in.Table)
		var stresses []float64
		total := 0.0
		for i, b := range in.Bonds {
			kind, step := debt(t, b[0])
			stresses = append(stresses, r.Spread.Stress(kind, step, b[2].(float64)))
			total += stresses[i] * b[1].(float64)
		}
		c.Check(t, casetest.Got{"stress": stresses, "scr": total})
	})
	each(t, func(in struct {
		CQS      rating.Step
		Duration float64
	}, r *scr.Rules) casetest.Got {
		return casetest.Got{"shock": r.Spread.Stress(scr.Bond, in.CQS, in.Duration)}
	}, "prov-spread-aa10")
	each(t, func(in struct {
		Lines [][2]any `json:"cqs_duration"`
	}, r *scr.Rules) casetest.Got {
		var shocks []float64
		for _, l := range in.Lines {
			kind, step := debt(t, l[0])
			shocks = append(shocks, r.Spread.Stress(kind, step, l[1].(float64)))
		}
		return casetest.Got{"shock": shocks}
	}, "prov-spread-table")
}

func TestRateCases(t *testing.T) {
	each(t, func(in struct {
		Maturities, Rates, Zero []float64
		LLP                     int
	}, r *scr.Rules) casetest.Got {
		if in.LLP > 0 {
			r.Rate = scr.ShiftedRates(in.LLP, -0.0125)
		}
		var up, down []float64
		for i, rate := range append(in.Rates, in.Zero...) {
			shock := r.Rate.At(in.Maturities[i])
			up, down = append(up, shock.Up(rate)), append(down, shock.Down(rate))
		}
		return casetest.Got{"up": up, "down": down}
	}, "rate-current-points", "rate-shifted-points", "rate-shifted-llp30", "prov-rate-shock")
	each(t, func(in struct {
		Maturity, Duration, Rate float64
		LLP                      int
	}, r *scr.Rules) casetest.Got {
		got := casetest.Got{}
		for name, rules := range map[string]scr.RateRules{"current": r.Rate, "shifted": scr.ShiftedRates(in.LLP, -0.0125)} {
			shock := rules.At(in.Maturity)
			got[name+"_up"], got[name+"_down"] = in.Duration*(shock.Up(in.Rate)-in.Rate), in.Duration*(shock.Down(in.Rate)-in.Rate)
		}
		return got
	}, "rate-bond-5y", "rate-bond-30y")
}

// oneOrMany is a number or a list of them; results take the same shape.
type oneOrMany []float64

func (o *oneOrMany) UnmarshalJSON(data []byte) error {
	if data[0] != '[' {
		data = fmt.Appendf(nil, "[%s]", data)
	}
	return json.Unmarshal(data, (*[]float64)(o))
}

func (o oneOrMany) MarshalJSON() ([]byte, error) {
	if len(o) == 1 {
		return json.Marshal(o[0])
	}
	return json.Marshal([]float64(o))
}

func TestEquityCases(t *testing.T) {
	each(t, func(in struct {
		Base   oneOrMany `json:"type1_base"`
		SA     float64
		Weight float64 `json:"transitional_weight"`
		Values map[string]float64
	}, r *scr.Rules) casetest.Got {
		var shocks, charges oneOrMany
		e, holding := &r.Equity, scr.Ordinary
		if e.Adjustment = in.SA; in.Weight > 0 {
			e.TransitionalWeight, holding = in.Weight, scr.Transitional
		}
		for _, base := range in.Base {
			e.Base[scr.Type1] = base
			var losses scr.EquityLosses
			for class, name := range []string{"type1", "type2", "infrastructure", "infrastructure_corporate"} {
				losses[class] = in.Values[name] * e.Shock(scr.EquityClass(class), holding)
			}
			shocks, charges = append(shocks, e.Shock(scr.Type1, holding)), append(charges, e.Charge(losses))
		}
		return casetest.Got{"shock": shocks, "scr": charges}
	}, "equity-shock-2021", "equity-insurer", "equity-four-classes", "equity-transitional")
	each(t, func(in map[string]float64, r *scr.Rules) casetest.Got {
		return casetest.Got{"scr": r.Equity.Charge(scr.EquityLosses{in["type1"], in["type2"], in["infra_project"], in["infra_corporate"]})}
	}, "prov-equity-gross")
	each(t, func(in map[string]float64, r *scr.Rules) casetest.Got {
		e := &r.Equity
		e.Adjustment, e.TransitionalWeight = e.SymmetricAdjustment(in["index"], in["index_average"]), in["transitional_weight"]
		got := casetest.Got{"dampener": e.Adjustment, "type1_transitional": e.Shock(scr.Type1, scr.Transitional)}
		for class, name := range []string{"type1", "type2", "infra_project", "infra_corporate"} {
			got[name] = e.Shock(scr.EquityClass(class), scr.Ordinary)
		}
		return got
	}, "prov-equity-shocks")
}

func TestPropertyCurrencyAndConcentrationCases(t *testing.T) {
	each(t, func(in map[string]float64, r *scr.Rules) casetest.Got {
		return casetest.Got{"scr": r.Property * in["market_value"]}
	}, "prov-property")
	each(t, func(in struct {
		Lines   [][3]any
		Factors map[string]float64
		Net     map[string]float64 `json:"net_exposure"`
	}, r *scr.Rules) casetest.Got {
		if shock, given := in.Factors["DKK"]; given {
			r.Currency.SetShock("EUR", "DKK", shock)
		}
		total := 0.0
		for _, l := range in.Lines {
			total += r.Currency.Charge("EUR", l[0].(string), l[1].(float64)-l[2].(float64))
		}
		for currency, net := range in.Net {
			total += r.Currency.Charge("EUR", currency, net)
		}
		return casetest.Got{"scr": total}
	}, "currency-net", "prov-currency")
	each(t, func(in struct {
		Assets float64
		Lines  [][3]any
		Names  [][2]any `json:"exposure_cqs"`
	}, r *scr.Rules) casetest.Got {
		for i, n := range in.Names {
			in.Lines = append(in.Lines, [3]any{fmt.Sprint(i), n[0], n[1]})
		}
		values, weighted, charges := map[string]float64{}, map[string]float64{}, map[string]float64{}
		for _, l := range in.Lines {
			if kind, step := debt(t, l[2]); kind == scr.Bond {
				values[l[0].(string)] += l[1].(float64)
				weighted[l[0].(string)] += l[1].(float64) * scr.StepWeight(step)
			}
		}
		var all []float64
		for name, value := range values {
			charges[name] = r.Concentration.NameCharge(scr.OrdinaryName, scr.AverageStep(weighted[name], value), value, in.Assets)
			all = append(all, charges[name])
		}
		return casetest.Got{"charges": charges, "scr": floats.Norm(all, 2)}
	}, "concentration-small", "prov-concentration")
}

type charges struct{ Interest, Rate, Equity, Property, Spread, Concentration, Currency float64 }

func (c charges) list() scr.Charges {
	return scr.Charges{c.Interest + c.Rate, c.Equity, c.Property, c.Spread, c.Concentration, c.Currency}
}

func TestMarketCases(t *testing.T) {
	each(t, func(in struct {
		Charges   charges
		Direction string
		B         float64 `json:"spread_down_correlation"`
	}, r *scr.Rules) casetest.Got {
		if in.B == 0.25 {
			r = scr.New(scr.V2027)
		}
		total := r.Market(in.Charges.list(), direction(in.Direction))
		return casetest.Got{"scr": total, "diversification": in.Charges.list().Sum() - total}
	}, "aggregate-standard", "aggregate-recalibrated", "aggregate-standard-down", "aggregate-standard-down-25", "aggregate-2020")
	each(t, func(in struct {
		charges
		Direction string `json:"rate_direction"`
	}, r *scr.Rules) casetest.Got {
		return casetest.Got{"scr": r.Market(in.list(), direction(in.Direction))}
	}, "prov-market-gross", "prov-market-up")
	each(t, func(in struct{ Losses []map[string]any }, r *scr.Rules) casetest.Got {
		got, sums := casetest.Got{}, map[string]float64{}
		for _, line := range in.Losses {
			for column, v := range line {
				if x, ok := v.(float64); ok {
					sums[column] += x
					got[column], got["loss_"+column] = sums[column], sums[column]
				}
			}
		}
		interest, d := scr.InterestCharge(sums["rate_up"], sums["rate_down"])
		c := scr.Charges{interest, r.Equity.Charge(scr.EquityLosses{sums["equity1"], sums["equity2"]}), sums["property"], sums["spread"], 0, sums["currency"]}
		for risk, name := range []string{"rate", "equity", "property", "spread", "concentration", "currency"} {
			got["scr_"+name] = c[risk]
		}
		got["A"], got["scr_market"] = r.MarketMatrix(d)[scr.Interest][scr.Equity], r.Market(c, d)
		return got
	}, "scr-t16-totals", "scr-t16-market", "scr-t16-up-binding")
}

func TestTotalCases(t *testing.T) {
	each(t, func(in map[string]float64, r *scr.Rules) casetest.Got {
		bscr := r.BSCR(scr.Modules{in["market"], in["default"], in["life"], in["health"], in["non_life"]})
		return casetest.Got{
			"scr": scr.Total(bscr, in["operational"], in["adjustment"]), "bscr_net": bscr,
			"adjustment": in["declared_scr"] - scr.Total(bscr, in["operational"], 0), "absorption": 1 - in["market"]/max(in["market_gross"], 1),
		}
	}, "prov-bscr", "prov-adjustment")
	each(t, func(in map[string]float64, r *scr.Rules) casetest.Got {
		total := scr.Total(in["bscr"], in["operational"], -in["adjustment"])
		return casetest.Got{"scr": total, "coverage": r.Tiers.ForSCR(scr.Tiers{Unrestricted: in["own_funds"]}, total).Sum() / total}
	}, "total-scr")
	each(t, func(in struct {
		Estimates []float64 `json:"be_by_year_from_0"`
		Curve     []float64
		Ratio     float64 `json:"scr_ratio"`
	}, r *scr.Rules) casetest.Got {
		c, err := curve.Yearly(in.Curve, curve.Convention{})
		if err != nil {
			t.Fatal(err)
		}
		return casetest.Got{"risk_margin": in.Ratio * r.RiskMargin.Margin(in.Estimates, c.Discount)}
	}, "risk-margin")
}

// Four Italian life insurers' templates S.25.01 for 2025, in thousands of euros.
func TestPublishedSCR(t *testing.T) {
	for _, row := range casetest.Records(t, "data/solvency/published_scr_2025.csv") {
		n := func(column string) float64 { return row.Num(t, column) }
		bscr := scr.New(scr.V2016).BSCR(scr.Modules{n("market"), n("default"), n("life"), n("health"), n("non_life")})
		casetest.Near(t, row["insurer"]+" BSCR", bscr, n("bscr"), 1)
		casetest.Near(t, row["insurer"]+" SCR", scr.Total(bscr, n("operational"), n("lac_tp")+n("lac_dt")), n("scr"), 1.5)
	}
}

func TestRateShocks2027MatchTheirTranscription(t *testing.T) {
	r := scr.New(scr.V2027)
	for _, row := range casetest.Records(t, "data/solvency/rate_shocks_2027.csv") {
		s := r.Rate.At(row.Num(t, "maturity"))
		for column, got := range map[string]float64{"s_up": s.Rise, "b_up": s.RiseShift, "s_down": s.Fall, "b_down": s.FallShift} {
			casetest.Near(t, column+" at "+row["maturity"], got, row.Num(t, column), 1e-12)
		}
	}
}
