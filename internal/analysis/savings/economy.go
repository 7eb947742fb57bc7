package savings

import (
	"cmp"

	"xlproc/internal/calc/savings"
	"xlproc/internal/cell"
	"xlproc/internal/i18n"
	"xlproc/internal/input"
	"xlproc/internal/report"
)

// parameter is one of the generator's, and where it came from.
type parameter struct {
	key    string
	label  i18n.Text
	unit   report.Unit
	value  float64
	origin origin
}

type origin int

const (
	fromSetting origin = iota
	fromHistory
	fromDefault
)

// readScenarios takes the user's scenarios, or else sets the generator up.
func (s *study) readScenarios() {
	if s.In.Has(scenarioFormat.Table) {
		s.importScenarios()
		return
	}
	s.history = s.readHistory()
	economy := s.readEconomy()
	count := scenarioCount.Get(s.In)
	if count%2 == 1 {
		count++
		s.assume(i18n.T("Number of scenarios", "Nombre de scénarios"), i18n.F("%d, to complete the last pair", "%d, pour compléter la dernière paire", count))
	}
	var err error
	if s.generator, err = savings.NewGenerator(s.curve, economy, count, s.Seed().For("savings")); err != nil {
		at := cmp.Or(equityProperty.Ref(s.In), rateProperty.Ref(s.In), rateEquity.Ref(s.In))
		if at == (cell.Ref{}) && s.history.data != nil {
			at = s.history.data.Ref()
		}
		s.Log.Error(codeCorrelations, at, i18n.F(
			"The correlations rate-equity %.2f, rate-property %.2f and equity-property %.2f cannot hold together: their matrix is not positive definite. Set one of them nearer to 0.",
			"Les corrélations taux-actions %.2f, taux-immobilier %.2f et actions-immobilier %.2f sont incompatibles : leur matrice n'est pas définie positive. Rapprochez l'une d'elles de 0.",
			economy.RateEquity, economy.RateProperty, economy.EquityProperty))
		return
	}
	s.scenarios = s.generator
}

func (s *study) readEconomy() (e savings.Economy) {
	var defaulted []i18n.Text
	for _, p := range []struct {
		into    *float64
		setting *input.Field[float64]
		en, fr  string
	}{
		{&e.Speed, meanReversion, "Short rate: speed of mean reversion", "Taux court : vitesse de retour à la moyenne"},
		{&e.RateVolatility, rateVolatility, "Short rate: volatility", "Taux court : volatilité"},
		{&e.EquityVolatility, equityVolatility, "Equity: volatility", "Actions : volatilité"},
		{&e.PropertyVolatility, propertyVolatility, "Property: volatility", "Immobilier : volatilité"},
		{&e.RateEquity, rateEquity, "Correlation of rate and equity", "Corrélation taux-actions"},
		{&e.RateProperty, rateProperty, "Correlation of rate and property", "Corrélation taux-immobilier"},
		{&e.EquityProperty, equityProperty, "Correlation of equity and property", "Corrélation actions-immobilier"},
		{&e.OpeningInflation, openingInflation, "Inflation: at the closing date", "Inflation : à la clôture"},
		{&e.Inflation.Mean, inflationMean, "Inflation: long-term mean", "Inflation : moyenne de long terme"},
		{&e.Inflation.Speed, inflationSpeed, "Inflation: speed of mean reversion", "Inflation : vitesse de retour à la moyenne"},
		{&e.Inflation.Volatility, inflationVolatility, "Inflation: volatility", "Inflation : volatilité"},
	} {
		shown := parameter{key: p.setting.Decl().Key, label: i18n.T(p.en, p.fr), unit: report.Factor}
		if p.setting.Decl().Type == input.TypeRate {
			shown.unit = report.Percent
		}
		if estimate, fitted := s.history.estimates[p.setting]; fitted && !s.given(p.setting) {
			shown.value, shown.origin = estimate, fromHistory
			s.In.Assume(p.setting.Decl().Name(), i18n.F("%s, estimated from %s", "%s, estimé sur %s", p.setting.Show(estimate), historyTable.Title("")))
		} else if shown.value = p.setting.Get(s.In); !s.given(p.setting) {
			shown.origin = fromDefault
			if p.setting == rateVolatility || p.setting == equityVolatility || p.setting == propertyVolatility {
				defaulted = append(defaulted, i18n.F("%s (%s)", "%s (%s)", p.setting.Decl().Name(), p.setting.Show(shown.value)))
			}
		}
		*p.into, s.parameters = shown.value, append(s.parameters, shown)
	}
	if defaulted != nil {
		s.Log.Warn(codeIllustrative, s.points.Ref(), i18n.F(
			"The scenarios use illustrative, low volatilities, which understate the cost of the guarantees: %s. Set them, or add the table Savings_history.",
			"Les scénarios utilisent des volatilités indicatives et faibles, qui sous-estiment le coût des garanties : %s. Renseignez-les ou ajoutez le tableau Épargne_historique.", i18n.Join(", ", defaulted...)))
	}
	return e
}

// given reports whether the user gave a setting, without counting its default as used.
func (s *study) given(setting *input.Field[float64]) bool {
	for _, used := range s.In.Given() {
		if used.Key == setting.Decl().Key {
			return true
		}
	}
	return false
}
