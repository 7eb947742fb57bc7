package calibration

import (
	"math"
	"slices"
	"testing"

	"xlproc/internal/calc/rng"
	"xlproc/internal/casetest"
	"xlproc/internal/diag"
	"xlproc/internal/engine"
	"xlproc/internal/input"
	"xlproc/internal/xltest"
)

func TestFaultyHistoriesNameTheirCellsAndSpareTheOthers(t *testing.T) {
	bad := monthly("bad", 0.2)
	bad.Rows[5][1], bad.Rows[7][1], bad.Rows[20][0] = 0, -3, bad.Rows[9][0]
	r := alone.Sheets(t, bad, monthly("good", 0.2), yearly("short", 100, 90, 95, 99), yearly("steady", 1, 2, 4, 8, 16, 32),
		sheet("History_notes", []any{"date", "remark"}, []any{2020, "first"}), quick()).Want(engine.Error)
	r.Message(input.CodeOutOfRange, "History_bad!B6")
	r.Message(input.CodeOutOfRange, "History_bad!B8")
	r.Message(codeDuplicateDate, "History_bad!A21")
	r.Message(codeTooShort, "History_short!A5")
	r.Message(codeUnusable, "History_steady!A1")
	r.Message(input.CodeMissingColumn, "History_notes!A1")
	r.Figure("calibration.good.var_historical")
	for _, name := range []string{"bad", "short", "steady"} {
		r.NoFigure("calibration." + name + ".var_historical")
	}
}

func TestAFaultAmongIndicesSideBySideSpoilsOnlyItsColumn(t *testing.T) {
	h := monthly("x", 0.2)
	want := alone.Sheets(t, h, quick()).Figure("calibration.x.var_historical")
	for i, row := range h.Rows {
		h.Rows[i] = append(row, row[1])
	}
	h.Name, h.Rows[0], h.Rows[9][2] = "Calibration_indices", []any{"date", "x", "y"}, "n.c."
	r := alone.Sheets(t, h, quick()).Want(engine.Error)
	casetest.Near(t, "the sound index", r.Figure("calibration.x.var_historical"), want, 0)
	r.NoFigure("calibration.y.var_historical")
	h.Rows[20][0] = "June"
	alone.Sheets(t, h, quick()).Want(engine.Error).NoFigure("calibration.x.var_historical")
}

func TestDoubtfulHistoriesAreWarnedOf(t *testing.T) {
	daily, slip, curves := sheet("History_x", []any{"date", "level"}), monthly("x", 0.05), sheet("Calibration_curves", []any{"date", 1, 10})
	for i := range 730 {
		daily.Rows = append(daily.Rows, []any{monthEnd(0).AddDate(0, 0, i), 100 + math.Sin(float64(i))})
	}
	slip.Rows[99][1] = 1.4 * slip.Rows[99][1].(float64)
	for i, row := range monthly("rate", 0.1).Rows[1:] {
		rate := row[1].(float64) / 3000
		if curves.Rows = append(curves.Rows, []any{row[0], rate, rate + 0.01}); i < 30 {
			curves.Rows[i+1][2] = nil
		}
	}
	for name, tt := range map[string]struct {
		sheets []xltest.Sheet
		code   diag.Code
		at     string
	}{
		"many returns in two years":   {[]xltest.Sheet{daily, quick()}, codeThin, "A1"},
		"a typing slip":               {[]xltest.Sheet{slip, quick()}, codeJump, "B100"},
		"a maturity that starts late": {[]xltest.Sheet{curves, quick()}, codeGap, "C2"},
		"dates after the closing":     {[]xltest.Sheet{monthly("x", 0.2), quick([]any{"closing_date", monthEnd(200)})}, codeAfterClosing, "A242"},
		"an inverted exchange rate":   {[]xltest.Sheet{monthly("EURUSD", 0.1), quick(), sheet("Calibration_series", []any{"name", "risk"}, []any{"EURUSD", "currency"})}, codeQuote, "A2"},
	} {
		t.Run(name, func(t *testing.T) {
			if m := alone.Sheets(t, tt.sheets...).Calculated().Message(tt.code, tt.at); m.Level != diag.Warning {
				t.Errorf("level %v", m.Level)
			}
		})
	}
}

func TestCornishFisherIsWarnedOfWhereItMayBeUsed(t *testing.T) {
	for risk, want := range map[string]diag.Level{"": diag.Warning, "spread": diag.Warning, "property": diag.Info} {
		row := []any{"x", risk}
		if risk == "spread" {
			row = append(row, "A", "10+", "none")
		}
		r := alone.Sheets(t, yearly("x", 100, 90, 100, 91, 100, 89), quick(), sheet("Calibration_series", []any{"name", "risk", "rating", "bucket", "benchmark"}, row))
		if m := r.Message(codeNotMonotone, ""); m.Level != want {
			t.Errorf("risk %q: level %v, want %v", risk, m.Level, want)
		}
	}
}

func TestALightTailIsWarnedOfForEveryWeightedIndex(t *testing.T) {
	returns := slices.Repeat([]float64{0.04, 0.06}, 20)
	returns[7] = -0.3
	alone.Sheets(t, monthly("wide", 0.3), yearly("crash", compound(returns)...), quick(),
		sheet("Calibration_series", []any{"name", "risk", "weight"}, []any{"wide", "equity", 0.2}, []any{"crash", "equity", 0.8})).
		Calculated().Message(codeLightTail, "History_crash!A1")
}

func TestGapsAndJumpsAreReported(t *testing.T) {
	h := monthly("x", 0.2)
	h.Rows[50][1], h.Rows[99][1] = nil, h.Rows[99][1].(float64)/10
	r := alone.Sheets(t, h, quick()).Want(engine.Warning)
	r.Message(codeGap, "B51")
	r.Message(codeJump, "B100")
	r.Message(codeShift, "")
	if n := r.Figure("calibration.x.returns"); n != 227 {
		t.Errorf("%v returns, want 227", n)
	}
}

func TestUnevenDatesAreReported(t *testing.T) {
	for days, at := range map[int]string{3: "A244", 400: "A2"} {
		h := monthly("x", 0.2)
		for i := range days {
			h.Rows = append(h.Rows, []any{monthEnd(241).AddDate(0, 0, i-4), 100 + i})
		}
		alone.Sheets(t, h, quick()).Calculated().Message(codeUneven, at)
	}
	state := monthly("state", 0.05)
	for i, row := range state.Rows[1:] {
		row[0] = monthEnd(i-1).AddDate(0, 0, 1)
	}
	r := alone.Sheets(t, monthly("corp", 0.05), state, quick(), sheet("Calibration_series",
		[]any{"name", "risk", "rating", "bucket", "benchmark"}, []any{"corp", "spread", "A", "10+", "state"}, []any{"state", nil, "AAA"})).Calculated()
	r.Message(codeUneven, "Calibration_series!A2")
	r.Message(codeAssumed, "Calibration_series!A3")
}

func TestNoProposalFromAPartOfTheIndices(t *testing.T) {
	for _, other := range []string{"short", "missing"} {
		r := alone.Sheets(t, monthly("good", 0.2), yearly("short", 1, 2), quick(),
			sheet("Calibration_series", []any{"name", "risk"}, []any{"good", "equity"}, []any{other, "equity"})).Want(engine.Error)
		r.Message(codeNoProposal, "Calibration_series!A3")
		r.NoFigure("calibration.proposed.equity_type1")
	}
}

func TestFaultyDescriptions(t *testing.T) {
	retained := []any{"parameter", "rating", "years", "value", "keep_legal"}
	spreads := []any{"rating", "bucket", "var", "change", "before"}
	for _, tt := range []struct {
		sheet xltest.Sheet
		code  diag.Code
		at    string
	}{
		{sheet("Calibration_series", []any{"name", "risk"}, []any{"equty", "property"}), codeUnknownSeries, "A2"},
		{sheet("Calibration_series", []any{"name"}, []any{"equity"}, []any{"Equity"}), codeTwice, "A3"},
		{sheet("Calibration_series", []any{"name", "risk"}, []any{"equity", "spread"}), input.CodeBlank, "A2"},
		{sheet("Calibration_series", []any{"name", "start", "end"}, []any{"equity", monthEnd(9), monthEnd(3)}), codePeriod, "C2"},
		{sheet("Calibration_series", []any{"name", "exclude_to"}, []any{"equity", monthEnd(9)}), codePeriod, "B2"},
		{sheet("Calibration_indices", []any{"date", "Equity"}, []any{2020, 1}), codeTwice, "B1"},
		{sheet("Calibration_retained", retained, []any{"property"}), codeRetained, "D2"},
		{sheet("Calibration_retained", retained, []any{"property", "AA", nil, 0.1}), codeRetained, "B2"},
		{sheet("Calibration_retained", retained, []any{"property", nil, nil, "120%"}), codeRetained, "D2"},
		{sheet("Calibration_retained", retained, []any{"spread_slope", "AA", 7, 0.01}), codeRetained, "C2"},
		{sheet("Calibration_retained", retained, []any{"spread_slope", "AA", 5, 0.7}), codeRetained, "D2"},
		{sheet("Calibration_moments", []any{"name", "mean", "sd", "Kurtosis"}, []any{"x", 0, 0.1, 6}), input.CodeMissingColumn, "A1"},
		{sheet("Calibration_retained", retained, []any{"interest_up", nil, 7, 0.3}), codeRetained, "A2"},
		{sheet("Calibration_retained", retained, []any{"property", nil, nil, 0.1}, []any{"property", nil, nil, nil, "yes"}), codeRetained, "A3"},
		{sheet("Calibration_spreads", spreads, []any{"A", "1-3", nil, 0.1}), input.CodeBadValue, "A2"},
		{sheet("Calibration_spreads", spreads, []any{"A", "1-5", nil, nil, 0.1}), input.CodeBadValue, "A2"},
		{sheet("Calibration_spreads", spreads, []any{"A", "1-5", 0.1}, []any{"A", "1-5", 0.2}), input.CodeBadValue, "A3"},
		{sheet("Calibration_curves", []any{"date", 1, "12m"}, []any{2020, 0.01, 0.01}), codeTwice, "C1"},
		{sheet("Calibration_curves", []any{"date", 1}, []any{2020, 0.62}), input.CodeImplausibleRate, "B2"},
		{sheet("Calibration_curves", []any{"date", 1}, []any{2020, 0.01}, []any{2021, -0.01}, []any{2022, 0.01}, []any{2023, 0.01}, []any{2024, 0.02}), codeRateSign, "B3"},
		{sheet("Calibration_portfolio", []any{"name", "weight"}, []any{"equity", 0.9}), codeWeights, "B2"},
		{sheet("Calibration_portfolio", []any{"name", "weight", "max_weight"}, []any{"equity", 1, 1}), codeWeights, "C2"},
		{sheet("Calibration_moments", []any{"name", "mean", "sd"}, []any{"equity", 0, 0.1}), codeTwice, "A2"},
	} {
		alone.Sheets(t, yearly("equity", 100, 80, 90, 120, 100, 105), tt.sheet, quick([]any{"calibration_draws", 10_000})).
			Want(engine.Error).Message(tt.code, tt.sheet.Name+"!"+tt.at)
	}
}

// However wild the levels, there is an answer, and xltest finds no panic or NaN in it.
func TestWildHistories(t *testing.T) {
	random := rng.Seed(1).Stream(0)
	for i := range 16 {
		wild := func(name string) xltest.Sheet {
			levels, scale := []float64{1}, math.Pow(10, 11*random.Float64()-9.5)
			for range 4 + random.IntN(12) {
				levels = append(levels, math.Exp(scale*float64(random.IntN(2+i))/float64(1+i)))
			}
			return yearly(name, levels...)
		}
		r := alone.Sheets(t, wild("equity"), wild("property"), wild("usd"), wild("corp"),
			sheet("Calibration_series", []any{"name", "risk", "rating", "bucket", "benchmark"}, []any{"usd", "currency"}, []any{"corp", "spread", "A", "10+", "usd"}),
			sheet("Calibration_portfolio", []any{"name", "weight", "max_weight", "rating"}, []any{"equity", 0.1, 1, "A"}, []any{"usd", 0.9}),
			quick([]any{"calibration_draws", 10_000}, []any{"calibration_returns", []string{"log", "arithmetic"}[i%2]}))
		if _, ok := r.JSON.Figures["calibration.equity.var_historical"]; !ok && !r.Has(codeUnusable) {
			t.Errorf("history %d has neither a shock nor a reason", i)
		}
	}
}
