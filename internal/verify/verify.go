// Package verify checks a result against its own record, and recomputes it from
// the inputs that it holds. It needs no other file.
package verify

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"xlproc/internal/analysis"
	"xlproc/internal/cell"
	"xlproc/internal/diag"
	"xlproc/internal/engine"
	"xlproc/internal/graft"
	"xlproc/internal/i18n"
	"xlproc/internal/reader"
	"xlproc/internal/record"
	"xlproc/internal/report"
)

// The codes of the differences.
const (
	CodeNoRecord diag.Code = "no_record"
	CodeInput    diag.Code = "input_altered"
	CodeResult   diag.Code = "result_altered"
	CodeFigure   diag.Code = "figure_differs"
)

// Report is what a check found.
type Report struct {
	Head        record.Head // zero if the result has lost its record
	Differences []diag.Message
	Figures     int // how many were recomputed and compared
	Tables      int
	Tolerance   Tolerance
}

type checker struct {
	Report
	book  *reader.Book
	body  *record.Body
	log   diag.Log
	names map[string]reader.Name
}

// Check verifies a result. Its error is for one that cannot be read at all.
func Check(ctx context.Context, book *reader.Book, analyses []*analysis.Analysis) (Report, error) {
	c := &checker{book: book, body: &record.Body{}, names: map[string]reader.Name{}}
	for _, n := range book.Names {
		if n.Scope == "" {
			c.names[n.Name] = n
		}
	}
	if err := errors.Join(book.Verify(), c.readRecord()); err != nil {
		return Report{}, err
	}
	if err := errors.Join(c.cells(c.body.Inputs, CodeInput), c.cells(c.body.Sheets, CodeResult)); err != nil {
		return Report{}, err
	}
	c.Tolerance = toleranceFor(c.Head.Processor)
	folder, err := replayOf(c.body)
	if err != nil {
		return Report{}, err
	}
	result := engine.Open(book.AsOriginal(cmp.Or(c.Head.File, book.File), c.body.Text), folder, analyses)
	if err := result.Calculate(ctx, folder); err != nil {
		return Report{}, err
	}
	c.additions(result)
	c.figures(result)
	for _, t := range result.Tables() {
		c.table(t)
	}
	c.Differences = c.log.Messages()
	return c.Report, nil
}

func (c *checker) readRecord() error {
	rec, err := record.Read(c.book)
	var body *record.Body
	if err == nil {
		body, err = rec.Body()
	}
	switch {
	case err == nil:
		c.Head, c.body = rec.Head, body
	case errors.Is(err, record.ErrNewer):
		return err
	case !slices.ContainsFunc(c.book.Sheets, func(s reader.SheetInfo) bool { return s.Result }):
		return &diag.Failure{Code: CodeNoRecord, Text: i18n.T("This is not a result of xlproc. Give the file whose name has .results in it.",
			"Ce fichier n'est pas un résultat de xlproc. Indiquez celui dont le nom contient .results.")}
	default:
		c.log.Error(CodeNoRecord, cell.Ref{}, i18n.T(
			"The result's record is missing or damaged: the file was saved by a program that drops it, or cleaned by Excel's Document Inspector. Only its named figures can be compared.",
			"L'enregistrement du résultat est absent ou endommagé : le fichier a été enregistré par un logiciel qui le supprime, ou nettoyé par l'inspecteur de document d'Excel. Seuls ses chiffres nommés peuvent être comparés."))
	}
	return nil
}

func shown(v cell.Value) i18n.Text {
	if v.IsBlank() {
		return i18n.T("blank", "vide")
	}
	return i18n.Quote(v.String())
}

// cells compares recorded ranges with the workbook as it is now.
func (c *checker) cells(ranges []*record.Fingerprint, code diag.Code) error {
	what := i18n.T("An input", "Une donnée")
	if code == CodeResult {
		what = i18n.T("A result cell", "Une cellule de résultat")
	}
	for _, f := range ranges {
		sheet, err := c.book.Sheet(f.Sheet)
		if errors.Is(err, reader.ErrNoSheet) {
			c.log.Error(code, cell.Ref{Sheet: f.Sheet}, i18n.T("This sheet was deleted or renamed.", "Cette feuille a été supprimée ou renommée."))
			continue
		} else if err != nil {
			return err
		}
		for _, change := range f.Changes(sheet) {
			if change.At.Col == 0 {
				change.At.Col = max(1, f.Left)
				c.log.Error(code, change.At, i18n.F("%s was altered in row %d.", "%s a été modifiée à la ligne %d.", what, change.At.Row))
				continue
			}
			c.log.Error(code, change.At, i18n.F("%s was altered: it was %s and is now %s.", "%s a été modifiée : elle valait %s et vaut maintenant %s.",
				what, shown(change.Then), shown(change.Now)))
		}
	}
	return nil
}

// additions reports inputs that have grown past the ranges recorded, and settings
// that were not given then.
func (c *checker) additions(result *engine.Result) {
	for _, now := range result.In.Areas() {
		for _, then := range c.body.Inputs {
			if then.Sheet == now.Sheet && then.Top == now.Top && then.Left == now.Left && now.Bottom > then.Bottom {
				c.log.Error(CodeInput, cell.Ref{Sheet: now.Sheet, Row: now.Bottom, Col: now.Left}, i18n.F(
					"An input was extended: it was %s and is now %s.", "Une donnée a été étendue : elle couvrait %s et couvre maintenant %s.", then.Range.String(), now.Range.String()))
			}
		}
	}
	for _, u := range result.In.UsedSettings() {
		given := slices.ContainsFunc(c.body.Settings, func(s record.Setting) bool { return s.Key == u.Key && !s.Default })
		if c.Head.Format > 0 && !u.Default && !given {
			c.log.Error(CodeInput, u.Place.Ref(), i18n.F("The setting %s was added, as %s.", "Le paramètre %s a été ajouté, avec la valeur %s.", u.Name, u.Value))
		}
	}
}

// named returns the cells that a result key's defined name points at.
func (c *checker) named(key string) (*reader.Sheet, cell.Range, bool) {
	a, ok := cell.ParseArea(c.names[graft.NamePrefix+key].Formula)
	if !ok {
		return nil, a.Range, false
	}
	sheet, err := c.book.Sheet(a.Sheet)
	return sheet, a.Range, err == nil
}

// figures compares each recorded figure with its recomputation and with the cell
// that bears its name. A figure that only a later release gives is no difference.
func (c *checker) figures(result *engine.Result) {
	now, recorded := map[string]report.Value{}, map[string]float64{}
	for _, f := range slices.Backward(result.Figures()) {
		now[f.Meta.Key] = f.Value
	}
	for _, calculation := range c.body.Calculations {
		maps.Copy(recorded, calculation.Figures)
	}
	for _, key := range slices.Sorted(maps.Keys(now)) {
		if sheet, r, ok := c.named(key); ok && c.Head.Format == 0 {
			recorded[key] = sheet.At(r.Top, r.Left).Num
		}
	}
	for _, key := range slices.Sorted(maps.Keys(recorded)) {
		c.Figures++
		then, at := recorded[key], cell.Ref{}
		if sheet, r, ok := c.named(key); ok {
			at = cell.Ref{Sheet: sheet.Name, Row: r.Top, Col: r.Left}
			if v := sheet.At(r.Top, r.Left); !within(exact, v.Num, then) && !v.IsDate() && v.Kind == cell.Number {
				c.log.Error(CodeResult, at, i18n.F("The name %s%s shows %s, but the recorded figure is %s.", "Le nom %s%s indique %s, mais le chiffre enregistré est %s.",
					graft.NamePrefix, key, i18n.Number(v.Num), i18n.Number(then)))
			}
		}
		if x, ok := now[key]; !ok {
			c.log.Error(CodeFigure, at, i18n.F("%s is %s in the result, but its inputs no longer give it.", "%s vaut %s dans le résultat, mais ses données ne le donnent plus.", key, i18n.Number(then)))
		} else if !c.Tolerance.allows(c.Tolerance.Figure, x, then) {
			c.log.Error(CodeFigure, at, i18n.F("%s is %s in the result, but its inputs give %s.", "%s vaut %s dans le résultat, mais ses données donnent %s.", key, i18n.Number(then), i18n.Number(x.Num)))
		}
	}
}

// table compares the numbers of a recomputed table with the result's cells, by
// column id.
func (c *checker) table(t *report.Table) {
	ids := c.body.Tables[t.Key]
	if c.Head.Format == 0 {
		ids = t.IDs()
	}
	sheet, r, ok := c.named(t.Key)
	if !ok || ids == nil {
		return
	}
	c.Tables++
	if !t.Headless {
		r.Top++
	}
	if r.Rows() != t.Len() && r.Bottom < cell.MaxRow-1000 { // past that, it was cut to fit the sheet
		c.log.Error(CodeFigure, cell.Ref{Sheet: sheet.Name, Row: r.Top, Col: r.Left}, i18n.F("The table %s has %d rows in the result, but its inputs give %d.",
			"Le tableau %s a %d lignes dans le résultat, mais ses données en donnent %d.", t.Key, r.Rows(), t.Len()))
		return
	}
	places := make([]int, len(t.Columns))
	for j, column := range t.Columns {
		if places[j] = slices.Index(ids, column.ID); j < len(ids) && ids[j] == column.ID {
			places[j] = j
		}
	}
	var row []report.Value
	for i := range min(r.Rows(), t.Len()) {
		row = t.Row(i, row)
		for j, v := range row {
			if places[j] < 0 || !v.IsFinite() || v.Unit == report.Date {
				continue
			}
			if have := sheet.At(r.Top+i, r.Left+places[j]); have.Kind != cell.Number || !c.Tolerance.allows(c.Tolerance.Cell, v, have.Num) {
				c.log.Error(CodeFigure, cell.Ref{Sheet: sheet.Name, Row: r.Top + i, Col: r.Left + places[j]}, i18n.F(
					"%s.%s is %s in the result, but its inputs give %s.", "%s.%s vaut %s dans le résultat, mais ses données donnent %s.",
					t.Key, t.Columns[j].ID, shown(have), i18n.Number(v.Num)))
			}
		}
	}
}
