package statistics

import (
	"xlproc/internal/calc/stats"
	"xlproc/internal/i18n"
	"xlproc/internal/report"
)

func (s *study) resample() (i18n.Text, error) {
	if _, err := stats.Describe(s.y); err != nil {
		return i18n.Text{}, err
	}
	r, err := s.statistic.Resample(s.Context, s.y, replicates.Get(s.In), s.Seed().For(s.key("bootstrap")))
	if err != nil {
		return i18n.Text{}, err
	}
	name := [...]i18n.Text{i18n.T("Mean", "Moyenne"), i18n.T("Standard deviation", "Écart type"), i18n.F("Quantile at %s", "Quantile à %s", i18n.Percent(s.statistic.Level))}[s.statistic.Measure]
	list := s.page.List(name)
	line := func(label i18n.Text, key string, x float64) { list.Line(label, s.figure(key, x).As(report.Precise)) }
	list.Line(i18n.T("Estimate", "Estimation"), s.headline("estimate", name, r.Estimate))
	line(i18n.T("Standard error, by bootstrap", "Erreur type, par bootstrap"), "bootstrap_se", r.BootstrapSE)
	line(i18n.T("Standard error, by jackknife", "Erreur type, par jackknife"), "jackknife_se", r.JackknifeSE)
	line(i18n.T("Lower 95% bound, by bootstrap", "Borne basse à 95 %, par bootstrap"), "lower", stats.QuantileSorted(r.Replicates, 0.025))
	line(i18n.T("Upper 95% bound, by bootstrap", "Borne haute à 95 %, par bootstrap"), "upper", stats.QuantileSorted(r.Replicates, 0.975))
	s.page.Note(i18n.T("Both methods take the observations to be independent. For a quantile the jackknife is unreliable: prefer the bootstrap.",
		"Les deux méthodes supposent les observations indépendantes. Pour un quantile, le jackknife est peu fiable : préférez le bootstrap."))
	s.page.Chart(histogram(i18n.F("%s of the bootstrap samples", "%s des échantillons bootstrap", name), r.Replicates))
	return i18n.F("%s: %s, with a standard error of %s.", "%s : %s, avec une erreur type de %s.", name, short(r.Estimate), short(r.BootstrapSE)), nil
}
