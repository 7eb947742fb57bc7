package report

import (
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"xlproc/internal/cell"
	"xlproc/internal/i18n"
)

// ChartKind is the form of a chart.
type ChartKind uint8

// The kinds of chart. All but XY plot their series over Categories.
const (
	Bars           ChartKind = iota // side by side; a series of style Line is drawn over them
	StackedBars                     // likewise
	HorizontalBars                  // for a ranking, or long labels
	Histogram                       // bars that touch
	Lines
	XY        // each series has its own X, on a numeric or date axis
	Waterfall // one series of steps; see Chart.Levels
)

// SeriesStyle is how a series is drawn.
type SeriesStyle uint8

// The styles. Default is a bar in a chart of bars, else a line.
const (
	Default SeriesStyle = iota
	Line
	Dashed
	Points
	LineAndPoints
	Highlight // large points, for the few that matter
	Faint     // a thin grey line, one among many; it has no legend entry
)

// Chart is a native chart. It carries its own data, which is written to a hidden
// sheet. Give it a title and both axis labels. A NaN in a series is a gap.
type Chart struct {
	Kind       ChartKind
	Title      i18n.Text
	X, Y       Axis
	Categories []i18n.Text
	Series     []Series
	// Levels lists the categories of a Waterfall whose value is a level, drawn
	// from zero, and not a step.
	Levels []int
}

// Axis is an axis of a chart.
type Axis struct {
	Label i18n.Text
	Unit  Unit
	// Fit lets the axis start near the least value and not at zero, as suits
	// prices, factors and years. Dates always fit.
	Fit bool
	// Reach makes an axis from zero go at least this far, so that charts that stand
	// side by side share a scale.
	Reach float64
}

// Series is one set of points.
type Series struct {
	Name  i18n.Text
	X, Y  []float64 // X only in an XY chart
	Style SeriesStyle
	// Colour is the place in the palette, from 1, to give two series the same
	// colour. Zero takes the next one.
	Colour int
}

// Thinned returns a line for an XY chart. A long one keeps its ends and the lowest
// and highest point of each stretch, so that no peak or crash is lost.
func Thinned(name i18n.Text, x, y []float64) Series {
	const stretches = 300
	line := Series{Name: name, Style: Line}
	if len(y) == 0 {
		return line
	}
	kept, size := []int{0}, len(y)/stretches+1
	for first := 0; first < len(y); first += size {
		part := y[first:min(first+size, len(y))]
		lo, hi := first+floats.MinIdx(part), first+floats.MaxIdx(part)
		kept = append(kept, min(lo, hi), max(lo, hi))
	}
	for _, i := range slices.Compact(append(kept, len(y)-1)) {
		line.X, line.Y = append(line.X, x[i]), append(line.Y, y[i])
	}
	return line
}

// Labels makes categories of users' texts.
func Labels(labels []string) []i18n.Text {
	out := make([]i18n.Text, len(labels))
	for i, s := range labels {
		out[i] = i18n.Raw(s)
	}
	return out
}

// Days makes the X of a series from dates, for an axis whose unit is Date.
func Days(dates []time.Time) []float64 {
	out := make([]float64, len(dates))
	for i, t := range dates {
		out[i] = cell.Serial(t, false)
	}
	return out
}
