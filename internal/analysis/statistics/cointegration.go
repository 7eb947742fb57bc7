package statistics

import (
	"slices"

	"xlproc/internal/calc/series"
	"xlproc/internal/i18n"
	"xlproc/internal/report"
)

func (s *study) cointegration() (i18n.Text, error) {
	c, err := series.Cointegrate(s.y, s.x[0], s.lags)
	if err != nil {
		return i18n.Text{}, err
	}
	conclusion := i18n.T("No cointegration is found at the 5% level: the relation between the levels may be spurious.", "Aucune cointégration n'est décelée au seuil de 5 % : la relation entre les niveaux peut être fallacieuse.")
	switch {
	case c.X.Stationary() || c.Y.Stationary():
		conclusion = i18n.T("A series is already stationary, so the test of cointegration does not apply. Use an ordinary regression.", "Une série est déjà stationnaire : le test de cointégration ne s'applique pas. Utilisez une régression ordinaire.")
		s.doubt(conclusion)
	case c.Gap.Stationary() && c.Corrects():
		conclusion = i18n.T("The series are cointegrated at the 5% level, and gaps from their equilibrium are corrected.", "Les séries sont cointégrées au seuil de 5 %, et les écarts à leur équilibre se corrigent.")
	case c.Gap.Stationary():
		conclusion = i18n.T("The series are cointegrated at the 5% level, but the fitted corrections do not close the gaps.", "Les séries sont cointégrées au seuil de 5 %, mais les corrections estimées ne résorbent pas les écarts.")
	}
	gap := i18n.T("Gap from equilibrium", "Écart à l'équilibre")
	t := s.page.Table("", i18n.F("Dickey-Fuller tests (lags: %d)", "Tests de Dickey-Fuller (retards : %d)", s.lags), report.Col("series", "Series", "Série", report.Plain),
		report.Col("statistic", "Statistic", "Statistique", report.Decimal), report.Col("critical", "5% critical value", "Valeur critique à 5 %", report.Decimal), report.Col("stationary", "Stationary", "Stationnaire", report.Plain))
	t.Add(report.Str(s.names[0]), s.figure("adf_x", c.X.Statistic), report.Num(c.X.Critical), report.YesNo(c.X.Stationary()))
	t.Add(report.Str(s.names[1]), s.figure("adf_y", c.Y.Statistic), report.Num(c.Y.Critical), report.YesNo(c.Y.Stationary()))
	t.Add(report.Say(gap), s.figure("statistic", c.Gap.Statistic), s.figure("critical", c.Gap.Critical), report.YesNo(c.Gap.Stationary()))
	p := parameters{study: s, table: s.estimates(i18n.T("Equilibrium and error correction", "Équilibre et correction d'erreur"))}
	p.add(i18n.T("Constant", "Constante"), "intercept", c.Relation.Coef[0])
	p.add(i18n.F("Slope on %s", "Pente sur %s", s.names[1]), "slope", c.Relation.Coef[1])
	p.se = []float64{c.CorrectX.SE[1], c.CorrectY.SE[1]}
	p.add(i18n.F("Correction by %s", "Force de rappel : %s", s.names[0]), "gamma_x", c.CorrectX.Coef[1])
	p.add(i18n.F("Correction by %s", "Force de rappel : %s", s.names[1]), "gamma_y", c.CorrectY.Coef[1])
	s.page.Note(i18n.F("%s A correction is the series' move for a gap of 1 in the period before.", "%s La force de rappel est la variation de la série pour un écart de 1 à la période précédente.", conclusion))
	s.page.Chart(report.Chart{Kind: report.XY, Title: i18n.T("The series and its equilibrium", "La série et son équilibre"), X: s.timeline.Axis(), Y: valueAxis(slices.Concat(s.y, c.Relation.Fitted)),
		Series: []report.Series{report.Thinned(i18n.Raw(s.names[0]), s.times, s.y), report.Thinned(i18n.T("Equilibrium", "Équilibre"), s.times, c.Relation.Fitted)}})
	s.page.Chart(report.Chart{Kind: report.XY, Title: gap, X: s.timeline.Axis(), Y: valueAxis(c.Relation.Residuals), Series: []report.Series{report.Thinned(gap, s.times, c.Relation.Residuals)}})
	return conclusion, nil
}
