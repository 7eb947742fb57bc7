package report_test

import (
	"math"
	"slices"
	"testing"
	"time"

	"xlproc/internal/i18n"
	"xlproc/internal/report"
)

func TestALongLineKeepsItsEndsAndItsCrash(t *testing.T) {
	dates, values := make([]time.Time, 5000), make([]float64, 5000)
	for i := range dates {
		dates[i], values[i] = time.Date(2000, 1, 1+i, 0, 0, 0, 0, time.UTC), float64(100+(i+3)%7)
	}
	values[1234] = 60
	days := report.Days(dates)
	line := report.Thinned(i18n.Raw("x"), days, values)
	if n := len(line.X); n > 602 || !slices.IsSorted(line.X) || line.X[0] != days[0] || line.X[n-1] != days[4999] || slices.Min(line.Y) != 60 {
		t.Errorf("%d points from %v to %v, the lowest %v", n, line.X[0], line.X[n-1], slices.Min(line.Y))
	}
}

func TestALongLineKeepsItsPeakBesideAGap(t *testing.T) {
	x, y := make([]float64, 2000), make([]float64, 2000)
	y[0], y[3] = math.NaN(), 7
	if got := report.Thinned(i18n.Text{}, x, y).Y; len(got) >= len(y) || !slices.Contains(got, 7) {
		t.Errorf("%d points, starting with %v", len(got), got[:4])
	}
}
