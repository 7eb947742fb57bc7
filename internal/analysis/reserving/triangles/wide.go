package triangles

import (
	"cmp"
	"slices"

	"xlproc/internal/cell"
	"xlproc/internal/i18n"
	"xlproc/internal/input"
	"xlproc/internal/input/typed"
)

func (r *reading) readWide(d *input.Data) {
	s, free := r.claim(cmp.Or(d.Label, MainLine), d.Table == IncurredTable, d.Ref())
	if !free {
		return
	}
	b := &builder{}
	if !d.OK() {
		b.problem = faultyCells
	} else if at, lost := lostAge(d); lost {
		b.fail(CodeShape, at, i18n.F("This column holds amounts of %s, but its header is not an age. Head it like the others, or move it away from the triangle.",
			"Cette colonne contient des montants de %s, mais son en-tête n'est pas un âge. Donnez-lui un en-tête comme les autres, ou éloignez-la du triangle.", d.Title()))
	} else {
		b = build(wideGrid(d), r.shape(s.line.Name), r.closing)
	}
	if r.keep(s, b); !b.ok() {
		r.explainYears(d)
	}
}

func wideGrid(d *input.Data) grid {
	g := grid{title: d.Title(), at: d.Ref(), wide: true, incurred: d.Table == IncurredTable, premiums: map[int]float64{}}
	origins, premiums := OriginColumn.In(d), PremiumColumn.In(d)
	for i := range d.Len() {
		if g.origins = append(g.origins, label{origins.At(i), origins.Ref(i)}); premiums.Has(i) {
			g.premiums[i] = premiums.At(i)
		}
	}
	for j, h := range d.Headers {
		g.ages = append(g.ages, label{h.Header, h.HeaderRef})
		for i := range d.Len() {
			if h.Has(i) {
				g.entries = append(g.entries, entry{i, j, h.At(i), positionOf(h.Ref(i))})
			}
		}
	}
	return g
}

// explainYears gives the likely reason why a triangle was refused: three years in
// a row where its ages should be.
func (r *reading) explainYears(d *input.Data) {
	cells, area := d.Cells(), d.Place.Area
	if cells == nil {
		return
	}
	for row := max(1, area.Top-3); row <= area.Top; row++ { // such a header may have passed for a title
		run, before := 0, 0
		for col := area.Left; col <= min(area.Right, area.Left+8); col++ {
			o := parseOrigin(cells.At(row, col))
			switch {
			case o.kind != yearly:
				run = 0
			case run > 0 && o.n == before+1:
				run++
			default:
				run = 1
			}
			if before = o.n; run == 3 {
				at := d.Ref()
				at.Row, at.Col = row, col-2
				r.log.Error(CodeShape, at, i18n.F(
					"The columns of %s are years, where xlproc needs ages. If they are the origins, transpose the triangle. If they are years of payment, move each row left so that its first year falls under age 1.",
					"Les colonnes de %s sont des années, alors que xlproc attend des âges. Si ce sont les survenances, transposez le triangle. Si ce sont les années de règlement, décalez chaque ligne vers la gauche pour que sa première année tombe sous l'âge 1.",
					d.Title()))
				return
			}
		}
	}
}

// lostAge looks for a first or a last age whose header was not understood, and
// whose loss would lower the reserve: a neighbouring column of figures that alone
// fills the shortest row, or that only the longest row reaches.
func lostAge(d *input.Data) (cell.Ref, bool) {
	matched, _ := d.Columns()
	filled := func(i int) (n int) {
		for _, h := range d.Headers {
			if h.Has(i) {
				n++
			}
		}
		return n
	}
	first, last := d.Headers[0].HeaderRef, d.Headers[len(d.Headers)-1].HeaderRef
	first.Col, last.Col = first.Col-1, last.Col+1
	for _, at := range []cell.Ref{first, last} {
		if at.Col <= OriginColumn.In(d).Ref(0).Col || at.Col > d.Place.Area.Right || slices.ContainsFunc(matched, func(m input.Matched) bool { return m.Col == at.Col }) {
			continue
		}
		figures, beyondEmpty, beyondFull := 0, 0, 0
		for i := range d.Len() {
			if n, ok := typed.ParseNumber(d.Cells().At(d.RowRef(i).Row, at.Col).String()); !ok || n.Value == 0 {
				continue
			}
			figures++
			switch filled(i) {
			case 0:
				beyondEmpty++
			case len(d.Headers):
				beyondFull++
			}
		}
		if at == first && beyondEmpty > 0 || at == last && figures > 0 && figures == beyondFull && figures < d.Len() {
			return at, true
		}
	}
	return cell.Ref{}, false
}
