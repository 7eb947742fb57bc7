package solvency

import (
	"slices"

	"xlproc/internal/analysis/capital"
	"xlproc/internal/analysis/ledger"
	"xlproc/internal/calc/market"
	"xlproc/internal/calc/scr"
	"xlproc/internal/fold"
	"xlproc/internal/i18n"
	"xlproc/internal/input"
	"xlproc/internal/report"
)

// mostStresses bounds the rows of Stresses, each of which revalues the whole inventory.
const mostStresses = 100

// The most scenarios on which with-profit provisions are projected again. Each move
// takes about ten projections, and the search for breaking points about forty moves.
const (
	stressScenarios = 500
	searchScenarios = 50
)

// stresser gives the coverage after a market move.
type stresser struct {
	*book
	statement *capital.Statement
	positions []market.Position
	funds     []ledger.Revaluation // of the provisions that gave no flows
	// gross and net correct the market SCR of pooled positions to the inventory's own.
	gross, net float64
}

type stressed struct {
	capital.Outcome
	change, market float64
	unmoved        int
}

// after reports false if with-profit provisions cannot be projected after the move.
func (s *stresser) after(m market.Move, rules *scr.Rules, scenarios int) (stressed, bool) {
	setup := s.main().setup
	shift := ledger.Shift{Reactions: setup.Reactions}
	for _, fund := range s.funds {
		by, err := fund.After(s.run.Context, m, rules, scenarios)
		if err != nil {
			return stressed{}, false
		}
		shift = shift.Plus(by, 1)
	}
	setup.Rules, setup.Reactions = rules, shift.Reactions
	moved := m.Apply(s.positions, setup)
	result := market.Compute(moved.Positions, moved.Setup)
	result.SCR, result.NetSCR = max(result.SCR+s.gross, 0), max(result.NetSCR+s.net, 0)
	change := moved.Change - shift.BestEstimate
	outcome := s.statement.Shifted(shift).After(capital.Market{Result: result, Partial: len(s.missing) > 0}, change)
	return stressed{outcome, change, result.SCR, moved.Unmoved}, true
}

var notComputed = report.Code("not_computed", i18n.T("not computed", "non calculé")).Marked(report.Caution)

func (b *book) stressSheet(statement *capital.Statement) {
	v := b.main()
	s := &stresser{book: b, statement: statement, positions: b.positions(v.setup)}
	for _, fund := range ledger.Revaluations.All(b.run) {
		if b.flowless(fund.Line) {
			s.funds = append(s.funds, fund)
		}
	}
	today := stressed{Outcome: statement.After(capital.Market{Result: v.Result, Partial: len(b.missing) > 0}, 0), market: v.SCR}
	sheet := b.run.Out.Sheet(i18n.T("Stress results", "Résultats des stress"), i18n.T("Solvency after market moves", "Solvabilité après des mouvements de marché"))
	if today.Partial {
		sheet.Banner(report.Caution, i18n.T("The SCR or own funds are incomplete, as the sheet SCR explains, and so is every figure here.",
			"Le SCR ou les fonds propres sont incomplets, comme l'explique la feuille SCR, et tous les chiffres de cette feuille aussi."))
	}
	if d := b.run.In.Table(stressTable); d != nil && !d.Broken() {
		s.table(sheet, d, today)
	}
	if today.HasRatio {
		s.breakingPoints(sheet, today.Ratio)
	} else if _, given := ratioFloor.Lookup(b.run.In); given {
		b.run.Log.Warn(codeStress, ratioFloor.Ref(b.run.In), i18n.T("There is no coverage ratio to compare with this floor. Give the liabilities or the own funds.",
			"Il n'y a pas de ratio de couverture à comparer à ce plancher. Donnez les passifs ou les fonds propres."))
	}
	sheet.Note(i18n.T("After each move the assets and liabilities are revalued and the market SCR is computed again. The other modules, the risk margin, deferred taxes and entered figures stay as they are, and so do durations, deltas and the volatility adjustment.",
		"Après chaque mouvement, les actifs et les passifs sont réévalués et le SCR de marché est recalculé. Les autres modules, la marge de risque, les impôts différés et les montants saisis restent inchangés, de même que les sensibilités, les deltas et la correction pour volatilité."))
	if len(s.funds) > 0 {
		sheet.Note(i18n.F("The savings fund, however, is projected again after each move, with its market and lapse shocks: on its first %d scenarios at most for your stresses, and on %d to find how far each market can move. The latter figures are therefore approximate: confirm one by entering it in %s.",
			"Le fonds en euros est en revanche reprojeté après chaque mouvement, avec ses chocs de marché et de rachat : sur ses %d premières simulations au plus pour vos scénarios, et sur %d pour chercher jusqu'où chaque marché peut varier. Ces derniers chiffres sont donc approchés : pour en confirmer un, saisissez-le dans %s.",
			stressScenarios, searchScenarios, stressTable.Title("")))
	} else if len(b.payments.Streams)+len(b.payments.Flowless) == 0 && !b.holds(market.Liability) {
		sheet.Banner(report.Caution, i18n.T("No liability cash flows are given, so only the assets move.", "Aucun flux de passif n'est donné : seuls les actifs varient."))
	}
}

func (s *stresser) table(sheet *report.Sheet, d *input.Data, today stressed) {
	t := sheet.Table("scr.stresses", i18n.T("Your stresses", "Vos scénarios"), report.Col("name", "Stress", "Scénario", report.Plain),
		report.Col("own_funds_change", "Change in own funds", "Variation des fonds propres", report.Amount), report.Col("market", "Market SCR", "SCR de marché", report.Amount),
		report.Col("total", "SCR", "SCR", report.Amount), report.Col("own_funds", "Eligible own funds", "Fonds propres éligibles", report.Amount),
		report.Col("ratio", "Ratio", "Ratio", report.Percent))
	chart := report.Chart{
		Kind: report.HorizontalBars, Title: i18n.T("Coverage ratio after each stress", "Ratio de couverture après chaque scénario"),
		X: report.Axis{Label: i18n.T("Stress", "Scénario")}, Y: report.Axis{Label: i18n.T("Ratio", "Ratio"), Unit: report.Percent}, Series: []report.Series{{Name: i18n.T("Ratio", "Ratio")}},
	}
	add := func(name report.Value, key string, o stressed) {
		row := []report.Value{name, report.Num(o.change), report.Num(o.market), report.Num(o.SCR), report.Blank, report.Blank}
		if o.HasOwnFunds {
			row[4] = report.Num(o.OwnFunds)
		}
		if o.HasRatio {
			if row[5] = report.Num(o.Ratio); o.Ratio < 1 {
				row[5].Mark = report.Bad
			}
			chart.Categories, chart.Series[0].Y = append(chart.Categories, name.Text), append(chart.Series[0].Y, o.Ratio)
		}
		for j := 1; j < len(row) && key != ""; j++ {
			row[j] = row[j].Key("scr.stress." + key + "." + t.Columns[j].ID)
		}
		t.Add(row...)
	}
	add(report.Code("today", i18n.T("Today", "Situation actuelle")).Marked(report.Strong), "", today)
	names, log, seen := stressName.In(d), s.run.Log, map[string]bool{}
	var run []int
	for i := 0; i < d.Len() && s.run.Context.Err() == nil; i++ {
		if i == mostStresses {
			log.Error(codeStress, d.RowRef(i), i18n.F("Only the first %d stresses are run. Remove the others.", "Seuls les %d premiers scénarios sont calculés. Supprimez les autres.", mostStresses))
			break
		}
		if !d.RowOK(i) {
			continue
		}
		m, rules := s.read(d, i)
		o, ok := s.after(m, rules, stressScenarios)
		if !ok {
			log.Warn(codeStress, names.Ref(i), i18n.T("The savings fund cannot be projected after this stress: its amounts grow beyond any meaning. Check the size of the moves.",
				"Le fonds en euros ne peut pas être projeté après ce scénario : ses montants deviennent démesurés. Vérifiez l'ampleur des mouvements."))
			t.Add(report.Str(names.At(i)), notComputed)
			continue
		}
		key := fold.Key(names.At(i))
		if seen[key] {
			log.Warn(codeStress, names.Ref(i), i18n.T("An earlier stress has this name, and keeps its defined names. Rename one of them.",
				"Un scénario précédent porte ce nom et en garde les noms définis. Renommez l'un des deux."))
			key = ""
		}
		seen[key], run = key != "", append(run, i)
		if add(report.Str(names.At(i)), key, o); o.unmoved > 0 {
			text := i18n.F("Under the stress %s, some lines could not be revalued and keep their value (%d). They lack a class, a duration, an exposure or a curve.",
				"Dans le scénario %s, des lignes n'ont pas pu être réévaluées et gardent leur valeur (%d). Il leur manque une classe, une sensibilité, une exposition ou une courbe.", i18n.Quote(names.At(i)), o.unmoved)
			log.Warn(codeStress, names.Ref(i), text)
			sheet.Banner(report.Caution, text)
		}
	}
	if len(chart.Categories) > 1 {
		sheet.Chart(chart)
	}
	listMoves(sheet, d, run)
}

// listMoves recalls what some rows of Stresses move, so that the sheet reads alone.
func listMoves(sheet *report.Sheet, d *input.Data, rows []int) {
	columns := []report.Column{report.Col("name", "Stress", "Scénario", report.Plain)}
	var moves []*input.Values[float64]
	for _, m := range []struct {
		field  *input.Field[float64]
		en, fr string
	}{
		{stressEquity, "Equities", "Actions"}, {stressProperty, "Property", "Immobilier"}, {stressRates, "Rates", "Taux"}, {stressSpreads, "Corporate spreads", "Spreads privés"},
		{stressStates, "Government spreads", "Spreads souverains"}, {stressCurrency, "Currencies", "Devises"}, {stressDampener, "Symmetric adjustment", "Ajustement symétrique"},
	} {
		if values := m.field.In(d); slices.ContainsFunc(rows, values.Has) {
			columns, moves = append(columns, report.Col(m.field.Decl().Key, m.en, m.fr, report.Percent)), append(moves, values)
		}
	}
	t := sheet.Table("", i18n.T("What each stress moves", "Ce que chaque scénario fait varier"), columns...)
	for _, i := range rows {
		row := make([]report.Value, len(columns))
		row[0] = report.Str(stressName.In(d).At(i))
		for j, values := range moves {
			if values.Has(i) {
				row[j+1] = report.Num(values.At(i))
			}
		}
		t.Add(row...)
	}
}

// read returns a row's move, and the rules with its symmetric adjustment.
func (s *stresser) read(d *input.Data, i int) (market.Move, *scr.Rules) {
	m := market.Move{
		Equity: stressEquity.In(d).At(i), Property: stressProperty.In(d).At(i), Currency: stressCurrency.In(d).At(i),
		Rates: stressRates.In(d).At(i), Spreads: stressSpreads.In(d).At(i), GovernmentSpreads: stressStates.In(d).At(i),
	}
	rules := s.main().setup.Rules
	if given := stressDampener.In(d); given.Has(i) {
		rules = rules.Clone()
		e := &rules.Equity
		if e.Adjustment = min(max(given.At(i), -e.Corridor), e.Corridor); e.Adjustment != given.At(i) {
			s.run.Log.Warn(codeStress, given.Ref(i), i18n.F("This symmetric adjustment lies outside the corridor, so %s is used.",
				"Cet ajustement symétrique sort du corridor : %s est retenu.", i18n.Percent(e.Adjustment)))
		}
	} else if m == (market.Move{}) {
		s.run.Log.Warn(codeStress, d.RowRef(i), i18n.T("This stress moves nothing. Enter its moves under equity, property, rates, spreads, government_spreads or currency.",
			"Ce scénario ne fait rien varier. Saisissez ses mouvements sous actions, immobilier, taux, spreads, spreads_souverains ou change."))
	}
	return m, rules
}
