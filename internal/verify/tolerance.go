package verify

import (
	"math"
	"runtime"

	"xlproc/internal/report"
)

// exact is the relative gap allowed between two computations on one family of
// processors.
const exact = 1e-9

// Tolerance is how far a recomputation may be from what a result holds. It plays
// no part in finding altered cells, which are compared with the record.
type Tolerance struct {
	// OtherProcessor says that the result was made on another family of processors.
	OtherProcessor bool
	// The relative gaps allowed to a keyed figure, and to a cell of a table.
	Figure, Cell float64
}

// toleranceFor allows for processors that fuse a product and a sum, as arm64 does.
// A search for a best fit then stops at a slightly different point: figures move
// by up to 1e-6, and a parameter on which the fit hardly depends by up to 1e-3.
func toleranceFor(processor string) Tolerance {
	if processor == "" || processor == runtime.GOARCH {
		return Tolerance{Figure: exact, Cell: exact}
	}
	return Tolerance{OtherProcessor: true, Figure: 1e-5, Cell: 5e-3}
}

func (t Tolerance) allows(relative float64, now report.Value, then float64) bool {
	const halfCent = 0.005 // what is left of a difference of large sums is only rounding
	return within(relative, now.Num, then) || t.OtherProcessor && now.Unit == report.Amount && math.Abs(now.Num-then) < halfCent
}

func within(relative, a, b float64) bool {
	return math.Abs(a-b) <= relative*max(math.Abs(a), math.Abs(b), 1)
}
