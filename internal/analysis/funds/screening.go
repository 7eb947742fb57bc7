package funds

import (
	"cmp"
	"slices"
	"strings"

	"xlproc/internal/calc/funds"
	"xlproc/internal/fold"
	"xlproc/internal/i18n"
	"xlproc/internal/input"
	"xlproc/internal/report"
)

// usualExclusions are the names of the sectors that are screened by default.
var usualExclusions = []string{
	"weapons", "arms", "armement", "armes", "palm oil", "huile de palme", "coal", "thermal coal", "charbon", "charbon thermique",
	"tobacco", "tabac", "oil sands", "tar sands", "sables bitumineux",
}

// mentions reports whether a header, such as "Controversial weapons", holds the words of a sector.
func mentions(header, sector string) bool {
	return strings.Contains(" "+strings.Join(fold.Words(header), " ")+" ", " "+sector+" ")
}

// screened returns which sector columns are subject to the limit, or false
// after reporting a fault.
func (s *study) screened(d *input.Data) ([]bool, bool) {
	names, given := excludedSectors.Lookup(s.In)
	if !given {
		names = usualExclusions
		s.In.Assume(excludedSectors.Decl().Name(), i18n.T("weapons, palm oil, coal, tobacco, oil sands", "armement, huile de palme, charbon, tabac, sables bitumineux"))
	}
	screened, ok, seen := make([]bool, len(d.Headers)), true, map[string]bool{}
	for _, h := range d.Headers {
		if seen[fold.Key(h.Header.String())] {
			ok = false
			s.twice(h.Header.String(), h.HeaderRef, d)
		}
		seen[fold.Key(h.Header.String())] = true
	}
	for _, name := range names {
		found := false
		for j, h := range d.Headers {
			if header := h.Header.String(); fold.Squash(header) == fold.Squash(name) || !given && mentions(header, name) {
				screened[j], found = true, true
			}
		}
		if given && !found {
			s.Log.Error(codeUnknownName, excludedSectors.Ref(s.In), i18n.F("%s has no column %s, so that sector is not screened. Add the column or correct the name.",
				"%s n'a pas de colonne %s : ce secteur n'est pas contrôlé. Ajoutez la colonne ou corrigez le nom.", d.Title(), i18n.Quote(name)))
		}
	}
	return screened, ok
}

func (s *study) layOutScreening() {
	d := s.In.Table(screeningTable)
	if d == nil || d.Broken() {
		return
	}
	screened, ok := s.screened(d)
	if !ok {
		return
	}
	owners, values, scores, limit := holdingFund.In(d), holdingValue.In(d), holdingScore.In(d), exclusionLimit.Get(s.In)
	colCoverage := report.Col("coverage", "Coverage", "Couverture", report.Percent)
	sheet := s.Out.Sheet(i18n.T("Fund screening", "Filtrage des fonds"), i18n.T("Sector exposure and ESG score", "Exposition sectorielle et note ESG"))
	esg := sheet.Table("funds.esg", i18n.T("ESG score", "Note ESG"), colFund, report.Col("value", "Value", "Valeur", report.Amount),
		report.Col("esg_score", "Mean score", "Note moyenne", report.Decimal), colCoverage)
	sectors := sheet.Table("funds.sectors", i18n.T("Sectors", "Secteurs"), colFund, report.Col("sector", "Sector", "Secteur", report.Plain),
		report.Col("exposure", "Exposure", "Exposition", report.Percent), colCoverage, report.Col("screen", "Exclusion test", "Test d'exclusion", report.Plain))
	for _, rows := range groups(d, owners) {
		if slices.ContainsFunc(rows, func(i int) bool { return !d.RowOK(i) }) {
			continue
		}
		name, total := cmp.Or(owners.At(rows[0]), "portfolio"), 0.0
		if !owners.Has(rows[0]) && len(rows) < d.Len() {
			s.Log.Warn(codeHoldings, owners.Ref(rows[0]), i18n.F("Some rows of %s name no fund (%d). They count in no fund, and are shown together as portfolio. Enter their fund.",
				"Des lignes de %s ne nomment aucun fonds (%d). Elles ne comptent dans aucun, et sont réunies sous le nom portfolio. Saisissez leur fonds.", d.Title(), len(rows)))
		}
		average := func(x *input.Values[float64]) (a funds.Average) {
			for _, i := range rows {
				a.Add(values.At(i), x.At(i), x.Has(i))
			}
			return a
		}
		for _, i := range rows {
			total += values.At(i)
		}
		prefix := "funds." + fold.Key(name)
		if a := average(scores); scores.Present() {
			esg.Add(report.Str(name), report.Num(total), ratio(a.Mean()).Key(prefix+".esg_score"), ratio(a.Coverage()))
		}
		for j, h := range d.Headers {
			a, sector, test := average(h.Values), h.Header.String(), report.Blank
			if screened[j] && a.Mean().Defined {
				if test = report.Check(a.Below(limit)); !a.Below(limit) {
					s.Log.Warn(codeExclusion, h.HeaderRef, i18n.F("%s has %s in %s, and the limit is %s.", "%s a %s dans le secteur %s, pour une limite de %s.",
						i18n.Quote(name), i18n.Percent(a.Mean().Value), i18n.Quote(sector), i18n.Percent(limit)))
				}
			} else if screened[j] {
				test = report.Code("no_data", i18n.T("no data", "sans donnée")).Marked(report.Caution)
			}
			sectors.Add(report.Str(name), report.Str(sector), ratio(a.Mean()).Key(prefix+".sector."+fold.Key(sector)), ratio(a.Coverage()), test)
		}
	}
	if esg.Len()+sectors.Len() > 0 {
		sheet.Note(i18n.F("Means are weighted by value. A holding with a blank is left out of that mean, which lowers its coverage: enter 0 for no activity in a sector. An excluded sector passes strictly below %s.",
			"Les moyennes sont pondérées par la valeur. Une ligne dont la cellule est vide est écartée de cette moyenne, ce qui réduit sa couverture : saisissez 0 pour une activité nulle dans un secteur. Un secteur exclu passe le test strictement sous %s.", i18n.Percent(limit)))
	}
}
