package engine

import (
	"math"
	"slices"
	"time"

	"xlproc/internal/analysis"
	"xlproc/internal/cell"
	"xlproc/internal/diag"
	"xlproc/internal/i18n"
	"xlproc/internal/report"
)

// The codes of the messages about movements.
const (
	CodeMoved         diag.Code = "large_movement"
	CodeNotComparable diag.Code = "earlier_not_comparable"
)

// MovementKey is the key of the table of headline figures then and now.
const MovementKey = "movement.figures"

// Past finds earlier results.
type Past interface {
	// Earlier returns the latest result of a calculation for an entity that was
	// closed before a date, or nil.
	Earlier(entity string, before time.Time, calculation string) *analysis.Earlier
}

// Closing returns the entity and the closing date, if the workbook gives both.
func (r *Result) Closing() (entity string, date time.Time, ok bool) {
	entity, named := analysis.Entity.Lookup(r.In)
	date, dated := analysis.ClosingDate.Lookup(r.In)
	return entity, date, named && dated
}

func (r *Result) earlier(past Past, a *analysis.Analysis) *analysis.Earlier {
	entity, date, ok := r.Closing()
	if !ok || past == nil {
		return nil
	}
	e := past.Earlier(entity, date, a.Name)
	if currency := analysis.Currency.Get(r.In); e != nil && e.Currency != currency {
		r.Log.Warn(CodeNotComparable, analysis.Currency.Ref(r.In), i18n.F(
			"The earlier result %s is in %s and this one in %s, so they are not compared.",
			"Le résultat précédent %s est en %s et celui-ci en %s : ils ne sont pas comparés.", i18n.Quote(e.Path), e.Currency, currency))
		return nil
	}
	return e
}

// movement sets each headline figure beside that of the previous closing.
func (r *Result) movement() {
	if !slices.ContainsFunc(r.Sections, func(s Section) bool { return s.Earlier != nil }) {
		return
	}
	threshold := analysis.MovementThreshold.Get(r.In)
	sheet := r.movements.Sheet(i18n.T("Movement", "Variation"), i18n.T("Movement since the previous closing", "Variation depuis l'arrêté précédent"))
	m := &movements{threshold: threshold, table: sheet.Table(MovementKey, i18n.Text{},
		report.Column{ID: "key", Label: i18n.T("Figure", "Chiffre"), Wide: summaryWidth},
		report.Col("since", "Previous closing", "Arrêté précédent", report.Date),
		report.Col("then", "Then", "Avant", report.Plain), report.Col("now", "Now", "Maintenant", report.Plain),
		report.Col("change", "Change", "Variation", report.Plain), report.Col("relative", "In %", "En %", report.Percent),
		report.Col("flag", "Flag", "Alerte", report.Plain))}
	var sources []string
	for _, s := range r.shown() {
		if s.Earlier == nil {
			continue
		}
		if m.add(s); !slices.Contains(sources, s.Earlier.Path) {
			if sources = append(sources, s.Earlier.Path); s.Earlier.Incomplete {
				r.Log.Warn(CodeNotComparable, cell.Ref{}, i18n.F(
					"The earlier result %s had errors, so its figures may be incomplete. Read the movement with care.",
					"Le résultat précédent %s comportait des erreurs : ses chiffres sont peut-être incomplets. Lisez la variation avec prudence.", i18n.Quote(s.Earlier.Path)))
			}
		}
	}
	sheet.Note(i18n.F("Compared with %s. A figure is flagged when it has moved by more than %s (movement_threshold), is new, or is gone. The change of a rate or a ratio is in points.",
		"Comparaison avec %s. Un chiffre est signalé s'il a varié de plus de %s (seuil_de_variation), s'il est nouveau ou s'il a disparu. La variation d'un taux ou d'un ratio est en points.",
		i18n.List(sources), i18n.Percent(threshold)))
	if len(m.flagged) > 0 {
		const most = 5
		r.Log.Warn(CodeMoved, cell.Ref{}, i18n.F(
			"Headline figures that are new, gone, or have moved by more than %s since the previous closing: %d, among them %s. See the sheet %s.",
			"Chiffres clés nouveaux, disparus ou ayant varié de plus de %s depuis l'arrêté précédent : %d, dont %s. Voir la feuille %s.",
			i18n.Percent(threshold), len(m.flagged), i18n.Join("; ", m.flagged[:min(most, len(m.flagged))]...), sheet.Name))
	}
}

type movements struct {
	table     *report.Table
	threshold float64
	flagged   []i18n.Text
}

func (m *movements) flag(label i18n.Text, code string, words i18n.Text) report.Value {
	m.flagged = append(m.flagged, label)
	return report.Code(code, words).Marked(report.Caution)
}

func (m *movements) add(s Section) {
	since, present := report.Day(s.Earlier.Date), map[string]bool{}
	for _, f := range s.Report.Figures() {
		key, label := f.Meta.Key, f.Meta.Label
		if present[key] = true; label.IsZero() {
			continue
		}
		name, now := report.Code(key, label), report.Num(f.Num).As(f.Unit)
		then, known := s.Earlier.Figures[key]
		if !known {
			m.table.Add(name, since, report.Blank, now, report.Blank, report.Blank, m.flag(label, "new", i18n.T("new", "nouveau")))
			continue
		}
		change, flag := f.Num-then, report.Blank
		if math.Abs(change) > m.threshold*math.Abs(then) && math.Abs(change) > 1e-9 {
			flag = m.flag(label, "over_threshold", i18n.T("over the threshold", "au-delà du seuil"))
		}
		m.table.Add(name, since, report.Num(then).As(f.Unit), now, report.Num(change).As(f.Unit), report.Ratio(change, math.Abs(then)), flag)
	}
	for _, h := range s.Earlier.Headlines {
		if !present[h.Key] {
			m.table.Add(report.Code(h.Key, h.Label), since, report.Num(s.Earlier.Figures[h.Key]).As(report.Decimal),
				report.Blank, report.Blank, report.Blank, m.flag(h.Label, "gone", i18n.T("gone", "disparu")))
		}
	}
}
