package life

import (
	"cmp"
	"fmt"
	"slices"

	"xlproc/internal/analysis/lines"
	"xlproc/internal/calc/life"
	"xlproc/internal/i18n"
	"xlproc/internal/report"
)

var (
	amountAxis = report.Axis{Label: i18n.T("Amount", "Montant"), Unit: report.Amount}
	yearAxis   = report.Axis{Label: i18n.T("Years after the closing date", "Années après la clôture"), Unit: report.Whole}

	kindColumn   = report.Col("kind", "Kind", "Nature", report.Plain)
	valueColumns = []report.Column{
		report.Col("value", "Value of benefits", "Valeur actuelle probable", report.Amount),
		report.Col("premium", "Yearly premium", "Prime annuelle", report.Amount),
		report.Col("reserve", "Reserve", "Provision mathématique", report.Amount),
		report.Col("best_estimate", "Best estimate", "Meilleure estimation", report.Amount),
	}
)

func values(v life.Valuation) []report.Value {
	return []report.Value{report.Num(v.Value), report.Num(v.Premium), report.Num(v.Reserve), report.Num(v.BestEstimate)}
}

func (k kind) value() report.Value { return report.Code(kindOf.Show(k).EN, kindLabels[k]) }

func (p *portfolio) summary(out *report.Report) {
	s := out.Sheet(i18n.T("Life portfolio", "Portefeuille vie"), i18n.T("Life contracts: reserves, best estimate and charges", "Contrats vie : provisions, meilleure estimation et chocs"))
	p.rows.Banner(s)
	p.warnOfShortTables(s)
	p.byKind(s)
	if p.term == nil {
		s.Banner(report.Caution, noCurve)
	} else {
		s.Note(i18n.F("Risk-free curve: %s", "Courbe des taux sans risque : %s", i18n.Join(" ", p.term.Source, p.term.Adjustment)))
	}
	s.Note(i18n.F("The value of benefits is the single premium, on each contract's table and rate. The reserve deducts the premiums to come, including the one due at the closing date. The best estimate takes %s of the tables' death rates, and adds the expenses given. No contract lapses or shares in profits.",
		"La valeur actuelle probable est la prime unique, selon la table et le taux de chaque contrat. La provision en déduit les primes futures, y compris celle due à la clôture. La meilleure estimation retient %s des taux de décès des tables et ajoute les frais indiqués. Il n'y a ni rachat ni participation aux bénéfices.",
		i18n.Percent(1+p.assumptions.Basis.Mortality)))

	t := s.Table("", p.rows.Mark(i18n.T("Life underwriting charges", "Chocs de souscription vie")), report.Col("risk", "Risk and shock", "Risque et choc", report.Plain),
		report.Col("charge", "Charge", "Exigence de capital", report.Amount), report.Col("share", "Of the value of benefits", "En % de la valeur actuelle", report.Percent))
	for _, c := range p.charges() {
		t.Add(report.Say(i18n.F("%s: %s", "%s : %s", c.label, c.shock)), report.Num(c.amount).Key("life.charge."+c.key), report.Ratio(c.amount, p.Total.Value))
	}
	s.Note(i18n.T("Each shock counts only on the contracts whose best estimate it raises. The charges are before diversification; the solvency calculation aggregates them.",
		"Chaque choc ne porte que sur les contrats dont il augmente la meilleure estimation. Ces exigences s'entendent avant diversification ; le calcul de solvabilité les agrège."))
	list := s.List(i18n.T("Other figures", "Autres chiffres"))
	list.Line(p.rows.Mark(i18n.T("Capital at risk", "Capital sous risque")), report.Num(p.Total.CapitalAtRisk).As(report.Amount).Key("life.capital_at_risk"))
	list.Line(i18n.T("Contracts left out", "Contrats écartés"), report.Int(p.rows.LeftOut()).As(report.Count).Key("life.left_out"))

	var rates, worth []float64
	for percent := range 8 {
		rates, worth = append(rates, float64(percent)/100), append(worth, p.ValueAt(float64(percent)/100))
	}
	s.Chart(p.flowChart())
	s.Chart(report.Chart{Kind: report.XY, Title: i18n.T("Value of benefits at one flat rate", "Valeur actuelle probable selon le taux"),
		X: report.Axis{Label: i18n.T("Rate", "Taux"), Unit: report.Percent}, Y: amountAxis,
		Series: []report.Series{{Name: valueColumns[0].Label, X: rates, Y: worth, Style: report.LineAndPoints}}})
}

// warnOfShortTables counts the contracts that reach the end of a table cut short.
func (p *portfolio) warnOfShortTables(s *report.Sheet) {
	n := 0
	for i := range p.policies {
		if c := &p.policies[i]; c.Table.CutShort() && c.Age+c.End() > c.Table.Last() {
			n++
		}
	}
	if n > 0 {
		s.Banner(report.Caution, i18n.F("Contracts that run to the end of a life table that stops with more than 1%% alive: %d. Their figures take all those lives to die then.",
			"Contrats qui vont jusqu'au bout d'une table de mortalité arrêtée avec plus de 1 %% de vivants : %d. Leurs chiffres supposent que tous décèdent alors.", n))
	}
}

func (p *portfolio) byKind(s *report.Sheet) {
	var (
		counts [len(kindLabels)]int
		sums   [len(kindLabels)]life.Valuation
	)
	for i, c := range p.contracts {
		counts[c.kind]++
		sums[c.kind].Add(p.Policies[i])
	}
	t := s.Table("life.kinds", i18n.T("By kind of contract", "Par nature de contrat"), append([]report.Column{kindColumn, report.Col("contracts", "Contracts", "Contrats", report.Count)}, valueColumns...)...)
	for k, n := range counts {
		if n > 0 {
			t.Add(append([]report.Value{kind(k).value(), report.Int(n)}, values(sums[k])...)...)
		}
	}
	label := i18n.T("Life best estimate", "Meilleure estimation vie")
	if p.term == nil {
		label = i18n.T("Life best estimate, at technical rates", "Meilleure estimation vie, aux taux techniques")
	}
	technical := i18n.T("each contract, at its technical rate", "chaque contrat, à son taux technique")
	if slices.ContainsFunc(p.policies, func(c life.Policy) bool { return c.OnCurve }) {
		technical = i18n.T("on the curve where there is no technical rate", "sur la courbe, à défaut de taux technique")
	}
	headline := func(x float64, key string, label, basis i18n.Text) report.Value {
		v := p.rows.Headline(x, key, label)
		return v.From(cmp.Or(v.Meta.Source, basis))
	}
	t.Total(p.rows.Total(), report.Int(len(p.contracts)), report.Num(p.Total.Value).Key("life.value"), report.Num(p.Total.Premium),
		headline(p.Total.Reserve, "life.reserve", i18n.T("Mathematical reserve", "Provision mathématique"), technical),
		headline(p.Total.BestEstimate, "life.best_estimate", label, i18n.T("expected cash flows, discounted", "flux attendus, actualisés")))
}

func (p *portfolio) yearly(name i18n.Text, of func(life.Year) float64) report.Series {
	s := report.Series{Name: name, Style: report.Line}
	for k, y := range p.Years {
		s.X, s.Y = append(s.X, float64(k)), append(s.Y, of(y))
	}
	return s
}

var (
	survivalColumn = report.Col("survival", "Annuities and maturities", "Rentes et capitaux à terme", report.Amount)
	deathColumn    = report.Col("death", "Death benefits", "Capitaux décès", report.Amount)
	yearColumn     = report.Col("year", "Year", "Année", report.Whole)
	premiumsColumn = report.Col("premiums", "Premiums", "Primes", report.Amount)
	reservesColumn = report.Col("reserves", "Expected reserves", "Provisions attendues", report.Amount)
)

func (p *portfolio) flowChart() report.Chart {
	return report.Chart{Kind: report.XY, Title: i18n.T("Expected cash flows", "Flux probables"), X: yearAxis, Y: amountAxis, Series: []report.Series{
		p.yearly(survivalColumn.Label, func(y life.Year) float64 { return y.Survival }),
		p.yearly(deathColumn.Label, func(y life.Year) float64 { return y.Death }),
		p.yearly(premiumsColumn.Label, func(y life.Year) float64 { return y.Premiums }),
	}}
}

func (p *portfolio) cashFlows(out *report.Report) {
	s := out.Sheet(i18n.T("Life cash flows", "Flux vie"), i18n.T("Life contracts: expected cash flows", "Contrats vie : flux probables"))
	p.rows.Banner(s)
	t := s.Table("life.cash_flows", i18n.Text{}, yearColumn, report.Col("amount", "Net outflow", "Décaissement net", report.Amount),
		survivalColumn, deathColumn, report.Col("expenses", "Expenses", "Frais", report.Amount), premiumsColumn, reservesColumn)
	row := func(label report.Value, f life.Flow) []report.Value {
		return []report.Value{label, report.Num(f.Net()), report.Num(f.Survival), report.Num(f.Death), report.Num(f.Expenses), report.Num(f.Premiums)}
	}
	var total life.Flow
	for k, y := range p.Years {
		t.Add(append(row(report.Int(k), y.Flow), report.Num(y.Reserves))...)
		total.Add(y.Flow, 1)
	}
	t.Total(row(p.rows.Total(), total)...)
	s.Note(i18n.T("Flows are undiscounted, on the best-estimate basis; year 0 is the closing date. The solvency calculation and the allocation take them by themselves, so do not also enter them in Liabilities. Reserves stand just before the year's premium and payment.",
		"Les flux sont non actualisés, selon les hypothèses de la meilleure estimation ; l'année 0 est la date de clôture. Le calcul de solvabilité et l'allocation les reprennent d'eux-mêmes : ne les saisissez pas aussi dans les passifs. Les provisions s'entendent juste avant la prime et le versement de l'année."))
}

// runOff lays out the reserves to come: the portfolio's, and those of its first contracts.
func (p *portfolio) runOff(out *report.Report) {
	s := out.Sheet(i18n.T("Life reserves", "Provisions vie"), i18n.T("Life contracts: reserves year by year", "Contrats vie : provisions année par année"))
	p.rows.Banner(s)
	columns, longest := []report.Column{yearColumn}, 0
	chart := report.Chart{Kind: report.XY, Title: i18n.T("Reserves of the first contracts, if in force", "Provisions des premiers contrats, s'ils sont en cours"), X: yearAxis, Y: amountAxis}
	for i := range min(6, len(p.policies)) {
		name, reserves := i18n.Raw(p.rows.ID(p.contracts[i].row)), life.ReservesOf(&p.policies[i], p.assumptions)
		path := report.Series{Name: name, Y: reserves, Style: report.Line}
		for k := range reserves {
			path.X = append(path.X, float64(k))
		}
		chart.Series, longest = append(chart.Series, path), max(longest, len(reserves))
		columns = append(columns, report.Column{ID: fmt.Sprintf("contract_%d", i+1), Label: name, Unit: report.Amount})
	}
	s.Chart(report.Chart{Kind: report.XY, Title: i18n.T("Run-off of the reserves", "Écoulement des provisions"), X: yearAxis, Y: amountAxis,
		Series: []report.Series{p.yearly(reservesColumn.Label, func(y life.Year) float64 { return y.Reserves })}})
	s.Chart(chart)
	s.Table("life.reserves", chart.Title, columns...).Lazy(longest, func(k int, row []report.Value) {
		row[0] = report.Int(k)
		for i, path := range chart.Series {
			if k < len(path.Y) {
				row[i+1] = report.Num(path.Y[k])
			}
		}
	})
}

func (p *portfolio) detail(out *report.Report) {
	s := out.Sheet(i18n.T("Life values", "Valeurs des contrats"), i18n.T("Life contracts, one by one", "Contrats vie, un par un"))
	p.rows.Banner(s)
	columns := append([]report.Column{lines.IDColumn, kindColumn, report.Col("table", "Table", "Table", report.Plain), report.Col("age", "Age", "Âge", report.Whole),
		report.Col("term", "Term", "Durée", report.Whole), report.Col("rate", "Rate", "Taux", report.Percent), report.Col("amount", "Amount insured", "Montant assuré", report.Amount)}, valueColumns...)
	columns = append(columns, report.Col("mortality", "Mortality charge", "Choc de mortalité", report.Amount), report.Col("longevity", "Longevity charge", "Choc de longévité", report.Amount),
		report.Col("catastrophe", "Catastrophe charge", "Choc catastrophe", report.Amount),
		report.Col("survival", "Alive at term", "Survie au terme", report.Percent), report.Col("expectancy", "Life expectancy", "Espérance de vie", report.Decimal))
	figures := func(v life.Valuation) []report.Value {
		return append(values(v), report.Num(v.Charges.Mortality), report.Num(v.Charges.Longevity), report.Num(v.Charges.Catastrophe))
	}
	var kinds [len(kindLabels)]report.Value
	for k := range kinds {
		kinds[k] = kind(k).value()
	}
	lifelong, onCurve := report.Code("life", i18n.T("life", "viager")), report.Code("curve", i18n.T("curve", "courbe"))
	survival, expectancy := make([]float64, len(p.policies)), make([]float64, len(p.policies))
	for i := range p.policies {
		c := &p.policies[i]
		survival[i], expectancy[i] = c.Table.Survival(c.Age, c.End()), c.Table.Expectancy(c.Age)+0.5
	}
	t := s.Table("life.contracts", i18n.Text{}, columns...)
	t.Lazy(len(p.policies), func(i int, row []report.Value) {
		c, about := &p.policies[i], p.contracts[i]
		row[0], row[1], row[2], row[3] = report.Str(p.rows.ID(about.row)), kinds[about.kind], report.Say(about.table.Title()), report.Int(about.age)
		row[4], row[5], row[6], row[15] = lifelong, onCurve, lines.If(c.Amounts == nil || about.kind == loan, c.Amount), report.Num(expectancy[i])
		if c.Years < life.ForLife {
			row[4], row[14] = report.Int(c.Years), report.Num(survival[i])
		}
		if !c.OnCurve {
			row[5] = report.Num(c.Rate)
		}
		copy(row[7:], figures(p.Policies[i]))
	})
	t.Total(append([]report.Value{p.rows.Total(), {}, {}, {}, {}, {}, {}}, figures(p.Total)...)...)
}
