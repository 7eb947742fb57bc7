package series

import (
	"math"

	"xlproc/internal/calc/stats"
)

// Outliers returns the positions of the positive levels that are reached by a
// move far beyond the median move around them: 25 times, or 12 times if the next
// move undoes it, as it does a typing slip. That next move is not listed. The
// median is a local one because crashes come among other large moves.
func Outliers(levels []float64) (positions []int) {
	const (
		step, slip = 25, 12
		leastMove  = 0.02
	)
	logs := make([]float64, len(levels))
	for i, level := range levels {
		logs[i] = math.Log(level)
	}
	moves := Differences(logs)
	for i := 0; i < len(moves); i++ {
		size := math.Abs(moves[i])
		if size < leastMove {
			continue
		}
		undone := i+1 < len(moves) && math.Abs(moves[i]+moves[i+1]) < size/4
		if usual := usualMove(moves, i); size > step*usual || undone && size > slip*usual {
			if positions = append(positions, i+1); undone {
				i++
			}
		}
	}
	return positions
}

// usualMove returns the median size of the moves around the i-th, leaving out
// levels that are only carried forward. It is infinite if they are too few.
func usualMove(moves []float64, i int) float64 {
	const reach, fewest = 20, 15
	var sizes []float64
	for _, move := range moves[max(i-reach, 0):min(i+reach+1, len(moves))] {
		if move != 0 {
			sizes = append(sizes, math.Abs(move))
		}
	}
	if len(sizes) < fewest {
		return math.Inf(1)
	}
	return stats.QuantileInPlace(sizes, 0.5)
}
