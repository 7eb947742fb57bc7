package solvency_test

import (
	"math"
	"testing"

	"xlproc/internal/engine"
	"xlproc/internal/xltest"
)

func TestZerosInPlaceOfBlanks(t *testing.T) {
	r := drop.Sheets(t, flat(0.03), diversified, assets("spread_duration credit_step investment_ratio underlying_exposure value_equity_down",
		row("SPREAD", "FR21", 100, "EUR", "FR", "A", "BBB", 5, 0), row("STEP", "FR21", 100, "EUR", "FR", "B", "BBB", 5, nil, 0),
		row("RATE", "FR11", 100, "EUR", "FR", "France", "AA", 0), row("HOUSE", "XT91", 100, "EUR", "FR", "C", nil, nil, nil, nil, 0),
		row("FUTURE", "XLA1", 1, "EUR", "FR", "D", nil, nil, nil, nil, nil, 0), row("SHARE", "FR31", 100, "EUR", "FR", "E", nil, nil, nil, nil, nil, nil, 0),
	)).Want(engine.Warning)
	for _, at := range []string{"I2", "H4", "K5", "L6", "C7"} {
		r.Message("zero_for_blank", at)
	}
	r.Message("step_above_rating", "J3")
	near(t, r, "scr.market.spread", 100*5*(0.025+0.009))
}

// A manager's TPT file gives a payer swap a negative exposure and a negative duration.
func TestPayerSwapGainsWhenRatesRiseHoweverItIsSigned(t *testing.T) {
	for _, signs := range [][2]float64{{-1, 1}, {1, -1}, {-1, -1}} {
		r := drop.Sheets(t, flat(0.03), diversified, assets("underlying_exposure", row("S", "XLD1", 5, "EUR", "FR", "Bank", nil, 10*signs[1], 1000*signs[0]))).Calculated()
		near(t, r, "scr.market.interest_up", -1000*10*0.03*0.42)
		if twice := signs[0]+signs[1] < 0; r.Has("derivative_signed_twice") != twice {
			t.Errorf("signs %v: %v", signs, r.Messages)
		}
	}
}

func TestPositiveLiabilityKeepsTheDirectionOfItsShockedValues(t *testing.T) {
	r := drop.Sheets(t, sheet("Assets", row("asset_class", "market_value", "value_rates_up", "value_rates_down"), row("liability", 100, 92, 110))).Want(engine.Warning)
	near(t, r, "scr.market.interest_up", -8)
	near(t, r, "scr.market.interest_down", 10)
}

func TestFillersAreNoNames(t *testing.T) {
	r := drop.Sheets(t, settings("concentration_assets", 1000), assets("issuer_group",
		row("A", "FR31", 10, "EUR", "FR", "A", nil, nil, "n/a"), row("B", "FR31", 10, "EUR", "FR", "B", nil, nil, "N/A"),
		row("C", "FR31", 10, "EUR", "FR", "C", nil, nil, 0), row("D", "FR31", 10, "EUR", "FR", "D", nil, nil, 0),
		row("E", "FR31", 10, "EUR", "FR", "NA"), row("F", "FR31", 10, "EUR", "FR", "NA"))).Want(engine.Warning)
	r.Message("missing_issuer", "F6")
	near(t, r, "scr.market.concentration", 0)
}

func TestDoubtfulLinesAreNamed(t *testing.T) {
	r := drop.Sheets(t, flat(0.03), diversified, assets("underlying_exposure delta maturity rate_type",
		row("SHARE", "XV31", 100, "EUR", nil, "A"), row("PUT", "XLC1", 5, "EUR", "FR", "B", nil, nil, -100, -0.4),
		row("CDS", "XLF1", 1, "EUR", "FR", "B", nil, 4, 100), row("RESET", "FR21", 100, "EUR", "FR", "C", "A", 0.4, nil, nil, "2035-12-31", "other"),
	)).Want(engine.Warning)
	r.Message("missing_country", "E2")
	r.Message("put_delta", "J3")
	r.Message("missing_rating", "G4")
	r.Message("looks_floating", "H5")
}

func TestWhatAFundsOwnLineSays(t *testing.T) {
	r := drop.Sheets(t, diversified, assets("equity_holding value_equity_down",
		row("HELD", "LU41", 100, "USD", nil, nil, nil, nil, "long_term"), row("GROUPED", "LU41", 200, "USD", nil, nil, nil, nil, nil, 150)),
		sheet("Fund_holdings", row("fund", "cic", "market_value", "issuer"), row("HELD", "US31", 5, "A")),
		sheet("Fund_groupings", row("fund", "risk", "share", "duration", "rating"), row("GROUPED", "equity_type1", 0.5), row("GROUPED", "spread", 0.5, 4)),
	).Want(engine.Warning)
	r.Message("fund_currency_lost", "D2")
	r.Message("fund_currency_lost", "D3")
	r.Message("fund_values_not_used", "C3")
	r.Message("missing_rating", "Fund_groupings!E3")
	near(t, r, "scr.market.equity", 100*0.22+100*0.39)
}

func TestDerivativesMissingFromCounterpartiesLeaveTheSCRPartial(t *testing.T) {
	book := []xltest.Sheet{
		diversified, assets("underlying_exposure", row("E", "FR31", 100, "EUR", "FR", "A"), row("C", "XT72", 50, "EUR", "FR", "Bank", "A"), row("F", "XLA1", 2, "EUR", "FR", "Bank", nil, nil, -30)),
		sheet("Modules", row("module", "amount"), row("life", 0), row("health", 0), row("non_life", 0), row("operational", 1)),
	}
	r := drop.Sheets(t, book...).Want(engine.Warning)
	r.Message("derivative_counterparties", "A4")
	near(t, r, "scr.complete", 0)
	listed := sheet("Counterparties", row("name", "kind", "amount", "rating"), row("Bank", "derivative", 2, "A"))
	near(t, drop.Sheets(t, append(book, listed)...).Want(engine.OK), "scr.complete", 1)
}

func TestOwnFundsOf2027AreOnItsOwnCurve(t *testing.T) {
	r := drop.Sheets(t, flat(0.03), settings("volatility_adjustment", 0.001, "va_risk_corrected_spread", 0.004), assets("", row("C", "XT71", 1000, "EUR")),
		sheet("Liabilities", row("year", "amount"), row(10, 800)), sheet("Solvency_balance", row("item", "amount"), row("risk_margin", 20))).Calculated()
	now, later := 800*math.Pow(1.031, -10), 800*math.Pow(1.03+0.85*0.004, -10)
	near(t, r, "scr.own_funds", 980-now)
	near(t, r, "scr_2027.own_funds", 980-later)
	near(t, r, "scr_2027.best_estimate_change", later-now)
}

func TestLiabilitiesBeyondTheCurve(t *testing.T) {
	drop.Sheets(t, sheet("Curve", row("maturity", "rate"), row(1, 0.02), row(10, 0.03)), assets("", row("C", "XT71", 1000, "EUR")),
		sheet("Liabilities", row("year", "amount"), row(5, 100), row(40, 100))).Want(engine.Warning).Message("curve_too_short", "")
}

func TestTwoStressesOfOneName(t *testing.T) {
	r := drop.Sheets(t, diversified, assets("", row("E", "FR31", 100, "EUR", "FR", "A")), sheet("Stresses", row("name", "equity"), row("Crash", -0.3), row("crash", -0.5))).Want(engine.Warning)
	r.Message("stress", "A3")
	near(t, r, "scr.stress.crash.own_funds_change", -30)
}
