package regulatory

import (
	"slices"

	"xlproc/internal/analysis"
	"xlproc/internal/analysis/reserving/triangles"
	"xlproc/internal/calc/statutory"
	"xlproc/internal/i18n"
	"xlproc/internal/input"
	"xlproc/internal/report"
)

// premiumLine is the premium provisions of one line; nil where there is no figure.
type premiumLine struct {
	written, unearned, earned *float64
	experience                *statutory.Experience
	faulty                    bool
}

func optional(x *float64) report.Value {
	if x == nil {
		return report.Blank
	}
	return report.Num(*x)
}

func premiumProvisions(r *analysis.Run) {
	policies, lines := byLine(r, policiesTable), byLine(r, premiumLinesTable)
	names := lineNames(policies, lines)
	if names == nil {
		return
	}
	s := r.Out.Sheet(i18n.T("Premium provisions by line", "PPNA et PREC"), i18n.T("Premium provisions", "Provisions de primes"))
	unearnedColumn := report.Col("unearned", "Unearned premiums", "Primes non acquises (PPNA)", report.Amount)
	unexpiredColumn := report.Col("unexpired_risk", "Unexpired risks", "Risques en cours (PREC)", report.Amount)
	t := s.Table("", i18n.Text{}, lineHeader, report.Col("written", "Premiums listed", "Primes de la liste", report.Amount), unearnedColumn,
		report.Col("earned", "Earned premiums", "Primes acquises", report.Amount), report.Col("loss_ratio", "Loss ratio, two years", "S/P sur deux ans", report.Percent),
		report.Col("cost_ratio", "With half the overheads", "Avec la moitié des frais", report.Percent), unexpiredColumn)
	byPolicy := unearnedByPolicy(r, policies.Data, policies.List)
	var unearned, unexpired float64
	whole, withUnearned, withRisk := !policies.Lost && !lines.Lost, 0, 0
	for _, name := range names {
		var l premiumLine
		if g := policies.Find(name); g != nil {
			l.addPolicies(policies.Data, g, byPolicy)
		}
		if g := lines.Find(name); g != nil {
			l.addExperience(r, lines.Data, g)
		}
		whole = whole && l.unearned != nil
		row := []report.Value{report.Str(name), optional(l.written), optional(l.unearned).Key(key(name, "unearned_premium")), optional(l.earned).Key(key(name, "earned_premium"))}
		if l.unearned != nil {
			unearned, withUnearned = unearned+*l.unearned, withUnearned+1
			if e := l.experience; e != nil {
				risk := e.UnexpiredRisk(*l.unearned)
				unexpired, withRisk = unexpired+risk, withRisk+1
				row = append(row, report.Num(e.LossRatio()), report.Num(e.CostRatio()), report.Num(risk).Key(key(name, "unexpired_risk")))
			}
		}
		t.Add(row...)
	}
	headline := func(x float64, lines int, key string, label i18n.Text) report.Value {
		if lines == 0 {
			return report.Blank
		} else if !whole || lines < len(names) {
			return report.Num(x).Headline(key, i18n.F("%s, INCOMPLETE", "%s, INCOMPLET", label)).Marked(report.Caution)
		}
		return report.Num(x).Headline(key, label)
	}
	t.Total(total(whole && (withRisk == 0 || withRisk == len(names))), report.Blank, headline(unearned, withUnearned, "statutory.unearned_premium", unearnedColumn.Label),
		report.Blank, report.Blank, report.Blank, headline(unexpired, withRisk, "statutory.unexpired_risk", unexpiredColumn.Label))
	s.Note(i18n.T("Earned premiums take every premium listed as written in the year. A line has unexpired risks when its loss ratio and half of its overheads pass 100%; lines do not offset each other. These provisions are not handed to the solvency calculation.",
		"Les primes acquises comptent toutes les primes de la liste comme émises dans l'exercice. Une branche a des risques en cours quand son S/P et la moitié de ses frais dépassent 100\u00a0% ; les branches ne se compensent pas. Ces provisions ne sont pas transmises au calcul de solvabilité."))
	if byPolicy != nil {
		listPolicies(r, policies.Data, byPolicy)
	}
}

// unearnedByPolicy returns a figure for each row that has no fault, and marks the lines of the others.
func unearnedByPolicy(r *analysis.Run, d *input.Data, groups []*triangles.Group) []*float64 {
	if groups == nil {
		return nil
	}
	closing, dated := analysis.ClosingDate.Lookup(r.In)
	if !dated {
		r.Log.Error(CodeInput, d.Ref(), i18n.T("Unearned premiums need a closing date. Set closing_date.", "Les primes non acquises demandent une date de clôture. Renseignez date_de_clôture."))
		return nil
	}
	basis, premiums, starts, ends := basisSetting.Get(r.In), policyPremium.In(d), policyStart.In(d), policyEnd.In(d)
	amounts, out := make([]float64, d.Len()), make([]*float64, d.Len())
	policy := func(i int) statutory.Policy {
		return statutory.Policy{Premium: premiums.At(i), Start: starts.At(i), End: ends.At(i)}
	}
	for _, g := range groups {
		warnOfRepeats(r.Log, d, g, policy) // a policy may have several premiums
		for _, i := range g.Rows {
			switch p := policy(i); {
			case !d.RowOK(i):
			case p.End.Before(p.Start):
				g.OK = false
				r.Log.Error(CodeInput, ends.Ref(i), i18n.F("This cover ends before it starts, on %s. Correct one of the two dates.",
					"Cette garantie finit avant de commencer, le %s. Corrigez l'une des deux dates.", i18n.Date(p.Start)))
			default:
				amounts[i], out[i] = p.Unearned(closing, basis), &amounts[i]
			}
		}
	}
	return out
}

func (l *premiumLine) addPolicies(d *input.Data, g *triangles.Group, unearned []*float64) {
	if l.faulty = !g.OK || unearned == nil; l.faulty {
		return
	}
	premiums := policyPremium.In(d)
	l.written, l.unearned = new(0.0), new(0.0)
	for _, i := range g.Rows {
		*l.written += premiums.At(i)
		*l.unearned += *unearned[i]
	}
}

func (l *premiumLine) addExperience(r *analysis.Run, d *input.Data, g *triangles.Group) {
	if len(g.Rows) > 1 {
		r.Log.Error(CodeInput, d.RowRef(g.Rows[1]), i18n.F("%s has the line %s twice. Keep one row.", "%s a deux fois la branche %s. Gardez une seule ligne.", d.Title(), g.Name))
	}
	if !g.OK || len(g.Rows) > 1 || l.faulty {
		return
	}
	row := g.Rows[0]
	switch given := givenUnearned.In(d); {
	case given.Has(row) && l.unearned == nil:
		l.unearned = new(given.At(row))
	case given.Has(row):
		r.Log.Warn(CodeInput, given.Ref(row), i18n.F("The unearned premiums of %s come from its policies, so this amount is not used. Clear it.",
			"La PPNA de %s est calculée sur ses contrats : ce montant n'est pas utilisé. Effacez-le.", g.Name))
	case l.unearned == nil:
		r.Log.Error(CodeInput, given.Ref(row), i18n.F("The line %s has no unearned premiums. Enter them in the column unearned, or list its policies in Policy_premiums.",
			"La branche %s n'a pas de PPNA. Saisissez-la dans la colonne ppna, ou listez ses contrats dans Primes_des_contrats.", g.Name))
	}
	if opening := openingUnearned.In(d); opening.Has(row) && l.written != nil {
		l.earned = new(statutory.Earned(*l.written, opening.At(row), *l.unearned))
	}
	fields := []*input.Field[float64]{claimsBefore, claimsNow, earnedBefore, earnedNow, overheads}
	var x []float64
	var missing []i18n.Text
	for _, f := range fields {
		if x = append(x, f.In(d).At(row)); !f.In(d).Has(row) {
			missing = append(missing, f.Decl().Name())
		}
	}
	if missing == nil {
		l.experience = &statutory.Experience{Claims: [2]float64(x[0:2]), Earned: [2]float64(x[2:4]), Overheads: x[4]}
	} else if len(missing) < len(fields) {
		r.Log.Error(CodeInput, d.RowRef(row), i18n.F("The unexpired risks of %s also need: %s. Enter them, with 0 for nil.",
			"Les risques en cours de %s demandent aussi : %s. Saisissez-les, 0 s'ils sont nuls.", g.Name, i18n.Join(", ", missing...)))
	}
}

func listPolicies(r *analysis.Run, d *input.Data, unearned []*float64) {
	lines, ids, premiums, starts, ends := triangles.LineColumn.In(d), idColumn.In(d), policyPremium.In(d), policyStart.In(d), policyEnd.In(d)
	s := r.Out.Sheet(i18n.T("Unearned by policy", "PPNA par contrat"), i18n.T("Unearned premiums by policy", "Primes non acquises par contrat"))
	t := s.Table("statutory.policies", i18n.Text{}, lineHeader, report.Col("id", "Policy", "Contrat", report.Plain),
		report.Col("start", "Start", "Début", report.Date), report.Col("end", "End", "Fin", report.Date),
		report.Col("premium", "Premium", "Prime", report.Amount), report.Col("unearned", "Unearned", "Non acquise", report.Amount))
	t.Lazy(d.Len(), func(i int, row []report.Value) {
		if row[0], row[1] = report.Str(lines.At(i)), report.Str(ids.At(i)); unearned[i] != nil {
			copy(row[2:], []report.Value{report.Day(starts.At(i)), report.Day(ends.At(i)), report.Num(premiums.At(i)), report.Num(*unearned[i])})
		}
	})
	var written, left float64
	for i, x := range unearned {
		if x != nil {
			written, left = written+premiums.At(i), left+*x
		}
	}
	t.Total(total(!slices.Contains(unearned, nil)), report.Blank, report.Blank, report.Blank, report.Num(written), report.Num(left))
}
