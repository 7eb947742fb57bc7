package triangles

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"time"

	"xlproc/internal/i18n"
	"xlproc/internal/input"
)

// readPayments builds a monthly triangle for each line on the calendar, so that
// quiet periods are there too, and groups it: by year unless set otherwise.
func (r *reading) readPayments(d *input.Data) {
	paidOn := PaidOnColumn.In(d)
	active := map[Months]bool{}
	for i := range d.Len() {
		if paidOn.Has(i) {
			active[monthOf(paidOn.At(i))] = true
		}
	}
	months := slices.Sorted(maps.Keys(active))
	r.checkListEnd(d, months)
	for _, group := range r.byLine(d) {
		s, free := r.claim(group.Name, false, d.RowRef(group.Rows[0]))
		if !free || !group.OK {
			s.refuse(faultyCells)
			continue
		}
		t := &Triangle{
			Title: i18n.F("%s (%s)", "%s (%s)", d.Title(), group.Name), At: s.line.At,
			Period: Month, Step: Month, FirstAge: Month, Dated: true, Incremental: true, FromPayments: true, first: age{n: 1, unit: Month}, gap: 1,
		}
		b := &builder{closing: r.closing, grid: grid{sparse: true}, shape: r.shape(group.Name), t: t}
		b.shape.GroupOrigins = cmp.Or(b.shape.GroupOrigins, Year)
		b.shape.GroupAges = cmp.Or(b.shape.GroupAges, b.shape.GroupOrigins)
		if b.addPayments(d, group.Rows, b.lastDay(d, months[len(months)-1])); b.ok() {
			b.cumulate()
			b.regroup()
		}
		r.keep(s, b)
	}
}

// checkListEnd warns of a list that seems to have been extracted before the
// closing: it has been quiet since its last payment for longer than ever before.
// The months are those that have a payment, in order.
func (r *reading) checkListEnd(d *input.Data, months []Months) {
	if !r.closing.given || len(months) < 2 {
		return
	}
	var longest Months
	for n, month := range months[1:] {
		longest = max(longest, month-months[n]-1)
	}
	last := months[len(months)-1]
	if quiet := Months(r.closing.months) - last - 1; quiet > longest {
		r.log.Warn(CodeStale, d.Ref(), i18n.F(
			"%s has no payment after %s. The time from then to the closing date is taken as having none, which lowers the reserves. Bring the list up to date, or check closing_date.",
			"%s n'a aucun règlement après le %s. La période qui reste jusqu'à la clôture est comptée sans règlement, ce qui diminue les provisions. Mettez la liste à jour ou vérifiez date_de_clôture.",
			d.Title(), i18n.Date(last.lastDay())))
	}
}

// lastDay returns the valuation date of a list, which is the end of a month.
func (b *builder) lastDay(d *input.Data, latestPayment Months) time.Time {
	if !b.closing.given {
		step, offset := b.shape.GroupAges, b.shape.YearStart
		day := ((floorDiv(latestPayment-offset, step)+1)*step + offset - 1).lastDay()
		b.log.Warn(CodeCalendar, d.Ref(), i18n.F("There is no closing date, so %s is taken to be complete up to %s. Set closing_date.",
			"Faute de date de clôture, %s est supposé complet jusqu'au %s. Renseignez date_de_clôture.", d.Title(), i18n.Date(day)))
		return day
	}
	if b.closing.months == math.Trunc(b.closing.months) {
		return Months(b.closing.months - 1).lastDay()
	}
	day := (monthOf(b.closing.day) - 1).lastDay()
	b.log.Warn(CodeStale, d.Ref(), i18n.F("The closing date is not the end of a month, so %s is read up to %s. The reserves are those of that day.",
		"La date de clôture n'est pas une fin de mois : %s est lu jusqu'au %s. Les provisions sont celles de ce jour-là.", d.Title(), i18n.Date(day)))
	return day
}

func (b *builder) addPayments(d *input.Data, rows []int, lastDay time.Time) {
	occurred, paidOn, amounts := OccurredColumn.In(d), PaidOnColumn.In(d), PaymentColumn.In(d)
	t, last := b.t, monthOf(lastDay)
	first := last + 1
	var past, later []int
	for _, i := range rows {
		switch origin, paid := monthOf(occurred.At(i)), monthOf(paidOn.At(i)); {
		case paid < origin:
			b.fail(CodePayment, paidOn.Ref(i), i18n.F("This payment of %s is dated before its claim occurred, on %s. Correct one of the two dates.",
				"Ce règlement de %s est antérieur à la survenance du sinistre, le %s. Corrigez l'une des deux dates.", t.Title, i18n.Date(occurred.At(i))))
		case paid > last:
			later = append(later, i)
		case last-origin >= maxOrigins:
			b.fail(CodePayment, occurred.Ref(i), i18n.F("This claim of %s occurred more than %d years before the closing date. Correct its date, or leave it out.",
				"Ce sinistre de %s est survenu plus de %d ans avant la clôture. Corrigez sa date ou retirez-le.", t.Title, maxOrigins/12))
		default:
			first, past = min(first, origin), append(past, i)
		}
	}
	if len(later) > 0 {
		b.log.Warn(CodeFuture, paidOn.Ref(later[0]), i18n.F("%s has payments after %s (%d, the first being here). They are not used.",
			"%s a des règlements postérieurs au %s (%d, à partir de cette cellule). Ils ne sont pas utilisés.", t.Title, i18n.Date(lastDay), len(later)))
	}
	if len(past) == 0 && b.ok() {
		b.fail(CodeFuture, t.At, i18n.F("%s has no payment up to the closing date. Check closing_date.", "%s n'a aucun règlement jusqu'à la clôture. Vérifiez date_de_clôture.", t.Title))
	}
	for month := first; month <= last; month++ {
		t.Origins = append(t.Origins, Origin{Label: periodLabel(month, Month), Start: month, At: t.At, Premium: math.NaN()})
		t.Rows, t.Starts = append(t.Rows, make([]float64, last-month+1)), append(t.Starts, int(month-first))
		t.Labels = append(t.Labels, t.AgeLabel(len(t.Labels))+"m")
	}
	for _, i := range past {
		origin := monthOf(occurred.At(i))
		t.Rows[origin-first][monthOf(paidOn.At(i))-origin] += amounts.At(i)
	}
}
