package writer

import (
	"math"
	"strings"
	"unicode"

	"xlproc/internal/cell"
	"xlproc/internal/i18n"
	"xlproc/internal/report"
)

// Sizes are in characters across and in points down.
const (
	lineHeight   = 13.5
	rowHeight    = 15.0
	leastWidth   = 11.0  // of a column
	wrapWidth    = 45.0  // of a column of text
	pageWidth    = 132.0 // the least that a sheet spans
	fillerWidth  = 12.0
	chartRows    = 20
	pixelsAcross = 7.0 // to a character
)

// page is a sheet laid out: where each block stands.
type page struct {
	sheet  *report.Sheet
	name   string
	lang   i18n.Lang
	widths []float64
	bands  []band
	rows   int
	frozen int // the last row that stays in view
	titles int // the header row that each printed page repeats
}

// band is a block, or a pair of charts, with its rows.
type band struct {
	top, rows int
	height    float64 // of all its rows
	text      string  // of a paragraph
	look      look
	table     *placedTable
	charts    []*report.Chart
	keep      bool // it belongs on one printed page with the next band
}

// placedTable is a table with what its cells need to be written.
type placedTable struct {
	*report.Table
	cents   bool
	right   []bool // the column holds numbers
	wraps   []bool
	heights bool // some row is taller than one line
	shown   int  // the rows that fit on the sheet
	first   int  // the row of the first of them
}

// textWidth estimates how many characters of the default width a text takes.
func textWidth(s string) float64 {
	w := 0.0
	for _, r := range s {
		switch {
		case r > 0x2e80:
			w += 2
		case unicode.IsUpper(r) || r == 'm' || r == 'w' || r == '%':
			w += 1.15
		default:
			w += 0.92
		}
	}
	return w
}

// lineCount estimates how many lines a text wraps to.
func lineCount(s string, width float64) int {
	lines := 0
	for paragraph := range strings.SplitSeq(s, "\n") {
		lines++
		used := 0.0
		for word := range strings.SplitSeq(paragraph, " ") {
			w := textWidth(word)
			if used > 0 && used+w > width-1 {
				lines, used = lines+1, 0
			}
			lines += int(w / width)
			used += math.Mod(w, width) + 0.6
		}
	}
	return lines
}

func heightOf(lines int) float64 { return min(max(rowHeight, float64(lines)*lineHeight+2), 409) }

func layOut(s *report.Sheet, name string, lang i18n.Lang) *page {
	p := &page{sheet: s, name: name, lang: lang}
	tables := map[*report.Table]*placedTable{}
	for _, t := range s.Tables() {
		tables[t] = p.measure(t)
	}
	for p.span() < pageWidth {
		p.widths = append(p.widths, min(fillerWidth, max(pageWidth-p.span(), 2)))
	}
	p.paragraph(s.Title, look{role: roleTitle}, 26)
	p.paragraph(s.Subtitle, look{role: roleSubtitle}, 0)
	p.frozen = p.rows
	var previous report.Block
	for _, block := range s.Blocks {
		if t, ok := block.(*report.Table); ok && tables[t] == nil {
			continue
		}
		p.place(block, previous, tables)
		previous = block
	}
	for i := 0; i < len(p.bands) && p.bands[i].table == nil && p.bands[i].charts == nil; i++ {
		p.bands[i].keep = true // or a long first table would leave the title alone on its page
	}
	if all := s.Tables(); len(all) == 1 && !all[0].Headless {
		header := tables[all[0]].first - 1
		if header <= 9 {
			p.frozen = header
		}
		if all[0].Len() > 40 { // a short one would only repeat over the charts
			p.titles = header
		}
	}
	return p
}

func (p *page) place(block, previous report.Block, tables map[*report.Table]*placedTable) {
	_, afterHeading := previous.(report.Heading)
	switch b := block.(type) {
	case report.Heading:
		p.rows++
		p.paragraph(b.Text, look{role: roleHeading}, 22)
		p.bands[len(p.bands)-1].keep = true
	case report.Note:
		if _, afterTable := previous.(*report.Table); b.Mark != report.Unmarked && !afterHeading || previous == nil {
			p.rows++
		} else if afterTable {
			p.bands[len(p.bands)-1].keep = true
		}
		p.paragraph(b.Text, look{role: roleNote, mark: b.Mark, wrap: true}, 0)
		if afterHeading {
			p.bands[len(p.bands)-1].keep = true
		}
	case *report.Table:
		p.rows++
		if !b.Title.IsZero() {
			p.paragraph(b.Title, look{role: roleCaption}, 18)
			p.bands[len(p.bands)-1].keep = true
		}
		p.placeTable(tables[b])
	case *report.Chart:
		if last := &p.bands[len(p.bands)-1]; len(last.charts) == 1 {
			last.charts = append(last.charts, b)
			return
		}
		p.rows++
		p.add(band{rows: chartRows, height: chartRows * rowHeight, charts: []*report.Chart{b}})
	}
}

func (p *page) span() float64 {
	sum := 0.0
	for _, w := range p.widths {
		sum += w
	}
	return sum
}

// textColumns returns how many columns a paragraph runs across, and their width.
// On a wide sheet it stops short, to be read without scrolling.
func (p *page) textColumns() (n int, width float64) {
	for ; n < len(p.widths) && width < pageWidth-1; n++ {
		width += p.widths[n]
	}
	return n, width
}

func (p *page) add(b band) {
	b.top = p.rows + 1
	p.rows += b.rows
	p.bands = append(p.bands, b)
}

func (p *page) paragraph(text i18n.Text, l look, height float64) {
	if height == 0 {
		_, width := p.textColumns()
		height = heightOf(lineCount(text.In(p.lang), width))
	}
	p.add(band{rows: 1, height: height, text: text.In(p.lang), look: l})
}

// spareRows is the room kept under a table that would fill the sheet.
const spareRows = 200

func (p *page) placeTable(t *placedTable) {
	header := 1
	if t.Headless {
		header = 0
	}
	t.first = p.rows + 1 + header
	t.shown = max(0, min(t.Len(), cell.MaxRow-spareRows-t.first))
	b := band{rows: header + t.shown + len(t.Totals), table: t}
	b.height = float64(b.rows) * rowHeight
	if header == 1 {
		b.height += p.headerHeight(t) - rowHeight
	}
	if t.heights && t.Len() < 200 {
		var row []report.Value
		for i := range t.Len() {
			row = t.Row(i, row)
			b.height += p.rowHeight(t, row) - rowHeight
		}
	}
	p.add(b)
	if t.shown < t.Len() {
		p.paragraph(i18n.F("Only the first %d of %d rows fit on a sheet. The totals cover them all.",
			"Seules les %d premières lignes sur %d tiennent sur une feuille. Les totaux les couvrent toutes.", t.shown, t.Len()),
			look{role: roleNote, mark: report.Caution, wrap: true}, 0)
	}
}

func (p *page) headerHeight(t *placedTable) float64 {
	lines := 1
	for j, c := range t.Columns {
		lines = max(lines, lineCount(c.Label.In(p.lang), p.widths[j]/1.08))
	}
	return heightOf(lines) + 2
}

func (p *page) rowHeight(t *placedTable, row []report.Value) float64 {
	lines := 1
	for j, v := range row {
		if t.wraps[j] && v.Kind == report.KindText {
			lines = max(lines, lineCount(v.Text.In(p.lang), p.widths[j]-1))
		}
	}
	return heightOf(lines)
}

// measure widens the page's columns to fit a table.
func (p *page) measure(t *report.Table) *placedTable {
	n := len(t.Columns)
	pt := &placedTable{Table: t, right: make([]bool, n), wraps: make([]bool, n)}
	texts, largest := make([]float64, n), make([][report.Date + 1]float64, n)
	numbers, words := make([]int, n), make([]int, n)
	var row []report.Value
	for i := range t.Len() + len(t.Totals) {
		row = t.Row(i, row)
		for j, v := range row {
			switch {
			case v.IsFinite():
				numbers[j]++
				largest[j][v.Unit] = max(largest[j][v.Unit], math.Abs(v.Num), 1.5)
			case v.Kind == report.KindText:
				words[j]++
				if s := v.Text.In(p.lang); 2*float64(len(s)) > texts[j] || v.Meta != nil {
					texts[j] = max(texts[j], cellWidth(v, s, i >= t.Len()))
				}
			}
		}
	}
	pt.cents = true
	for j := range n {
		pt.cents = pt.cents && largest[j][report.Amount] < smallAmounts
	}
	for len(p.widths) < n {
		p.widths = append(p.widths, leastWidth)
	}
	for j, c := range t.Columns {
		limit := max(wrapWidth, float64(c.Wide))
		pt.right[j] = numbers[j] > 0 && (j > 0 || words[j] == 0 && t.Columns[0].Unit != report.Whole && t.Columns[0].Unit != report.Date) || numbers[j]+words[j] == 0 && c.Unit != report.Plain
		pt.wraps[j] = texts[j] > limit
		pt.heights = pt.heights || pt.wraps[j]
		width := max(min(texts[j], limit), headerWidth(c.Label.In(p.lang)))
		for unit, x := range largest[j] {
			if x > 0 {
				width = max(width, numberWidth(x, numberFormat(report.Unit(unit), x, pt.cents, p.lang))+1.5)
			}
		}
		p.widths[j] = max(p.widths[j], math.Ceil(min(width, 250)))
	}
	return pt
}

func cellWidth(v report.Value, text string, total bool) float64 {
	if strings.Contains(text, "\n") {
		return math.MaxFloat32
	}
	w := textWidth(text)
	if total || v.Mark == report.Strong {
		w *= 1.08
	}
	if v.Meta != nil {
		w += 1.5 * float64(v.Meta.Indented)
	}
	return w + 3
}

// headerWidth lets a header wrap to about three lines, between its words.
func headerWidth(label string) float64 {
	width := textWidth(label) / 2.6
	for word := range strings.SplitSeq(label, " ") {
		width = max(width, textWidth(word))
	}
	return min(1.08*width+3, wrapWidth)
}

// TextHeight returns the height of a row that shows all of a wrapped text, given
// its width in characters. Excel fits no row that holds a merged cell.
func TextHeight(text string, width float64) float64 { return heightOf(lineCount(text, width)) }
