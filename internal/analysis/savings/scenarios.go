package savings

import (
	"xlproc/internal/analysis/scenarios"
	"xlproc/internal/calc/savings"
	"xlproc/internal/i18n"
)

// importScenarios reads Savings_scenarios.
func (s *study) importScenarios() {
	set := scenarioFormat.Read(s.Run, s.policy.Horizon)
	if set == nil {
		return
	}
	s.imported = set
	grid := set.Grids(scenarios.ZeroRates)[0]
	deflators, equity, property, prices := set.Series(deflator), set.Series(equityReturn), set.Series(propertyReturn), set.Series(inflation)
	imported := &savings.Imported{
		Curve: s.curve, Count: set.Len(), Antithetic: pairedScenarios.Get(s.In),
		Read: func(scenario, year int, rates []float64) savings.Observation {
			for j := range rates {
				rates[j] = grid.At(scenario, year, j)
			}
			return savings.Observation{
				Deflator: deflators.At(scenario, year), Equity: equity.At(scenario, year),
				Property: property.At(scenario, year), Inflation: prices.At(scenario, year),
			}
		},
	}
	for _, m := range grid.Maturities {
		imported.Maturities = append(imported.Maturities, float64(m))
	}
	if imported.Antithetic && set.Len()%2 == 1 {
		s.Log.Error(scenarios.CodeShape, pairedScenarios.Ref(s.In), i18n.F("%d scenarios cannot come in pairs. Complete the last pair, or set %s to no.",
			"%d scénarios ne peuvent pas aller par paires. Complétez la dernière paire ou réglez %s sur non.", set.Len(), pairedScenarios.Decl().Name()))
	}
	if !deflators.Present() {
		s.assume(martingaleNames[savings.DeflatorTest].label, i18n.T("that of a deposit rolled at the one-year rate", "celui d'un dépôt renouvelé au taux à un an"))
	}
	if last := grid.Maturities[len(grid.Maturities)-1]; last != len(grid.Maturities) || last < 10 {
		s.assume(i18n.T("Maturities that the scenarios lack", "Maturités absentes des scénarios"),
			i18n.T("constant forward rates between those given and beyond the last", "taux à terme constants entre celles données et au-delà de la dernière"))
	}
	s.scenarios = imported
}

// writeGenerated adds the sheet of the generated scenarios, which are made again
// as it is written.
func (s *study) writeGenerated() {
	curve := scenarios.Points{Term: scenarios.ZeroRates}
	for m := 1; m <= s.model.Reach(); m++ {
		curve.Maturities = append(curve.Maturities, m)
	}
	path := savings.NewPath(s.policy.Horizon, s.model.Reach())
	fill, held := s.generator.Filler(path), -1
	sheet := s.Out.Sheet(i18n.T("Savings paths", "Épargne trajectoires"), i18n.T("Euro fund: generated scenarios", "Fonds en euros : scénarios générés"))
	scenarioFormat.Write(s.Run, sheet, scenarios.Output{
		Key: "savings.scenarios", Count: s.generator.Len(), Years: s.policy.Horizon,
		Scalars: scenarioFormat.Scalars, Curves: []scenarios.Points{curve},
		Row: func(scenario, year int, values []float64) {
			if scenario != held {
				fill(scenario)
				held = scenario
			}
			first := copy(values, []float64{path.Deflator[year], path.Equity[year] - 1, path.Property[year] - 1, path.Inflation[year]})
			for j, m := range curve.Maturities {
				values[first+j] = path.Rate(year, m)
			}
		},
	})
}
