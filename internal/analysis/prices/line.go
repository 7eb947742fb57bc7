package prices

import (
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"xlproc/internal/i18n"
	"xlproc/internal/report"
)

// Line draws dated values. A long series keeps its ends and the lowest and
// highest point of each stretch, so that no crash is lost.
func Line(name i18n.Text, dates []time.Time, values []float64) report.Series {
	const stretches = 300
	kept, size := []int{0}, len(values)/stretches+1
	for first := 0; first < len(values); first += size {
		part := values[first:min(first+size, len(values))]
		lo, hi := first+floats.MinIdx(part), first+floats.MaxIdx(part)
		kept = append(kept, min(lo, hi), max(lo, hi))
	}
	line, days := report.Series{Name: name, Style: report.Line}, report.Days(dates)
	for _, i := range slices.Compact(append(kept, len(values)-1)) {
		line.X, line.Y = append(line.X, days[i]), append(line.Y, values[i])
	}
	return line
}
