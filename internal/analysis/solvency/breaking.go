package solvency

import (
	"math"

	"xlproc/internal/calc/market"
	"xlproc/internal/calc/solve"
	"xlproc/internal/i18n"
	"xlproc/internal/report"
)

// mostUnpooled is the longest inventory that the search for breaking points revalues line by line.
const mostUnpooled = 3000

// directions lists the single moves that are searched, each up to its farthest.
var directions = []struct {
	key      string
	label    i18n.Text
	farthest float64
	move     func(x float64) market.Move
}{
	{"equity", i18n.T("Equities fall", "Baisse des actions"), -1, func(x float64) market.Move { return market.Move{Equity: x} }},
	{"property", i18n.T("Property falls", "Baisse de l'immobilier"), -1, func(x float64) market.Move { return market.Move{Property: x} }},
	{"rates_up", i18n.T("Rates rise", "Hausse des taux"), 0.1, func(x float64) market.Move { return market.Move{Rates: x} }},
	{"rates_down", i18n.T("Rates fall", "Baisse des taux"), -0.05, func(x float64) market.Move { return market.Move{Rates: x} }},
	{"spreads", i18n.T("Corporate spreads widen", "Hausse des spreads privés"), 0.2, func(x float64) market.Move { return market.Move{Spreads: x} }},
	{"government_spreads", i18n.T("Government spreads widen", "Hausse des spreads souverains"), 0.2, func(x float64) market.Move { return market.Move{GovernmentSpreads: x} }},
	{"currency_down", i18n.T("Foreign currencies fall", "Baisse des devises étrangères"), -0.9, func(x float64) market.Move { return market.Move{Currency: x} }},
	{"currency_up", i18n.T("Foreign currencies rise", "Hausse des devises étrangères"), 1, func(x float64) market.Move { return market.Move{Currency: x} }},
}

// firstCrossing returns the move nearest to 0 at which a ratio falls to a target.
// A ratio need not fall all the way, so the range is walked in steps first.
func firstCrossing(ratio func(float64) float64, target, farthest, tolerance float64) (float64, bool) {
	from := 0.0
	for _, share := range [...]float64{0.2, 0.5, 1} {
		to := share * farthest
		if ratio(to) <= target {
			x, err := solve.Root(func(x float64) float64 { return ratio(x) - target }, min(from, to), max(from, to), tolerance)
			return x, err == nil
		}
		from = to
	}
	return 0, false
}

func (s *stresser) breakingPoints(sheet *report.Sheet, today float64) {
	type target struct {
		ratio float64
		key   string
	}
	targets := []target{{1, "breaking_point"}}
	if floor, given := ratioFloor.Lookup(s.run.In); given {
		targets = append(targets, target{floor, "floor_point"})
	}
	columns := []report.Column{report.Col("risk", "Move", "Mouvement", report.Plain)}
	for _, t := range targets {
		columns = append(columns, report.Column{ID: t.key, Label: i18n.F("To a ratio of %s", "Pour un ratio de %s", i18n.Percent(t.ratio)), Unit: report.Percent})
	}
	table := sheet.Table("scr.breaking_points", i18n.T("How far each market can move alone", "Jusqu'où chaque marché peut varier seul"),
		append(columns, report.Col("searched", "Searched up to", "Recherche jusqu'à", report.Percent))...)
	pooled := s.pool()
	unmoved := 0
	for _, d := range directions {
		known, failed, tolerance := map[float64]float64{0: today}, false, 1e-7
		if len(s.funds) > 0 { // each step is dear, and no finer than the scenarios
			tolerance = 0.002 * math.Abs(d.farthest)
		}
		ratio := func(x float64) float64 {
			if _, ok := known[x]; !ok && s.run.Context.Err() == nil {
				o, valued := s.after(d.move(x), s.main().setup.Rules, searchScenarios)
				known[x], unmoved, failed = o.OwnFunds/max(o.SCR, 1e-9), max(unmoved, o.unmoved), failed || !valued
			}
			return known[x]
		}
		row := []report.Value{report.Code(d.key, d.label)}
		for _, t := range targets {
			if today <= t.ratio {
				row = append(row, report.Code("already", i18n.T("already below", "déjà en dessous")).Marked(report.Bad))
			} else if x, found := firstCrossing(ratio, t.ratio, d.farthest, tolerance); failed {
				row = append(row, notComputed)
			} else if found {
				row = append(row, report.Num(x).Key("scr."+t.key+"."+d.key))
			} else {
				row = append(row, report.Code("not_reached", i18n.T("not reached", "non atteint")))
			}
		}
		table.Add(append(row, report.Num(d.farthest))...)
	}
	sheet.Note(i18n.T("Rates and spreads move in points: 1.00% is 100 basis points. The symmetric adjustment stays at today's.",
		"Les taux et les spreads varient en points : 1,00 % vaut 100 points de base. L'ajustement symétrique reste celui du jour."))
	if pooled {
		sheet.Note(i18n.T("The inventory is long, so these moves are approximate: they are found on pools of alike lines.",
			"L'inventaire est long : ces mouvements sont approchés, car cherchés sur des regroupements de lignes semblables."))
	}
	if unmoved > 0 {
		sheet.Banner(report.Caution, i18n.T("Some lines could not be revalued under these moves, and keep their value.", "Certaines lignes n'ont pas pu être réévaluées sous ces mouvements et gardent leur valeur."))
	}
}

// pool has a long inventory stand as pools from now on, and reports whether it does.
func (s *stresser) pool() bool {
	if len(s.positions) <= mostUnpooled {
		return false
	}
	v := s.main()
	s.positions = market.Pool(s.positions)
	result := market.Compute(s.positions, v.setup)
	s.gross, s.net = v.SCR-result.SCR, v.NetSCR-result.NetSCR
	return true
}
