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
	if !b.ok() || len(d.Headers) == 1 {
		if at, cause := wrongHeader(d); !cause.IsZero() {
			b = &builder{} // what it found follows from this cause
			b.fail(CodeShape, at, cause)
		}
	}
	r.keep(s, b)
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

// wrongHeader gives the likely reason why a triangle has no usable ages, if it finds one.
func wrongHeader(d *input.Data) (cell.Ref, i18n.Text) {
	if d.Cells() == nil {
		return cell.Ref{}, i18n.Text{}
	}
	if at, found := periodsAcross(d); found {
		return at, i18n.F(
			"The columns of %s are years or dates, where xlproc needs ages. If they are the origins, transpose the triangle. If they are periods of payment, move each row left so that its first amount falls under age 1.",
			"Les colonnes de %s sont des années ou des dates, alors que xlproc attend des âges. Si ce sont les survenances, transposez le triangle. Si ce sont les périodes de règlement, décalez chaque ligne vers la gauche pour que son premier montant tombe sous l'âge 1.",
			d.Title())
	}
	if d.Len() == 0 || len(d.Headers) == 0 {
		return cell.Ref{}, i18n.Text{}
	}
	// Small amounts pass for ages: the row taken as the header is then the oldest origin's.
	origins, at := OriginColumn.In(d), d.Headers[0].HeaderRef
	corner, first := parseOrigin(d.Cells().At(at.Row, origins.Ref(0).Col)), parseOrigin(origins.At(0))
	if corner.onCalendar() && corner.kind == first.kind && corner.n < first.n {
		return at, i18n.F("%s has no row of ages above these amounts. Head each column with its age, such as 0, 1, 2 or 12m, 24m or N, N+1.",
			"%s n'a pas de ligne d'âges au-dessus de ces montants. Donnez à chaque colonne son âge pour en-tête, par exemple 0, 1, 2 ou 12m, 24m ou N, N+1.", d.Title())
	}
	return cell.Ref{}, i18n.Text{}
}

// periodsAcross looks for three successive periods where the ages should be, or
// just above: such a header may have passed for a title.
func periodsAcross(d *input.Data) (cell.Ref, bool) {
	cells, area, at := d.Cells(), d.Place.Area, d.Ref()
	for at.Row = max(1, area.Top-3); at.Row <= area.Top; at.Row++ {
		for at.Col = area.Left; at.Col <= min(area.Right-2, area.Left+6); at.Col++ {
			a, b, c := parseOrigin(cells.At(at.Row, at.Col)), parseOrigin(cells.At(at.Row, at.Col+1)), parseOrigin(cells.At(at.Row, at.Col+2))
			gap := b.n - a.n
			if a.kind != b.kind || b.kind != c.kind || gap == 0 || c.n-b.n != gap {
				continue
			}
			if a.kind == periodic || a.kind == dated || gap*gap == 1 && (a.kind == yearly || b.n < 0) { // N-1 is below zero
				return at, true
			}
		}
	}
	return at, false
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
