package regulatory_test

import (
	"strings"
	"testing"

	"xlproc/internal/analysis/reserving"
	"xlproc/internal/analysis/reserving/regulatory"
	"xlproc/internal/casetest"
	"xlproc/internal/engine"
	"xlproc/internal/xltest"
)

var drop = xltest.Drop{reserving.Analysis}

func figures(t *testing.T, r *xltest.Result, want map[string]float64) {
	t.Helper()
	for key, x := range want {
		casetest.Near(t, key, r.Figure(key), x, 1e-3)
	}
}

func TestPremiumProvisions(t *testing.T) {
	settings := xltest.Sheet{Name: "Settings", Rows: xltest.Rows{{"closing_date", "2026-12-31"}, {"unearned_premium_basis", "months"}}}
	policies := xltest.Sheet{Name: "Policy_premiums", Rows: xltest.Rows{
		{"line", "premium", "start", "end"}, {"a", 1200, "2026-03-01", "2027-02-28"}, {"bad", 100, "2026-03-01", "2026-02-01"},
	}}
	r := drop.Sheets(t, settings, policies, xltest.Sheet{Name: "Premium_provisions", Rows: xltest.Rows{
		{"line", "unearned", "opening_unearned", "claims_year_before", "claims", "earned_year_before", "earned", "overheads"},
		{"a", nil, 150}, {"b", 4200, nil, 9100, 10300, 10000, 10500, 2100}, {"c", 10, nil, 5},
	}}).Want(engine.Error)
	figures(t, r, map[string]float64{"statutory.a.unearned_premium": 200, "statutory.a.earned_premium": 1150, "statutory.b.unexpired_risk": 194.634})
	r.Message(regulatory.CodeInput, "Policy_premiums!D3")
	r.Message(regulatory.CodeInput, "Premium_provisions!A4")
	r.NoFigure("statutory.bad.unearned_premium")
	drop.Sheets(t, policies).Want(engine.Error).NoFigure("statutory.unearned_premium")
}

func TestClaimsMethods(t *testing.T) {
	r := drop.Sheets(t, xltest.Sheet{Name: "Settings", Rows: xltest.Rows{{"case_handling_rate", 0.05}}},
		xltest.Sheet{Name: "Claim_files", Rows: xltest.Rows{
			{"line", "estimate", "paid", "court_award"}, {"a", 12000, 4000}, {"a", 30000, 10000, 45000}, {"a", 2500, 3000}, {"a", 9000, 0, 7000},
		}},
		xltest.Sheet{Name: "Statutory_origins", Rows: xltest.Rows{
			{"line", "origin", "paid", "late_claims", "reported_count", "paid_share", "premium", "acquisition", "administration"},
			{"a", 2026, 1320000, 6000, 1450}, {"b", 2025, 4300, nil, nil, 0.86, 5000, 600, 350}, {"b", 2026, 1900, nil, nil, 0.38, 5400, 650, 380},
			{"c", 2025, 10, nil, 3, 0.5}, {"c", 2026, 10},
		}},
		xltest.Sheet{Name: "Closed_claims", Rows: xltest.Rows{
			{"line", "year", "cost", "count"}, {"a", 2023, 1, 900}, {"a", 2024, 1800000, 1200}, {"a", 2025, 2050000, 1280}, {"a", 2026, 2310000, 1370},
		}})
	figures(t, r, map[string]float64{
		"statutory.a.case_by_case.reserve": 60900, "statutory.a.average_cost.reserve": 1e6,
		"statutory.b.payment_pattern.reserve": 3800, "statutory.b.premium_blocking.reserve": 2470,
	})
	r.Message(regulatory.CodeFloor, "Claim_files!A4")
	r.Message(regulatory.CodeFloor, "Statutory_origins!A3")
	r.Message(regulatory.CodeInput, "Statutory_origins!A5")
	r.NoFigure("statutory.c.payment_pattern.reserve")
}

func TestMargins(t *testing.T) {
	r := drop.Sheets(t,
		xltest.Sheet{Name: "Solvency1_non_life", Rows: xltest.Rows{
			{"written", "earned", "liability_premiums", "gross_claims", "liability_claims", "net_claims", "premium_threshold", "claims_threshold", "available_margin"},
			{80e6, 78e6, 10e6, 171e6, 18e6, 136.8e6, 57.5e6, 40.3e6, 30e6},
		}},
		xltest.Sheet{Name: "Solvency1_life", Rows: xltest.Rows{
			{"provisions", "provision_retention", "unit_linked", "capital_at_risk", "term_3_to_5_years", "term_up_to_3_years", "risk_retention"},
			{500e6, 0.8, 120e6, 900e6, 100e6, 300e6, 0.7},
		}}).Want(engine.OK)
	figures(t, r, map[string]float64{
		"solvency1.non_life.requirement": 12007200, "solvency1.non_life.guarantee_fund": 4002400, "solvency1.non_life.coverage": 2.4985, "solvency1.life.requirement": 20225000,
	})
	r.Message(regulatory.CodeUnconfirmed, "")
	r.NoFigure("solvency1.life.coverage")
}

func TestRowsThatWouldPassUnnoticed(t *testing.T) {
	closing := xltest.Sheet{Name: "Settings", Rows: xltest.Rows{{"closing_date", "2026-12-31"}}}
	for at, rows := range map[string]xltest.Rows{
		"Claim_files!A3":        {{"id", "estimate", "paid"}, {"S1", 100, 10}, {"S1", 120, 10}},
		"Policy_premiums!A4":    {{"id", "premium", "start", "end"}, {"P1", 10, "2026-11-01", "2026-11-30"}, {"P1", 10, "2026-12-01", "2026-12-31"}, {"P1", 10, "2026-12-01", "2026-12-31"}},
		"Statutory_origins!D2":  {{"origin", "paid", "paid_share", "late_claims"}, {2026, 500, 0.5, 40}},
		"Statutory_origins!C3":  {{"origin", "paid", "paid_share"}, {2025, 500, 0.5}, {2026, 100}},
		"Solvency1_non_life!A2": {{"written", "earned", "gross_claims", "liability_premiums"}, {100, 100, 200, 500}},
	} {
		name, _, _ := strings.Cut(at, "!")
		r := drop.Sheets(t, closing, xltest.Sheet{Name: name, Rows: rows}).Want(engine.Warning)
		if len(r.Messages) != 1 || r.Messages[0].At.String() != at {
			t.Errorf("want one warning at %s, got %v", at, r.Messages)
		}
	}
}
