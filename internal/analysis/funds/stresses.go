package funds

import (
	"math"

	"xlproc/internal/calc/funds"
	"xlproc/internal/fold"
	"xlproc/internal/i18n"
	"xlproc/internal/input"
	"xlproc/internal/report"
)

// scenario is the user's moves of some indices.
type scenario struct {
	name  string
	moves map[*index]float64
}

// readScenarios returns those that have no fault.
func (s *study) readScenarios(d *input.Data) (scenarios []scenario) {
	names, indices, moves := scenarioName.In(d), indexName.In(d), stressMove.In(d)
	for _, rows := range groups(d, names) {
		moved := map[*index]float64{}
		for _, i := range rows {
			if !d.RowOK(i) {
				continue
			}
			x := s.findIndex(indices.At(i), indices.Ref(i))
			if _, twice := moved[x]; twice {
				s.twice(indices.At(i), indices.Ref(i), d)
			} else if x != nil {
				moved[x] = moves.At(i)
				s.doubtMove(x, moves, i)
			}
		}
		if len(moved) == len(rows) {
			scenarios = append(scenarios, scenario{names.At(rows[0]), moved})
		}
	}
	return scenarios
}

// doubtMove warns of a bond's return so small that a change in its yield may be meant.
func (s *study) doubtMove(x *index, moves *input.Values[float64], i int) {
	if move := moves.At(i); x.OK && x.quote != asPrice && move != 0 && math.Abs(move) <= 0.02 {
		s.Log.Warn(codeSign, moves.Ref(i), i18n.F("%s is a yield, but its move of %s is read as the return of its bond. If you mean the yield to move by that much, enter %s.",
			"%s est un taux, mais son choc de %s est lu comme le rendement de son obligation. Si c'est le taux qui doit varier d'autant, saisissez %s.",
			i18n.Quote(x.Name), i18n.Percent(move), i18n.Percent(-x.Duration*move)))
	}
}

// impact returns the change in a fund's value, as a share of it.
func (sc scenario) impact(g *regression) float64 {
	moves := make([]float64, len(g.indices))
	for j, x := range g.indices {
		moves[j] = sc.moves[x]
	}
	return funds.Stress(g.gammas, moves)
}

// layOutStresses applies the user's moves of the indices to each fund.
func (s *study) layOutStresses() {
	if len(s.regressed) == 0 {
		s.unused(stressTable, i18n.T("a fund with estimated exposures", "fonds dont les expositions soient estimées"))
		return
	}
	d := s.In.Table(stressTable)
	if d == nil {
		return
	}
	scenarios := s.readScenarios(d)
	if scenarios == nil {
		return
	}
	colScenario := report.Col("scenario", "Scenario", "Scénario", report.Plain)
	sheet := s.Out.Sheet(i18n.T("Index stresses", "Chocs sur indices"), i18n.T("Funds under moves of the indices", "Les fonds sous des chocs d'indices"))
	moves := sheet.Table("", i18n.T("Scenarios", "Scénarios"), colScenario, colIndex, report.Col("move", "Return of the index", "Rendement de l'indice", report.Percent))
	t := sheet.Table("funds.stresses", i18n.T("Change in value, to first order", "Variation de valeur, au premier ordre"),
		colScenario, colFund, report.Col("impact", "Share of the fund", "En part du fonds", report.Percent),
		report.Col("amount", "On the holding", "Sur la détention", report.Amount), report.Col("verdict", "Regression", "Régression", report.Plain))
	chart := report.Chart{Kind: report.Bars, Title: i18n.T("Change in value by scenario", "Variation de valeur par scénario"),
		X: report.Axis{Label: colFund.Label}, Y: report.Axis{Label: i18n.T("Share of the fund", "En part du fonds"), Unit: report.Percent}}
	for _, sc := range scenarios {
		for _, x := range s.indices {
			if move, moved := sc.moves[x]; moved {
				moves.Add(report.Str(sc.name), report.Str(x.Name), report.Num(move))
			}
		}
		series := report.Series{Name: i18n.Raw(sc.name)}
		for _, f := range s.regressed {
			impact := sc.impact(f.regression)
			t.Add(report.Str(sc.name), report.Str(f.Name), report.Num(impact).Key(f.key("stress."+fold.Key(sc.name))), f.onHolding(impact), verdict(f.regression.Accepted))
			series.Y = append(series.Y, impact)
		}
		chart.Series = append(chart.Series, series)
	}
	sheet.Note(i18n.T("Each figure is the sum of exposure × move over the retained indices. An index that is not retained, or has no move, counts for nothing, even if it usually moves with the others.",
		"Chaque chiffre est la somme des produits exposition × choc sur les indices retenus. Un indice non retenu ou sans choc ne compte pas, même s'il évolue d'ordinaire avec les autres."))
	if len(s.regressed) <= 2*chartSeries && len(chart.Series) <= chartSeries {
		for _, f := range s.regressed {
			chart.Categories = append(chart.Categories, i18n.Raw(f.Name))
		}
		sheet.Chart(chart)
	}
}
