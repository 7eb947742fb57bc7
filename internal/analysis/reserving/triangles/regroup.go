package triangles

import (
	"cmp"
	"fmt"
	"math"

	"xlproc/internal/i18n"
)

// regroup makes origins or steps longer. It keeps the last diagonal and counts
// back from it, so that the newest amounts are never lost.
func (b *builder) regroup() {
	old := *b.t
	period, step := cmp.Or(b.shape.GroupOrigins, old.Period), cmp.Or(b.shape.GroupAges, old.Step)
	if period == old.Period && step == old.Step {
		return
	}
	if period%old.Period != 0 || step%old.Step != 0 || period%step != 0 || old.Period%old.Step != 0 {
		b.fail(CodeCalendar, old.At, i18n.F(
			"%s has origins of %s and steps of %s, which cannot be grouped into origins of %s and steps of %s. Grouping only lengthens, and a step cannot be longer than an origin.",
			"%s a des survenances qui durent %s et des pas qui durent %s, que l'on ne peut pas porter à %s et %s. Un regroupement ne fait qu'allonger, et un pas ne peut pas dépasser une survenance.",
			old.Title, old.Period.Label(), old.Step.Label(), period.Label(), step.Label()))
		return
	}
	var offset Months // where a year starts
	if period == old.Period {
		offset = old.Origins[0].Start
	} else if old.Dated {
		offset = b.shape.YearStart
	}
	startOf := func(i int) Months { return floorDiv(old.Origins[i].Start-offset, period)*period + offset }
	t, every, diagonal := b.t, int(step/old.Step), old.Diagonal()
	t.Rows, t.Origins, t.Starts, t.Labels, t.cells = nil, nil, nil, nil, nil
	if t.Period, t.Step = period, step; t.Elapsed > 0 {
		t.Elapsed = 1 - (1-t.Elapsed)/float64(every)
	}
	for lo, hi := 0, 0; lo < len(old.Rows); lo = hi {
		o := Origin{Label: old.Origins[lo].Label, Start: startOf(lo), At: old.Origins[lo].At}
		for ; hi < len(old.Rows) && startOf(hi) == o.Start; hi++ {
			o.Premium += old.Origins[hi].Premium
		}
		if old.Dated && period != old.Period {
			o.Label = periodLabel(o.Start, period)
		}
		start := old.Starts[lo] - int((old.Origins[lo].Start-o.Start)/old.Step)
		skipped := (diagonal - start) % every
		t.FirstAge = old.FirstAge + Months(skipped)*old.Step
		row := old.sums(lo, hi, start+skipped, every)
		if len(row) == 0 {
			b.fail(CodeHole, o.At, i18n.F("In %s, the origin %s has no amount at the ages that grouping keeps. Enter the missing amounts.",
				"Dans %s, la survenance %s n'a aucun montant aux âges que le regroupement conserve. Saisissez les montants manquants.", old.Title, o.Label))
		}
		t.Rows, t.Origins, t.Starts = append(t.Rows, row), append(t.Origins, o), append(t.Starts, int((o.Start-startOf(0))/step))
	}
	t.first, t.gap = age{n: int(t.FirstAge), unit: Month}, int(step)
	for j := range t.Ages() {
		t.Labels = append(t.Labels, fmt.Sprintf("%dm", t.FirstAge+Months(j)*step))
	}
}

// sums adds up the origins lo to hi on every so many diagonals. One that has
// reached the last age stays at its last amount.
func (t *Triangle) sums(lo, hi, from, every int) []float64 {
	var row []float64
	known, diagonal, end := 0, t.Diagonal(), t.Calendar(hi-1, len(t.Labels)-1)
	for c := from; c <= diagonal && c-every < end; c += every {
		sum := 0.0
		for i := lo; i < hi; i++ {
			switch own, j := t.Rows[i], c-t.Starts[i]; {
			case j < 0:
			case j < len(own) || len(own) == len(t.Labels):
				sum += own[min(j, len(own)-1)]
			default:
				sum = math.NaN()
			}
		}
		if row = append(row, sum); !math.IsNaN(sum) {
			known = len(row)
		}
	}
	return row[:known]
}
