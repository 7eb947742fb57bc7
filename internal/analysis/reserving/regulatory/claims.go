package regulatory

import (
	"cmp"
	"maps"
	"slices"

	"xlproc/internal/analysis"
	"xlproc/internal/analysis/reserving/triangles"
	"xlproc/internal/calc/statutory"
	"xlproc/internal/cell"
	"xlproc/internal/i18n"
	"xlproc/internal/input"
	"xlproc/internal/report"
)

// claimsMethod is one of the four regulatory methods.
type claimsMethod int

const (
	caseByCase claimsMethod = iota
	averageCost
	paymentPattern
	premiumBlocking
	claimsMethods
)

var claimsColumns = [claimsMethods]report.Column{
	report.Col("case_by_case", "Case by case", "Dossier par dossier", report.Amount), report.Col("average_cost", "Average cost", "Coût moyen", report.Amount),
	report.Col("payment_pattern", "Settlement pattern", "Cadence de règlement", report.Amount), report.Col("premium_blocking", "Premium blocking", "Blocage des primes", report.Amount),
}

// closedYears is how many years of closed claims make the average cost.
const closedYears = 3

// claimsLine is the provisions of one line, by method and by the label of the origin.
type claimsLine struct {
	*analysis.Run
	name       string
	provisions [claimsMethods]map[string]float64
	faulty     [claimsMethods]bool
	notes      []i18n.Text
}

func claimsProvisions(r *analysis.Run) {
	files, origins, closed := byLine(r, filesTable), byLine(r, originsTable), byLine(r, closedTable)
	s := r.Out.Sheet(i18n.T("Regulatory methods", "Méthodes réglementaires"), i18n.T("Claims provisions by the regulatory methods", "Provisions pour sinistres selon les méthodes réglementaires"))
	s.Note(i18n.T("Gross of reinsurance and of recoveries. Each claim and each origin is floored at zero. Premium blocking assumes that the tariff breaks even. These figures are in no total of the other sheets.",
		"Brut de réassurance et de recours. Chaque sinistre et chaque survenance a un plancher de zéro. Le blocage des primes suppose un tarif à l'équilibre. Ces chiffres n'entrent dans aucun total des autres feuilles."))
	for _, name := range lineNames(files, origins) {
		l := &claimsLine{Run: r, name: name}
		own := origins.Find(name)
		if origins.Lost || own != nil && !l.distinct(origins.Data, own) {
			continue
		}
		if g := files.Find(name); g == nil {
			l.checkLateClaims(origins.Data, own)
		} else if g.OK {
			l.addFiles(files.Data, g, origins.Data, own)
		}
		if own != nil {
			l.addOrigins(origins.Data, own, closed)
		}
		l.layOut(s)
	}
	if files.List != nil {
		listFiles(r, files.Data)
	}
}

// distinct reports whether the rows are sound and each origin has one.
func (l *claimsLine) distinct(d *input.Data, g *triangles.Group) bool {
	labels, seen := originLabel.In(d), map[string]bool{}
	for _, i := range g.Rows {
		if seen[labels.At(i)] && d.RowOK(i) {
			g.OK = false
			l.Log.Error(CodeInput, labels.Ref(i), i18n.F("%s has the origin %s twice for the line %s. Keep one row.",
				"%s a deux fois la survenance %s pour la branche %s. Gardez une seule ligne.", d.Title(), labels.At(i), l.name))
		}
		seen[labels.At(i)] = true
	}
	return g.OK
}

func (l *claimsLine) add(m claimsMethod, origin string, b statutory.Balance, at cell.Ref) {
	if l.provisions[m] == nil {
		l.provisions[m] = map[string]float64{}
	}
	if l.provisions[m][origin] += b.Provision(); b < 0 {
		l.Log.Warn(CodeFloor, at, i18n.F("%s: this row of the line %s is overspent by %s. Its provision is 0, and it reduces no other.",
			"%s : cette ligne de la branche %s est dépassée de %s. Sa provision est nulle et n'en réduit aucune autre.", claimsColumns[m].Label, l.name, i18n.Amount(-float64(b))))
	}
}

// fileBalances returns the balance of each row.
func fileBalances(d *input.Data) func(row int) statutory.Balance {
	estimates, awards, paid := fileEstimate.In(d), fileAward.In(d), paidToDate.In(d)
	return func(i int) statutory.Balance { return statutory.ClaimFile(estimates.At(i), awards.At(i), paid.At(i)) }
}

func (l *claimsLine) addFiles(d *input.Data, g *triangles.Group, origins *input.Data, own *triangles.Group) {
	labels, balance := fileOrigin.In(d), fileBalances(d)
	warnOfRepeats(l.Log, d, g, labels.At)
	for _, i := range g.Rows {
		l.add(caseByCase, labels.At(i), balance(i), d.RowRef(i))
	}
	provisions, late, allLate := l.provisions[caseByCase], map[string]float64{}, 0.0
	if own != nil {
		for _, i := range own.Rows {
			label, x := originLabel.In(origins).At(i), lateClaims.In(origins).At(i)
			late[label], allLate = x, allLate+x
			provisions[label] += 0 // an origin with no open claim still has its late ones
		}
	}
	rate := handlingSetting.Get(l.In)
	for origin, files := range provisions {
		provisions[origin] = statutory.CaseByCase(files, late[origin], rate)
	}
	l.notes = append(l.notes, i18n.F("Case by case includes late claims of %s and a loading of %s.", "Le dossier par dossier comprend %s de tardifs et un chargement de %s.", i18n.Amount(allLate), i18n.Percent(rate)))
}

// checkLateClaims warns of late claims on a line that has no claim files to add them to.
func (l *claimsLine) checkLateClaims(d *input.Data, g *triangles.Group) {
	late := lateClaims.In(d)
	if n := slices.IndexFunc(g.Rows, func(i int) bool { return late.At(i) != 0 }); n >= 0 {
		l.Log.Warn(CodeInput, late.Ref(g.Rows[n]), i18n.F("The late claims of %s are in no provision: they add to the case-by-case one, and Claim_files has no claim of this line. List its claims, under the same name of line.",
			"Les tardifs de %s ne figurent dans aucune provision : ils s'ajoutent au dossier par dossier, et Dossiers_de_sinistres n'a aucun sinistre de cette branche. Listez ses sinistres, sous le même nom de branche.", l.name))
	}
}

// addOrigins applies each method whose own column is filled in.
func (l *claimsLine) addOrigins(d *input.Data, g *triangles.Group, closed table) {
	if counts := reportedCount.In(d); slices.ContainsFunc(g.Rows, counts.Has) {
		if average, ok := l.averageCost(closed.Data, closed.Find(l.name)); ok {
			l.apply(averageCost, d, g, reportedCount, func(i int, paid float64) statutory.Balance {
				return statutory.ByAverageCost(average, counts.At(i), paid)
			})
		} else {
			l.Log.Error(CodeInput, d.RowRef(g.Rows[0]), i18n.F("The average cost of %s needs closed claims. Enter those of the last three years in Closed_claims.",
				"Le coût moyen de %s demande des sinistres clos. Saisissez ceux des trois dernières années dans Sinistres_clos.", l.name))
		}
	}
	if shares := paidShare.In(d); slices.ContainsFunc(g.Rows, shares.Has) {
		l.apply(paymentPattern, d, g, paidShare, func(i int, paid float64) statutory.Balance { return statutory.ByPattern(paid, shares.At(i)) })
	}
	if premiums := originPremium.In(d); slices.ContainsFunc(g.Rows, premiums.Has) {
		a, b := acquisition.In(d), administration.In(d)
		l.apply(premiumBlocking, d, g, originPremium, func(i int, paid float64) statutory.Balance {
			return statutory.ByPremiumBlocking(premiums.At(i), paid, a.At(i), b.At(i))
		})
	}
}

// apply gives a method's provision to each row that has the method's own column and the claims paid.
func (l *claimsLine) apply(m claimsMethod, d *input.Data, g *triangles.Group, own *input.Field[float64], balance func(row int, paid float64) statutory.Balance) {
	labels, values, paid := originLabel.In(d), own.In(d), originPaid.In(d)
	for _, i := range g.Rows {
		switch {
		case !values.Has(i):
			l.faulty[m] = true
			l.Log.Warn(CodeInput, values.Ref(i), i18n.F("%s: the line %s has no total, since this origin has no %s. Enter it.",
				"%s : la branche %s n'a pas de total, car la colonne %s est vide pour cette survenance. Remplissez-la.", claimsColumns[m].Label, l.name, own.Decl().Name()))
		case !paid.Has(i):
			l.faulty[m] = true
			l.Log.Error(CodeInput, paid.Ref(i), i18n.F("This row of %s needs the claims paid. Enter them in the column paid, with 0 for nil.",
				"Il manque les règlements à cette ligne de %s. Saisissez-les dans la colonne règlements, 0 s'ils sont nuls.", d.Title()))
		default:
			l.add(m, labels.At(i), balance(i, paid.At(i)), d.RowRef(i))
		}
	}
}

func (l *claimsLine) averageCost(d *input.Data, g *triangles.Group) (float64, bool) {
	if g == nil || !g.OK {
		return 0, false
	}
	years, costs, counts, indices := closedYear.In(d), closedCost.In(d), closedCount.In(d), closedIndex.In(d)
	latest := years.At(slices.MaxFunc(g.Rows, func(a, b int) int { return years.At(a) - years.At(b) }))
	var recent []statutory.Closed
	earliest := latest
	for _, i := range g.Rows {
		if years.At(i) > latest-closedYears {
			earliest = min(earliest, years.At(i))
			recent = append(recent, statutory.Closed{Cost: costs.At(i), Count: counts.At(i), Index: indices.At(i)})
		}
	}
	average, ok := statutory.AverageCost(recent)
	if ok {
		l.notes = append(l.notes, i18n.F("The average cost is %s, over the claims closed from %d to %d.", "Le coût moyen est de %s, sur les sinistres clos de %d à %d.", i18n.Amount(average), earliest, latest))
	}
	return average, ok
}

func (l *claimsLine) layOut(s *report.Sheet) {
	labels := map[string]float64{}
	for _, provisions := range l.provisions {
		maps.Copy(labels, provisions)
	}
	if len(labels) == 0 {
		return
	}
	t := s.Table(key(l.name, "origins"), i18n.Raw(l.name), append([]report.Column{report.Col("origin", "Origin", "Survenance", report.Plain)}, claimsColumns[:]...)...)
	var sums [claimsMethods]float64
	for _, origin := range slices.Sorted(maps.Keys(labels)) {
		row := []report.Value{report.Say(cmp.Or(i18n.Raw(origin), i18n.T("Not stated", "Non précisée")))}
		for m, provisions := range l.provisions {
			x, given := provisions[origin]
			if sums[m], row = sums[m]+x, append(row, report.Num(x)); !given {
				row[m+1] = report.Blank
			}
		}
		t.Add(row...)
	}
	row := []report.Value{total(true)}
	for m, sum := range sums {
		switch {
		case l.provisions[m] == nil:
			row = append(row, report.Blank)
		case l.faulty[m]:
			row = append(row, report.Say(i18n.T("incomplete", "incomplet")).Marked(report.Caution))
		default:
			row = append(row, report.Num(sum).Key(key(l.name, claimsColumns[m].ID+".reserve")))
		}
	}
	if t.Total(row...); l.notes != nil {
		s.Note(i18n.Join(" ", l.notes...))
	}
}

func listFiles(r *analysis.Run, d *input.Data) {
	lines, ids, origins, balance := triangles.LineColumn.In(d), idColumn.In(d), fileOrigin.In(d), fileBalances(d)
	paid := paidToDate.In(d)
	s := r.Out.Sheet(i18n.T("Provision by claim", "Provision par dossier"), i18n.T("Case-by-case provision of each claim", "Provision de chaque dossier de sinistre"))
	t := s.Table("statutory.claim_files", i18n.Text{}, lineHeader, report.Col("id", "Claim", "Dossier", report.Plain), report.Col("origin", "Origin", "Survenance", report.Plain),
		report.Col("cost", "Cost retained", "Coût retenu", report.Amount), report.Col("paid", "Paid", "Réglé", report.Amount), report.Col("provision", "Provision", "Provision", report.Amount))
	t.Lazy(d.Len(), func(i int, row []report.Value) {
		if row[0], row[1], row[2] = report.Str(lines.At(i)), report.Str(ids.At(i)), report.Str(origins.At(i)); d.RowOK(i) {
			row[3], row[4], row[5] = report.Num(float64(balance(i))+paid.At(i)), report.Num(paid.At(i)), report.Num(balance(i).Provision())
		}
	})
	var cost, settled, provision float64
	for i := range d.Len() {
		if d.RowOK(i) {
			cost, settled, provision = cost+float64(balance(i))+paid.At(i), settled+paid.At(i), provision+balance(i).Provision()
		}
	}
	t.Total(total(d.OK()), report.Blank, report.Blank, report.Num(cost), report.Num(settled), report.Num(provision))
	s.Note(i18n.T("Before late claims and the loading for claims handling.", "Avant tardifs et chargement de gestion."))
}
