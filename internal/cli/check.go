package cli

import (
	"path/filepath"

	"github.com/spf13/cobra"

	"xlproc/internal/analysis"
	"xlproc/internal/engine"
	"xlproc/internal/i18n"
	"xlproc/internal/input"
	"xlproc/internal/job"
)

func (a *app) checkCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "check FILE",
		Short:   a.say("Show what would be read, from where, and what would run; write nothing", "Montrer ce qui serait lu, où, et ce qui serait calculé, sans rien écrire"),
		Example: "  xlproc check Close.xlsx",
		Args:    cobra.ExactArgs(1),
		RunE:    func(_ *cobra.Command, args []string) error { return a.check(args[0]) },
	}
	a.passwordFlag(cmd)
	return cmd
}

func (a *app) check(path string) error {
	abs, err := filepath.Abs(path)
	if err != nil {
		return failure{err}
	}
	options, err := a.options(filepath.Dir(abs))
	if err != nil {
		return err
	}
	result, kind, lang, err := job.New(options).Inspect(abs)
	l := a.listing(lang)
	defer l.Flush()
	l.line(0, i18n.Raw(path))
	if err == nil && kind != nil {
		l.line(1, i18n.F("%s: this file serves the workbooks of its folder.", "%s : ce fichier sert aux classeurs de son dossier.", kind.Label))
		return nil
	}
	var found []*input.Data
	if err == nil {
		for _, t := range analysis.Catalogue(a.analyses).Tables {
			found = append(found, result.In.All(t)...)
		}
		result.Advise()
		err = result.In.Err()
	}
	if err != nil {
		return l.failure(err)
	}
	l.result(result, found)
	if result.Status() == engine.Error {
		return failure{}
	}
	return nil
}

func (l listing) result(r *engine.Result, found []*input.Data) {
	if place, ok := r.In.Mapping(); ok {
		l.line(1, i18n.F("Mapping: %s", "Correspondance : %s", place.String()))
	}
	if len(found) > 0 {
		l.section(i18n.T("Inputs", "Données"))
	}
	for _, d := range found {
		l.data(d)
	}
	if given := r.In.Given(); len(given) > 0 {
		l.section(i18n.T("Settings", "Paramètres"))
		for _, s := range given {
			l.line(1, s.Name, s.Value, i18n.Raw(s.Place.String()))
		}
	}
	l.section(i18n.T("Would run", "Calculs prévus"))
	for _, a := range r.Runnable() {
		l.line(1, i18n.F("%s (%s)", "%s (%s)", a.Title, a.Name))
	}
	if len(r.Runnable()) == 0 {
		l.line(1, i18n.T("nothing", "aucun"))
	}
	if messages := r.Log.Messages(); len(messages) > 0 {
		l.section(i18n.T("Messages", "Messages"))
		for _, m := range messages {
			l.line(1, m.Level.Label(), i18n.Raw(m.At.String()), m.Text)
		}
	}
}

// data shows where an input is, its size and its first values as they are understood.
func (l listing) data(d *input.Data) {
	const mostRows, mostColumns = 3, 8
	matched, ignored := d.Columns()
	var header []i18n.Text
	for _, m := range matched {
		header = append(header, m.Field.Decl().Name())
	}
	for _, h := range d.Headers {
		header = append(header, i18n.Raw(h.Header.String()))
	}
	l.line(1, i18n.F("%s: %s (%s); rows: %d, columns: %d", "%s : %s (%s) ; lignes : %d, colonnes : %d",
		d.Title(), d.Place.String(), d.Place.Rule.Label(), d.Len(), len(header)))
	shorten := func(row []i18n.Text) []i18n.Text {
		if len(d.Headers) > 0 && len(row) > mostColumns {
			return append(row[:mostColumns:mostColumns], i18n.Raw("…"))
		}
		return row
	}
	if d.Len() > 0 {
		l.line(2, shorten(header)...)
	}
	for i := range min(d.Len(), mostRows) {
		l.line(2, shorten(d.Preview(i))...)
	}
	if len(ignored) > 0 {
		l.line(2, i18n.F("ignored columns: %s", "colonnes ignorées : %s", i18n.List(ignored)))
	}
}
