package engine

import (
	"cmp"
	"slices"

	"xlproc/internal/analysis"
	"xlproc/internal/diag"
	"xlproc/internal/i18n"
	"xlproc/internal/report"
)

// Report returns every sheet of the result, Summary first.
func (r *Result) Report(origin Origin) *report.Report {
	shared := &report.Report{}
	if len(r.Sections) == 1 {
		shared = r.Sections[0].Report
	}
	subtitle := r.subtitle(origin, shared)
	out := &report.Report{}
	summary := out.Sheet(i18n.T("Summary", "Synthèse"), i18n.T("Summary of results", "Synthèse des résultats"))
	out.Sheets = append(out.Sheets, r.movements.Sheets...)
	summary.OnePage = true
	for _, s := range r.shown() {
		for _, sheet := range s.Report.Sheets {
			sheet.Subtitle = r.subtitle(origin, s.Report)
		}
		out.Sheets = append(out.Sheets, s.Report.Sheets...)
	}
	r.suggestedMapping(out)
	messages := r.Log.Messages()
	messageSheet := writeMessages(out, messages)
	r.audit(out, origin)

	r.status(summary, messages)
	r.headlines(summary)
	alerts(summary, messages, messageSheet)
	for _, s := range out.Sheets {
		s.Subtitle = cmp.Or(s.Subtitle, subtitle)
	}
	contents(summary, out.Sheets[1:])
	return out
}

// shown returns the sections in the order in which they are read.
func (r *Result) shown() []Section {
	first := func(s Section) bool { return s.Analysis.First }
	return append(slices.DeleteFunc(slices.Clone(r.Sections), func(s Section) bool { return !first(s) }), slices.DeleteFunc(slices.Clone(r.Sections), first)...)
}

// contents links to each sheet, down the three wide columns of the headlines.
func contents(summary *report.Sheet, sheets []*report.Sheet) {
	t := summary.Table("", i18n.T("Sheets", "Feuilles"), make([]report.Column, 5)...)
	t.Headless = true
	rows := max((len(sheets)+2)/3, min(len(sheets), 6))
	for i := range rows {
		row := make([]report.Value, len(t.Columns))
		for k, col := range []int{0, 3, 4} {
			if n := k*rows + i; n < len(sheets) {
				row[col] = report.Say(sheets[n].Name).LinkSheet(sheets[n])
			}
		}
		t.Add(row...)
	}
}

const summaryWidth = 56

func (r *Result) subtitle(origin Origin, of *report.Report) i18n.Text {
	entity, _ := analysis.Entity.Lookup(r.In)
	parts := []i18n.Text{i18n.Raw(cmp.Or(entity, origin.File))}
	if date := cmp.Or(of.Date, analysis.ClosingDate.Get(r.In)); !date.IsZero() {
		parts = append(parts, i18n.F("closing of %s", "arrêté au %s", i18n.Date(date)))
	}
	if len(r.Sections) > 0 && !of.NoMoney {
		parts = append(parts, i18n.F("amounts in %s", "montants en %s", r.Currency(of)))
	}
	return i18n.Join("  ·  ", parts...)
}

// Currency returns that of a calculation's amounts.
func (r *Result) Currency(of *report.Report) string {
	if of.Currency != "" {
		return of.Currency
	}
	return analysis.Currency.Get(r.In)
}

func count(messages []diag.Message, level diag.Level) int {
	n := 0
	for _, m := range messages {
		if m.Level == level {
			n++
		}
	}
	return n
}

func (r *Result) status(s *report.Sheet, messages []diag.Message) {
	faults, warnings := count(messages, diag.Error), count(messages, diag.Warning)
	computed := slices.ContainsFunc(r.Sections, func(s Section) bool { return len(s.Report.Sheets) > 0 })
	switch {
	case !computed:
		s.Banner(report.Bad, i18n.T("Nothing was calculated. The messages say what to change in the original file; save it again afterwards.",
			"Aucun calcul n'a été fait. Les messages indiquent quoi modifier dans le fichier d'origine ; enregistrez-le ensuite de nouveau."))
	case faults > 0:
		s.Banner(report.Bad, i18n.F("Incomplete: some figures are missing. Errors to mend in the original file: %d. Warnings: %d.",
			"Incomplet : des chiffres manquent. Erreurs à corriger dans le fichier d'origine : %d. Avertissements : %d.", faults, warnings))
	case warnings > 0:
		s.Banner(report.Caution, i18n.F("Calculated. Warnings to read before using the figures: %d.",
			"Calculé. Avertissements à lire avant d'utiliser les chiffres : %d.", warnings))
	default:
		s.Banner(report.Good, i18n.T("Calculated, with no error and no warning.", "Calculé, sans erreur ni avertissement."))
	}
}

// headlines lists each calculation's headline figures, each a link to its sheet.
func (r *Result) headlines(s *report.Sheet) {
	for _, section := range r.shown() {
		currency := r.Currency(section.Report)
		t := s.Table("", i18n.Text{},
			report.Column{ID: "figure", Label: section.Analysis.Title, Wide: summaryWidth},
			report.Col("value", "Value", "Valeur", report.Plain),
			report.Col("unit", "Unit", "Unité", report.Plain),
			report.Col("sheet", "Sheet", "Feuille", report.Plain),
			report.Col("source", "Basis", "Base", report.Plain))
		for _, f := range section.Report.Figures() {
			if f.Meta.Label.IsZero() {
				continue
			}
			unit := report.Blank
			if f.Unit == report.Amount || f.Unit == report.Price {
				unit = report.Str(currency)
			}
			t.Add(report.Say(f.Meta.Label), report.Num(f.Num).As(f.Unit).Marked(cmp.Or(f.Mark, report.Strong)), unit,
				report.Say(f.Sheet.Name).LinkSheet(f.Sheet), report.Say(f.Meta.Source))
		}
		if len(section.Report.Sheets) == 0 {
			t.Add(report.Say(i18n.T("Not calculated: see the messages", "Non calculé : voir les messages")).Marked(report.Bad))
		}
	}
}

// alerts repeats the first errors and warnings, so that none is out of sight.
func alerts(s *report.Sheet, messages []diag.Message, sheet *report.Sheet) {
	const most = 5
	serious := len(messages) - count(messages, diag.Info)
	if serious == 0 {
		return
	}
	s.Heading(i18n.T("To look at", "À examiner"))
	for _, m := range messages[:min(serious, most)] {
		s.Note(i18n.Join(". ", m.Level.Label(), m.Sentence()))
	}
	if serious > most {
		s.Note(i18n.F("… and %d more on the sheet %s.", "… et %d autres sur la feuille %s.", serious-most, sheet.Name))
	}
}
