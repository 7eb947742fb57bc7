package statistics

import (
	"fmt"
	"math"

	"xlproc/internal/calc/series"
	"xlproc/internal/i18n"
	"xlproc/internal/report"
)

// parameters fills a table with estimates whose standard errors come in the same order.
type parameters struct {
	*study
	table *report.Table
	se    []float64
}

func (p *parameters) add(label i18n.Text, key string, x float64) {
	se := report.Blank
	if len(p.se) > 0 {
		se, p.se = report.Num(p.se[0]), p.se[1:]
	}
	p.table.Add(report.Say(label), p.figure(key, x), se)
}

// main adds the study's main figure, which has no standard error.
func (p *parameters) main(label i18n.Text, key string, x float64) {
	p.table.Add(report.Say(label), p.headline(key, label, x))
}

func (p *parameters) each(label i18n.Text, key string, xs []float64) {
	for i, x := range xs {
		p.add(i18n.F("%s %d", "%s %d", label, i+1), fmt.Sprintf("%s%d", key, i+1), x)
	}
}

var (
	meanLabel  = i18n.T("Mean", "Moyenne")
	stepColumn = report.Col("step", "Periods ahead", "Horizon", report.Whole)
)

func (s *study) arma() (i18n.Text, error) {
	fit, err := series.FitARMA(s.Context, s.y, s.p, s.q)
	how := i18n.T("conditional least squares", "moindres carrés conditionnels")
	if err == nil && s.bayesian {
		fit, err = series.SampleARMA(s.Context, s.y, s.p, s.q, s.Seed().For(s.key("sampler")))
		how = i18n.T("posterior means", "moyennes a posteriori")
	}
	if err != nil {
		return i18n.Text{}, err
	}
	if fit.Edge {
		s.doubt(i18n.T("The model is on the edge of stationarity or of invertibility, so its mean and its forecasts are unreliable. Study differences or returns; if they are already, study the series itself.",
			"Le modèle est à la limite de la stationnarité ou de l'inversibilité : sa moyenne et ses prévisions sont peu fiables. Étudiez les différences ou les rendements ; si c'est déjà le cas, étudiez la série elle-même."))
	}
	if fit.RootsCancel() {
		s.doubt(i18n.T("The AR and MA parts nearly cancel, so their coefficients mean little. Lower p and q.", "Les parties AR et MA se compensent presque : leurs coefficients sont peu significatifs. Réduisez p et q."))
	}
	name := i18n.F("ARMA(%d, %d)", "ARMA(%d, %d)", s.p, s.q)
	p := parameters{s, s.estimates(i18n.F("%s, by %s", "%s, par %s", name, how)), fit.SE}
	p.add(meanLabel, "mean", fit.Mean)
	p.each(i18n.Raw("AR"), "ar", fit.AR)
	p.each(i18n.Raw("MA"), "ma", fit.MA)
	p.add(i18n.T("Variance of the residuals", "Variance des résidus"), "sigma2", fit.Sigma2)
	p.add(i18n.T("AIC per observation", "AIC par observation"), "aic", math.Log(fit.Sigma2)+2*float64(s.p+s.q+2)/float64(len(s.y)))
	values, variances := fit.Forecast(s.y, s.horizon)
	p.main(i18n.T("Forecast of the next period", "Prévision de la période suivante"), "next_value", values[0])
	verdicts := s.checks(i18n.T("Tests of the residuals", "Tests des résidus"), diagnose(fit.Residuals, nil, s.lags))
	s.forecast(values, variances)
	s.page.Chart(correlogram(fit.Residuals))
	return i18n.F("%s forecasts %s next. Residuals: %s.", "%s prévoit %s pour la période suivante. Résidus : %s.", name, short(values[0]), verdicts), nil
}

// forecast lays out the values to come and their 95% band.
func (s *study) forecast(values, variances []float64) {
	columns := []report.Column{stepColumn, report.Col("forecast", "Forecast", "Prévision", report.Precise), report.Col("lower", "Lower 95% bound", "Borne basse à 95 %", report.Precise), report.Col("upper", "Upper 95% bound", "Borne haute à 95 %", report.Precise)}
	t := s.page.Table(s.key("forecast"), i18n.T("Forecast", "Prévision"), columns...)
	past, last := s.y[max(0, len(s.y)-max(60, 3*s.horizon)):], s.y[len(s.y)-1]
	chart := report.Chart{Kind: report.XY, Title: i18n.T("The series and its forecast", "La série et sa prévision"), Y: valueAxis(past),
		X: report.Axis{Label: i18n.T("Periods from the last observation", "Périodes depuis la dernière observation"), Unit: report.Whole}}
	chart.Series = []report.Series{report.Thinned(i18n.T("Observed", "Observé"), ramp(1-len(past), len(past)), past)}
	for k, style := range []report.SeriesStyle{report.Line, report.Dashed, report.Dashed} {
		chart.Series = append(chart.Series, report.Series{Name: columns[k+1].Label, X: ramp(0, s.horizon+1), Y: []float64{last}, Style: style, Colour: 2})
	}
	for h, y := range values {
		row, margin := []report.Value{report.Int(h + 1)}, 1.96*math.Sqrt(variances[h])
		for k, x := range []float64{y, y - margin, y + margin} {
			row, chart.Series[k+1].Y = append(row, report.Num(x)), append(chart.Series[k+1].Y, x)
		}
		t.Add(row...)
	}
	s.page.Note(i18n.T("The band takes the coefficients as known and the residuals as normal.", "L'intervalle suppose les coefficients connus et les résidus gaussiens."))
	s.page.Chart(chart)
}

// ramp returns n whole numbers from first on.
func ramp(first, n int) []float64 {
	xs := make([]float64, n)
	for i := range xs {
		xs[i] = float64(first + i)
	}
	return xs
}

func (s *study) garch() (i18n.Text, error) {
	y := s.y
	if len(s.x) > 0 {
		fit, err := series.Residuals(s.y, s.x)
		if err != nil {
			return i18n.Text{}, err
		}
		s.regression(fit)
		y = fit.Residuals
	}
	fit, err := series.FitGARCH(s.Context, y, s.p, s.q)
	if err != nil {
		return i18n.Text{}, err
	}
	if len(y) < 250 {
		s.doubt(i18n.F("With %d observations, fewer than 250, the estimates are fragile.", "Avec %d observations, soit moins de 250, les estimations sont fragiles.", len(y)))
	}
	if rho := series.Autocorrelations(y, 1)[0]; rho > 0.8 {
		s.doubt(i18n.F("Each value is close to the one before (autocorrelation %.2f), as prices are, so this volatility is not that of their changes. Set transform to log_return or difference.",
			"Chaque valeur est proche de la précédente (autocorrélation de %.2f), comme le sont des cours : cette volatilité n'est pas celle de leurs variations. Réglez transformation sur rendement_logarithmique ou différence.", rho))
	}
	integrated := fit.Persistence() > 0.999
	if integrated {
		s.doubt(i18n.T("The persistence exceeds 0.999: the variance hardly reverts, and no long-run variance is given. Check that the series holds returns and not prices.",
			"La persistance dépasse 0,999 : la variance ne revient guère à un niveau moyen, et aucune variance de long terme n'est donnée. Vérifiez que la série contient des rendements et non des cours."))
	}
	logLikelihood, h := fit.Filter(y, s.horizon)
	name := i18n.F("GARCH(%d, %d)", "GARCH(%d, %d)", s.p, s.q)
	p := parameters{s, s.estimates(i18n.F("%s, by maximum likelihood", "%s, par maximum de vraisemblance", name)), fit.SE}
	p.add(meanLabel, "mean", fit.Mean)
	p.add(i18n.T("Omega", "Oméga"), "omega", fit.Omega)
	p.each(i18n.Raw("Alpha"), "alpha", fit.Alpha)
	p.each(i18n.T("Beta", "Bêta"), "beta", fit.Beta)
	p.add(i18n.T("Persistence", "Persistance"), "persistence", fit.Persistence())
	if !integrated {
		p.add(i18n.T("Long-run variance", "Variance de long terme"), "long_run_variance", fit.LongRunVariance())
	}
	p.add(i18n.T("Variance of the next period", "Variance de la période suivante"), "next_variance", h[len(y)])
	next := math.Sqrt(h[len(y)])
	p.main(i18n.T("Volatility of the next period", "Volatilité de la période suivante"), "next_volatility", next)
	p.add(i18n.T("Log-likelihood", "Log-vraisemblance"), "log_likelihood", logLikelihood)
	if fit.SE == nil {
		s.page.Note(i18n.T("An estimate lies on a bound or is not identified, so there are no standard errors. With alpha at 0 the variance is constant and beta means nothing.",
			"Une estimation est sur une borne ou n'est pas identifiée : il n'y a pas d'erreurs types. Si alpha est nul, la variance est constante et bêta n'a pas de sens."))
	}
	s.volatilities(y, h, fit.Mean)
	return i18n.F("%s gives a volatility of %s for the next period, with a persistence of %.3f.", "%s donne une volatilité de %s pour la période suivante, avec une persistance de %.3f.", name, short(next), fit.Persistence()), nil
}

// volatilities lays out what follows from the variances h, of each observation of y
// and then of the periods to come.
func (s *study) volatilities(y, h []float64, mean float64) {
	sd, scaled := make([]float64, len(h)), make([]float64, len(y))
	for i := range h {
		if sd[i] = math.Sqrt(h[i]); i < len(y) {
			scaled[i] = (y[i] - mean) / sd[i]
		}
	}
	s.checks(i18n.T("Tests of the standardised residuals", "Tests des résidus standardisés"), diagnose(scaled, nil, s.lags))
	volatility := report.Col("volatility", "Volatility", "Volatilité", report.Precise)
	t := s.page.Table(s.key("forecast"), i18n.T("Forecast, for one period", "Prévision, par période"), stepColumn, report.Col("variance", "Variance", "Variance", report.Precise), volatility)
	for k := range s.horizon {
		t.Add(report.Int(k+1), report.Num(h[len(y)+k]), report.Num(sd[len(y)+k]))
	}
	axis := valueAxis(sd)
	axis.Label, axis.Fit = volatility.Label, false
	s.page.Chart(report.Chart{Kind: report.XY, Title: i18n.T("The series studied", "La série étudiée"), X: s.timeline.Axis(), Y: valueAxis(y), Series: []report.Series{report.Thinned(i18n.Raw(s.names[0]), s.times, y)}})
	s.page.Chart(report.Chart{Kind: report.XY, Title: i18n.T("Conditional volatility", "Volatilité conditionnelle"), X: s.timeline.Axis(), Y: axis, Series: []report.Series{report.Thinned(volatility.Label, s.times, sd[:len(y)])}})
}
