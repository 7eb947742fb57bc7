package writer

import (
	"math"
	"strings"

	"github.com/xuri/excelize/v2"

	"xlproc/internal/i18n"
	"xlproc/internal/report"
)

// crowded reports categories of which a word would be cut in two.
func (b *builder) crowded(categories []i18n.Text) bool {
	const across = 66 // characters under the plot
	for _, c := range categories {
		for word := range strings.FieldsSeq(c.In(b.lang)) {
			if n := len([]rune(word)); n > 5 && n*min(len(categories), 24) > across {
				return true
			}
		}
	}
	return false
}

// extent returns the least and the greatest value; the first is the larger if there is none.
func extent(series []report.Series, values func(report.Series) []float64) (lo, hi float64) {
	lo, hi = math.Inf(1), math.Inf(-1)
	for _, s := range series {
		for _, x := range values(s) {
			if isFinite(x) {
				lo, hi = min(lo, x), max(hi, x)
			}
		}
	}
	return lo, hi
}

// scale sets an axis's number format and, if it is to fit, its ends.
func (b *builder) scale(out *excelize.ChartAxis, a report.Axis, series []report.Series, bars bool, values func(report.Series) []float64) {
	lo, hi := extent(series, values)
	if lo > hi {
		return
	}
	fit := (a.Fit || a.Unit == report.Date) && hi-lo > 1e-9*math.Abs(hi)
	if !fit {
		lo, hi = min(lo, 0), max(hi, a.Reach)
	}
	step := niceStep((hi - lo) / 6)
	if a.Unit == report.Whole || a.Unit == report.Count {
		step = max(step, 1)
		out.MajorUnit = step
	}
	out.NumFmt.CustomNumFmt = b.axisFormat(a.Unit, step, max(-lo, hi))
	if a.Unit == report.Percent && !bars && hi > 0.9 && hi < 1+1e-9 { // a probability stops at 100%
		out.Maximum = new(1.0)
	} else if a.Reach > 0 {
		out.Maximum = new(step * math.Ceil(hi/step))
	}
	switch {
	case fit && a.Unit == report.Date:
		out.Minimum, out.Maximum, out.MajorUnit = new(b.dateAxis(lo, lo)), new(b.dateAxis(hi, lo)), (hi-lo)/5
		if b.serial(lo) < 1 {
			out.NumFmt.CustomNumFmt, out.MajorUnit = "0", 0
		}
	case !fit && lo == 0 && hi > 0 && bars: // or else small gaps would look large
		out.Minimum = new(0.0)
	case fit:
		out.Minimum, out.Maximum, out.MajorUnit = new(step*math.Floor(lo/step+1e-9)), new(step*math.Ceil(hi/step-1e-9)), step
	}
}

// dateAxis converts a date for an axis that starts at first. A workbook shows
// no date before 1900, so such an axis counts in years.
func (b *builder) dateAxis(x, first float64) float64 {
	if b.serial(first) < 1 {
		return 1900 + (x-2)/365.2425
	}
	return b.serial(x)
}

func niceStep(rough float64) float64 {
	if !(rough > 0) {
		return 1
	}
	power := math.Pow10(int(math.Floor(math.Log10(rough))))
	for _, m := range []float64{1, 2, 5} {
		if m*power >= rough {
			return m * power
		}
	}
	return 10 * power
}

// axisFormat shows as many decimals as tell the ticks apart.
func (b *builder) axisFormat(u report.Unit, step, largest float64) string {
	decimals := func(step float64) string {
		n := min(int(math.Ceil(-math.Log10(step/2.5)-1e-9)), 8)
		if step >= 5 || n <= 0 {
			return ""
		}
		return "." + "00000000"[:n]
	}
	switch {
	case u == report.Date && step >= 1000:
		return "yyyy"
	case u == report.Date && step > 120:
		return "mm/yyyy"
	case u == report.Date:
		return DateFormat(b.lang)
	case u == report.Whole:
		return "0"
	case u == report.Count:
		return "#,##0"
	case u == report.Percent || u == report.FineRate:
		return "0" + decimals(100*step) + "%"
	case u == report.Amount && largest >= 2e6:
		return "#,##0" + decimals(step/1e6) + `,,\ "M"`
	}
	return "#,##0" + decimals(step)
}
