package writer

import (
	"cmp"
	"math"
	"slices"

	"github.com/xuri/excelize/v2"

	"xlproc/internal/cell"
	"xlproc/internal/report"
)

// palette gives every series an explicit colour: the theme is the user's, or absent.
var palette = []string{
	"2F5597", "E07B00", "3C9D5D", "C0392B", "7A5BA6", "1B9AAA", "B59A00", "7F7F7F", "D667A3", "8C564B", "6FA8DC", "203040",
}

const (
	faint = "BFC5CE"
	// maxSeries is the most that Excel draws in a chart.
	maxSeries = 255
	// The pixels that excelize counts to a character and to a row, when it turns
	// a chart's size into the cells that it spans.
	anchorAcross, anchorDown = 8, 18
)

// addChart puts a chart in the left or right half of its band.
func (b *builder) addChart(p *page, top, slot int, c *report.Chart) error {
	if len(c.Series) == 0 {
		return nil
	}
	const gap = 8
	half := int(pageWidth*anchorAcross) / 2
	col, offset := 1, slot*half
	for ; col < len(p.widths) && offset >= columnPixels(p.widths[col-1]); col++ {
		offset -= columnPixels(p.widths[col-1])
	}
	main := b.frame(c)
	main.Dimension = excelize.ChartDimension{Width: uint(half - gap), Height: chartRows*anchorDown - gap}
	main.Format = excelize.GraphicOptions{OffsetX: offset, OffsetY: gap / 2, AltText: c.Title.In(b.lang)}
	b.data.begin()
	var over []*excelize.Chart
	switch c.Kind {
	case report.XY:
		main.Type = excelize.Scatter
		b.plotXY(main, c)
	case report.Waterfall:
		main.Type, main.Legend.Position = excelize.ColStacked, "none"
		b.plotWaterfall(main, c)
	default:
		over = b.plotCategories(main, c)
	}
	return b.file.AddChart(p.name, cell.Ref{Row: top, Col: col}.A1(), main, over...)
}

func columnPixels(width float64) int { return int(width*anchorAcross + 0.5) }

func (b *builder) title(text string, size float64, bold bool, colour string) excelize.ChartTitle {
	if text == "" {
		return excelize.ChartTitle{}
	}
	return excelize.ChartTitle{Paragraph: []excelize.RichTextRun{{Text: text, Font: &excelize.Font{Family: FontName, Size: size, Bold: bold, Color: colour}}}}
}

// frame returns a chart with its titles, axes and legend, and no series.
func (b *builder) frame(c *report.Chart) *excelize.Chart {
	font := excelize.Font{Family: FontName, Size: 9, Color: Ink}
	axis := func(a report.Axis, values func(report.Series) []float64) excelize.ChartAxis {
		out := excelize.ChartAxis{Font: font, Title: b.title(a.Label.In(b.lang), 9, false, Grey), TickLabelPosition: excelize.ChartTickLabelLow}
		if values != nil {
			b.scale(&out, a, c.Series, c.Kind < report.Lines, values)
		}
		return out
	}
	out := &excelize.Chart{
		Title:      b.title(c.Title.In(b.lang), 11, true, Navy),
		Legend:     excelize.ChartLegend{Position: "bottom", Font: &font},
		VaryColors: new(false), ShowBlanksAs: "gap",
		Fill:   solid(White),
		Border: excelize.LineOptions{Type: excelize.LineSolid, Fill: solid(Rule), Width: 0.75},
		XAxis:  axis(c.X, nil),
		YAxis:  axis(c.Y, func(s report.Series) []float64 { return s.Y }),
	}
	out.YAxis.MajorGridLines = true
	if c.Kind == report.HorizontalBars && out.YAxis.MajorUnit == 0 { // its figures stand side by side
		lo, hi := extent(c.Series, func(s report.Series) []float64 { return s.Y })
		out.YAxis.MajorUnit = niceStep((max(hi, 0) - min(lo, 0)) / 4)
	}
	if c.Kind != report.HorizontalBars && c.Kind != report.XY && b.crowded(c.Categories) || c.Kind == report.Histogram {
		out.XAxis.Alignment.TextRotation = -35
	}
	if c.Kind == report.XY {
		out.XAxis = axis(c.X, func(s report.Series) []float64 { return s.X })
	}
	if named := slices.DeleteFunc(slices.Clone(c.Series), func(s report.Series) bool { return s.Style == report.Faint }); len(c.Series) == 1 || len(named) == 0 || len(named) > 14 {
		out.Legend.Position = "none"
	}
	return out
}

// draw returns a series in its style; line says whether Default means a line.
func draw(s report.Series, index int, line bool) excelize.ChartSeries {
	fill := solid(palette[(cmp.Or(s.Colour, index+1)-1)%len(palette)])
	out := excelize.ChartSeries{Fill: fill}
	if !line && s.Style == report.Default {
		return out
	}
	out.Line = excelize.LineOptions{Type: excelize.LineSolid, Width: 1.75}
	if len(s.Y) > 300 {
		out.Line.Width = 1
	}
	out.Marker = excelize.ChartMarker{Symbol: "none", Fill: fill, Border: excelize.LineOptions{Type: excelize.LineNone}}
	switch s.Style {
	case report.Dashed:
		out.Line.Dash, out.Line.Width = excelize.LineDashDash, 1.25
	case report.Faint:
		out.Fill, out.Line.Width = solid(faint), 0.75
	case report.LineAndPoints:
		out.Marker.Symbol, out.Marker.Size = "circle", 5
	case report.Points:
		out.Line.Type, out.Marker.Symbol, out.Marker.Size = excelize.LineNone, "circle", 5
		if len(s.Y) > 300 {
			out.Marker.Size = 3
		}
	case report.Highlight:
		out.Line.Type, out.Marker.Symbol, out.Marker.Size = excelize.LineNone, "diamond", 10
	}
	return out
}

// styled returns the series that Excel can draw, the faint ones not taking a colour.
func styled(c *report.Chart, line bool) ([]report.Series, []excelize.ChartSeries) {
	series := c.Series[:min(len(c.Series), maxSeries)]
	drawn := make([]excelize.ChartSeries, len(series))
	next := 0
	for i, s := range series {
		if drawn[i] = draw(s, next, line); s.Style != report.Faint && s.Colour == 0 {
			next++
		}
	}
	return series, drawn
}

func (b *builder) plotXY(out *excelize.Chart, c *report.Chart) {
	series, drawn := styled(c, true)
	first := math.Inf(1)
	for _, s := range series {
		if len(s.X) > 0 {
			first = min(first, slices.Min(s.X))
		}
	}
	for i, s := range series {
		x := s.X
		if c.X.Unit == report.Date {
			x = slices.Clone(x)
			for k := range x {
				x[k] = b.dateAxis(x[k], first)
			}
		}
		_, drawn[i].Categories = b.data.add(dataColumn{name: c.X.Label.In(b.lang), numbers: x})
		drawn[i].Name, drawn[i].Values = b.data.add(dataColumn{name: s.Name.In(b.lang), numbers: s.Y})
	}
	out.Series = drawn
}

func (b *builder) categories(c *report.Chart) string {
	texts := make([]string, len(c.Categories))
	for i, t := range c.Categories {
		texts[i] = t.In(b.lang)
	}
	_, ref := b.data.add(dataColumn{name: c.X.Label.In(b.lang), texts: texts})
	return ref
}

// plotCategories draws bars or lines, and returns the lines that lie over bars.
func (b *builder) plotCategories(out *excelize.Chart, c *report.Chart) []*excelize.Chart {
	out.Type, out.GapWidth = excelize.Col, new(uint(60))
	switch c.Kind {
	case report.StackedBars:
		out.Type = excelize.ColStacked
	case report.HorizontalBars:
		out.Type, out.XAxis.ReverseOrder = excelize.Bar, true
		out.YAxis.TickLabelPosition = excelize.ChartTickLabelHigh
	case report.Histogram:
		out.GapWidth = new(uint(5))
	case report.Lines:
		out.Type, out.GapWidth = excelize.Line, nil
	}
	if n := len(c.Categories); n > 24 && c.Kind != report.HorizontalBars || c.Kind == report.Histogram {
		out.XAxis.TickLabelSkip = (n + 9) / 10
	}
	categories := b.categories(c)
	series, drawn := styled(c, c.Kind == report.Lines)
	lines := *out
	lines.Type, lines.GapWidth = excelize.Line, nil
	for i, s := range series {
		drawn[i].Categories = categories
		drawn[i].Name, drawn[i].Values = b.data.add(dataColumn{name: s.Name.In(b.lang), numbers: s.Y})
		if s.Style == report.Default || c.Kind == report.Lines || c.Kind == report.HorizontalBars {
			out.Series = append(out.Series, drawn[i])
		} else {
			lines.Series = append(lines.Series, drawn[i])
		}
	}
	if len(lines.Series) == 0 {
		return nil
	}
	return []*excelize.Chart{&lines}
}

// plotWaterfall stacks each step on an invisible bar. A step that crosses zero
// is drawn as two pieces.
func (b *builder) plotWaterfall(out *excelize.Chart, c *report.Chart) {
	const base, level, rise, fall = 0, 1, 2, 4 // a rise or a fall has a piece above zero, then one below
	steps := c.Series[0].Y
	var pieces [6][]float64
	for k := range pieces {
		pieces[k] = make([]float64, len(steps))
	}
	at := 0.0
	for i, x := range steps {
		if slices.Contains(c.Levels, i) {
			pieces[level][i], at = x, x
			continue
		}
		lo, hi, piece := min(at, at+x), max(at, at+x), rise
		if at += x; x < 0 {
			piece = fall
		}
		pieces[base][i] = max(lo, 0) + min(hi, 0)
		pieces[piece][i], pieces[piece+1][i] = max(hi, 0)-max(lo, 0), min(lo, 0)-min(hi, 0)
	}
	categories := b.categories(c)
	out.GapWidth, out.XAxis.TickLabelSkip = new(uint(50)), 1
	for k, colour := range []string{"", palette[0], palette[1], palette[1], palette[2], palette[2]} {
		s := excelize.ChartSeries{Categories: categories, Fill: excelize.Fill{Type: "pattern", Pattern: 1}}
		if colour != "" {
			s.Fill = solid(colour)
		}
		s.Name, s.Values = b.data.add(dataColumn{name: c.Series[0].Name.In(b.lang), numbers: pieces[k]})
		out.Series = append(out.Series, s)
	}
}
