package savings

import (
	"math"

	"xlproc/internal/calc/savings"
	"xlproc/internal/cell"
	"xlproc/internal/i18n"
	"xlproc/internal/report"
)

// check is a test of the valuation: a gap, and the most that it may be.
type check struct {
	code       string
	label      i18n.Text
	gap, limit float64
	unit       report.Unit
	remedy     i18n.Text
}

func (c check) passes() bool { return math.Abs(c.gap) <= c.limit }

var martingaleNames = [savings.Martingales]struct {
	code  string
	label i18n.Text
}{
	savings.DeflatorTest: {"deflator", i18n.T("Deflator", "Déflateur")},
	savings.EquityTest:   {"equity", i18n.T("Equity", "Actions")},
	savings.PropertyTest: {"property", i18n.T("Property", "Immobilier")},
	savings.BondTest:     {"bond", i18n.T("10-year bond", "Zéro-coupon à 10 ans")},
}

func (s *study) checks() []check {
	rounding := savings.Tolerance * s.base.Assets
	exact := i18n.T("Only rounding should be left. Look for extreme scenarios or amounts, and do not use the figures until it is explained.",
		"Il ne devrait rester que des arrondis. Cherchez des scénarios ou des montants extrêmes, et n'utilisez pas les chiffres avant de l'avoir expliqué.")
	sampling := i18n.T("Use more scenarios, or lower volatilities if the horizon is long.", "Augmentez le nombre de scénarios, ou baissez les volatilités si l'horizon est long.")
	if s.imported != nil {
		sampling = i18n.T("Check that your scenarios are risk-neutral and start from the same curve.", "Vérifiez que vos scénarios sont risque-neutre et partent de la même courbe.")
	}
	all := []check{
		{"mean_leakage", i18n.T("Mean leakage", "Écart de convergence moyen"), s.base.Leak, s.base.LeakLimit(), report.Amount, sampling},
		{"central_leakage", i18n.T("Leakage in the central scenario", "Écart de convergence du scénario central"), s.central.Leak, rounding, report.Amount, exact},
		{"path_leakage", i18n.T("Unexplained leakage, worst scenario", "Écart inexpliqué, pire scénario"), s.base.Unexplained, rounding, report.Amount, exact},
		{"book_balance", i18n.T("Book balance, worst year", "Équilibre comptable, pire année"), s.base.Imbalance, rounding, report.Amount, exact},
	}
	for k, ratios := range s.validation.Ratios {
		worst := 0
		for t, r := range ratios {
			if math.Abs(r.Mean-1)/r.Limit() > math.Abs(ratios[worst].Mean-1)/ratios[worst].Limit() || math.IsNaN(r.Mean+r.SE) {
				worst = t
			}
		}
		name := martingaleNames[k]
		all = append(all, check{"martingale_" + name.code, i18n.F("%s: martingale test, worst year (%d)", "%s : test martingale, pire année (%d)", name.label, worst+1),
			ratios[worst].Mean - 1, ratios[worst].Limit(), report.FineRate, sampling})
	}
	return all
}

// checkTable shows the checks, and warns of each that fails.
func (s *study) checkTable(sheet *report.Sheet, checks []check) {
	t := sheet.Table("savings.checks", i18n.T("Checks", "Contrôles"),
		labelColumn("check", "Check", "Contrôle"), report.Col("gap", "Gap", "Écart", report.Plain),
		report.Col("limit", "Limit", "Limite", report.Plain), report.Col("verdict", "Verdict", "Résultat", report.Plain))
	for _, c := range checks {
		t.Add(report.Code(c.code, c.label), report.Num(c.gap).As(c.unit), report.Num(c.limit).As(c.unit), report.Check(c.passes()))
		if c.passes() {
			continue
		}
		show := i18n.Amount
		if c.unit != report.Amount {
			show = i18n.Percent
		}
		s.Log.Warn(codeCheckFailed, cell.Ref{}, i18n.F("A check of the savings fund fails. %s: the gap is %s for a limit of %s. %s",
			"Un contrôle du fonds en euros échoue. %s : l'écart est de %s pour une limite de %s. %s", c.label, show(c.gap), show(c.limit), c.remedy))
	}
	failed := report.Int(failures(checks)).As(report.Count)
	if failures(checks) > 0 {
		failed = failed.Marked(report.Bad)
	}
	t.Total(report.Words("Checks failed", "Contrôles en échec"), report.Blank, report.Blank,
		failed.Headline("savings.failed_checks", i18n.F("Leakage and martingale checks failed, of %d", "Contrôles de convergence et martingale en échec, sur %d", len(checks))))
	sheet.Note(i18n.T(
		"Leakage is the assets less everything that is paid out of them, in present value. A mean may lie 4 standard errors from its target; an identity must hold to a billionth of the assets.",
		"L'écart de convergence est l'actif moins la valeur actuelle de tout ce qui en sort. Une moyenne peut s'écarter de sa cible de 4 erreurs types ; une identité doit être vérifiée au milliardième de l'actif."))
}

func failures(checks []check) (n int) {
	for _, c := range checks {
		if !c.passes() {
			n++
		}
	}
	return n
}
