package series

import (
	"math"
	"slices"
	"testing"
)

func TestOutliers(t *testing.T) {
	// levels moves by 0.5% up and down, but for the moves given by position.
	levels := func(n int, moves map[int]float64) []float64 {
		x := []float64{100}
		for i := 1; i < n; i++ {
			move, given := moves[i]
			if !given {
				move = 0.005 * float64(1-2*(i%2))
			}
			x = append(x, x[i-1]*math.Exp(move))
		}
		return x
	}
	crisis := map[int]float64{50: -0.2, 51: 0.18}
	for i := range 15 {
		crisis[49-i], crisis[52+i] = -0.03, 0.03
	}
	for name, tt := range map[string]struct {
		levels []float64
		want   []int
	}{
		"a slip":                 {levels(100, map[int]float64{50: 0.08, 51: -0.075}), []int{50}},
		"a fall of its size":     {levels(100, map[int]float64{50: -0.08}), nil},
		"a split":                {levels(100, map[int]float64{50: -0.22}), []int{50}},
		"the last level":         {levels(100, map[int]float64{99: 0.2}), []int{99}},
		"a crash among others":   {levels(100, crisis), nil},
		"too few moves to judge": {levels(10, map[int]float64{5: 0.3}), nil},
		"levels carried forward": {slices.Concat(slices.Repeat([]float64{100}, 30), slices.Repeat([]float64{104}, 30)), nil},
	} {
		if got := Outliers(tt.levels); !slices.Equal(got, tt.want) {
			t.Errorf("%s: %v, want %v", name, got, tt.want)
		}
	}
}
