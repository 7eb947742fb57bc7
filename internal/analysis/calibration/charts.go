package calibration

import (
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"xlproc/internal/calc/calibration"
	"xlproc/internal/calc/stats"
	"xlproc/internal/i18n"
	"xlproc/internal/report"
)

var (
	dateAxis      = report.Axis{Label: i18n.T("Date", "Date"), Unit: report.Date}
	returnAxis    = report.Axis{Label: i18n.T("One-year return", "Rendement annuel"), Unit: report.Percent}
	observedLabel = i18n.T("Observed", "Observé")
	quantileLabel = i18n.T("Value at risk", "VaR")
)

func indexCharts(s *report.Sheet, x *series) {
	levels := []report.Series{report.Thinned(i18n.Raw(x.name), report.Days(x.path.Dates), x.path.Levels[0])}
	if x.deducted != nil {
		state := x.deducted.within(x.period)
		levels = append(levels, report.Thinned(i18n.Raw(x.deducted.name), report.Days(state.Dates), state.Levels[0]))
	}
	s.Chart(report.Chart{Kind: report.XY, Title: i18n.F("%s: level", "%s : niveau", x.name), Series: levels,
		X: dateAxis, Y: report.Axis{Label: i18n.T("Level", "Niveau"), Fit: true}})

	var ends []time.Time
	for _, r := range x.study.Returns {
		ends = append(ends, r.End)
	}
	values, q := x.study.Returns.Values(), x.study.Quantiles[calibration.Historical]
	s.Chart(report.Chart{Kind: report.XY, Title: i18n.F("%s: rolling returns", "%s : rendements glissants", x.name), X: dateAxis, Y: returnAxis, Series: []report.Series{
		report.Thinned(returnAxis.Label, report.Days(ends), values),
		{Name: i18n.T("Historical value at risk", "VaR historique"), X: report.Days([]time.Time{ends[0], ends[len(ends)-1]}), Y: []float64{q, q}, Style: report.Dashed},
	}})
	s.Chart(histogram(i18n.F("%s: returns, fitted laws and historical VaR", "%s : rendements, lois et VaR historique", x.name), observedLabel, values, q, x.study.Fits[:]))
	s.Chart(quantilePlot(x))
}

// histogram outlines its bars on a numeric axis, where the quantile can be marked exactly.
func histogram(title, name i18n.Text, values []float64, quantile float64, fits []calibration.Fit) report.Chart {
	bins := stats.Histogram(values, 0)
	bars := report.Series{Name: name, Style: report.Line}
	for _, b := range bins {
		bars.X, bars.Y = append(bars.X, b.Lo, b.Lo, b.Hi, b.Hi), append(bars.Y, 0, b.Share, b.Share, 0)
	}
	series := []report.Series{bars, {Name: quantileLabel, X: []float64{quantile, quantile}, Y: []float64{0, slices.Max(bars.Y)}, Style: report.Dashed}}
	grid, half := floats.Span(make([]float64, 41), bins[0].Lo, bins[len(bins)-1].Hi), (bins[0].Hi-bins[0].Lo)/2
	for _, f := range fits {
		if f.Err != nil {
			continue
		}
		density := report.Series{Name: lawLabel(f.Family), X: grid, Style: report.Line}
		for _, at := range grid {
			density.Y = append(density.Y, f.CDF(at+half)-f.CDF(at-half))
		}
		series = append(series, density)
	}
	return report.Chart{Kind: report.XY, Title: title, Series: series, X: returnAxis, Y: report.Axis{Label: i18n.T("Share of the years", "Part des années"), Unit: report.Percent}}
}

func quantilePlot(x *series) report.Chart {
	points, _ := stats.NormalPlot(x.study.Returns.Values(), 80) // the study has accepted the returns
	series := []report.Series{{Name: observedLabel, Style: report.Points}}
	for _, p := range points {
		series[0].X, series[0].Y = append(series[0].X, p.Normal), append(series[0].Y, p.Value)
	}
	for _, family := range slices.Compact([]calibration.Family{calibration.Normal, x.study.Best}) {
		line := report.Series{Name: lawLabel(family), X: series[0].X, Style: report.Line}
		for _, z := range line.X {
			line.Y = append(line.Y, x.study.Fits[family].Quantile(distuv.UnitNormal.CDF(z)))
		}
		series = append(series, line)
	}
	return report.Chart{Kind: report.XY, Title: i18n.F("%s: quantile-quantile plot", "%s : diagramme quantile-quantile", x.name), Series: series,
		X: report.Axis{Label: i18n.T("Standard normal quantile", "Quantile de la loi normale réduite"), Unit: report.Decimal}, Y: returnAxis}
}
