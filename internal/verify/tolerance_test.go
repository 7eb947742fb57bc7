package verify

import (
	"runtime"
	"testing"

	"xlproc/internal/report"
)

// The pairs are what the samples gave on amd64 and on arm64.
func TestOnlyAnotherProcessorExcusesItsRounding(t *testing.T) {
	own, other := toleranceFor(runtime.GOARCH), toleranceFor("another")
	for _, tt := range []struct {
		what    string
		now     report.Value
		then    float64
		excused bool
	}{
		{"Clark's reserve", report.Num(28770283.28).As(report.Amount), 28770281.81, true},
		{"a leakage that is nil", report.Num(3.352761269e-08).As(report.Amount), -1.601874828e-07, true},
		{"a reserve that is 0.01% off", report.Num(28770283.28).As(report.Amount), 28773160, false},
		{"a rate that is a tenth of a point off", report.Num(0.031).As(report.Percent), 0.03, false},
	} {
		if own.allows(own.Figure, tt.now, tt.then) || other.allows(other.Figure, tt.now, tt.then) != tt.excused {
			t.Errorf("%s is judged wrongly", tt.what)
		}
	}
}
