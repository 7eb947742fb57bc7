package triangles

import (
	"cmp"

	"xlproc/internal/diag"
	"xlproc/internal/fold"
	"xlproc/internal/i18n"
	"xlproc/internal/input"
)

// Group is the rows of a table that belong to one line.
type Group struct {
	Name string
	Rows []int
	OK   bool // none of them has a fault
}

// ByLine groups the rows of a table that has the column of lines, in the order
// in which the lines first appear. If any row names a line, each must; whole is
// false if one does not, or if the table could not be read.
func ByLine(log *diag.Log, d *input.Data) (groups []*Group, whole bool) {
	names, named := LineColumn.In(d), false
	for i := 0; i < d.Len() && !named; i++ {
		named = names.Has(i)
	}
	whole = !d.Broken()
	byName, byKey := map[string]*Group{}, map[string]*Group{}
	for i := range d.Len() {
		if named && !names.Has(i) {
			whole = false
			log.Error(input.CodeBlank, names.Ref(i), i18n.F("This row of %s has no line, so it is not counted. Enter its line.",
				"Cette ligne de %s n'a pas de branche : elle n'est pas comptée. Saisissez sa branche.", d.Title()))
			continue
		}
		name := cmp.Or(names.At(i), MainLine)
		g := byName[name]
		if g == nil {
			if g = byKey[fold.Key(name)]; g == nil {
				g = &Group{Name: name, OK: true}
				byKey[fold.Key(name)], groups = g, append(groups, g)
			}
			byName[name] = g
		}
		g.Rows, g.OK = append(g.Rows, i), g.OK && d.RowOK(i)
	}
	return groups, whole
}
