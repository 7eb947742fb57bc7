package registry_test

import (
	"regexp"
	"slices"
	"testing"

	"xlproc/internal/analysis"
	"xlproc/internal/analysis/registry"
	"xlproc/internal/engine"
	"xlproc/internal/fold"
	"xlproc/internal/forms"
	"xlproc/internal/i18n"
	"xlproc/internal/input"
	"xlproc/internal/xltest"
)

var key = regexp.MustCompile(`^[a-z][a-z0-9_]*$`)

// claim fails the test if two different things answer to one name.
func claim[T comparable](t *testing.T, owners map[string]T, owner T, names []string) {
	t.Helper()
	for _, name := range names {
		if other, taken := owners[fold.Squash(name)]; taken && other != owner || name == "" {
			t.Errorf("the name %q (of %s) is empty or stands for two things", name, names[0])
		}
		owners[fold.Squash(name)] = owner
	}
}

func checkFields(t *testing.T, fields []input.Declared) {
	t.Helper()
	owners := map[string]input.Declared{}
	for _, f := range fields {
		d := f.Decl()
		claim(t, owners, f, d.Names())
		if !key.MatchString(d.Key) || d.Help.EN == "" || d.Help.FR == "" {
			t.Errorf("%s needs a lower-case key, and help in both languages", d.Key)
		}
	}
}

func TestDeclarations(t *testing.T) {
	c := analysis.Catalogue(registry.All)
	checkFields(t, c.Settings)
	owners := map[string]*input.Table{}
	for _, table := range append(c.Tables, input.SettingsTable(), input.MappingTable) {
		claim(t, owners, table, table.Names())
		checkFields(t, table.Fields())
		if len([]rune(table.Name)) > 31 || len([]rune(table.FR)) > 31 || table.Help.EN == "" || table.Help.FR == "" {
			t.Errorf("%s needs names that fit a sheet's tab, and help in both languages", table.Name)
		}
	}
	for _, a := range registry.All {
		for _, table := range a.Leading {
			if !slices.Contains(a.Tables, table) {
				t.Errorf("%s does not list %s among its tables", a.Name, table.Name)
			}
		}
	}
}

// Each sample is dropped on the whole program, so that no other calculation
// trips over it, and gives the same figures in both languages.
func TestSamples(t *testing.T) {
	for _, a := range registry.All {
		t.Run(a.Name, func(t *testing.T) {
			t.Parallel()
			figures := map[i18n.Lang]map[string]float64{}
			for _, lang := range i18n.Langs {
				data, err := forms.Example(a, lang)
				xltest.Must(t, err)
				r := xltest.Drop(registry.All).File(t, xltest.WriteFile(t, t.TempDir(), "sample.xlsx", data)).Calculated()
				figures[lang] = r.JSON.Figures
				if !slices.ContainsFunc(r.Result.Sections, func(s engine.Section) bool { return s.Analysis == a && len(s.Report.Figures()) > 0 }) {
					t.Errorf("the %s sample gives no figure of its calculation", lang)
				}
			}
			for key, want := range figures[i18n.EN] {
				if got, ok := figures[i18n.FR][key]; !ok || got != want {
					t.Errorf("%s = %v in French, %v in English", key, got, want)
				}
			}
		})
	}
}

func TestBlankTemplatesHaveNothingToCalculate(t *testing.T) {
	for _, a := range registry.All {
		for _, lang := range i18n.Langs {
			t.Run(a.Name+"/"+string(lang), func(t *testing.T) {
				t.Parallel()
				data, err := forms.Template(a, lang)
				xltest.Must(t, err)
				r := xltest.Drop(registry.All).File(t, xltest.WriteFile(t, t.TempDir(), "blank.xlsx", data)).Want(engine.Error)
				r.Message(engine.CodeNothing, "")
				if r.Lang != lang {
					t.Errorf("answered in %s", r.Lang)
				}
				for _, m := range r.Messages {
					if m.Code != engine.CodeNothing && m.Code != input.CodeLooksLike {
						t.Errorf("%s at %s: %s", m.Code, m.At, m.Text.EN)
					}
				}
			})
		}
	}
}

func TestInputsThatNothingReadsAreReported(t *testing.T) {
	options := xltest.Sheet{Name: "Options", Rows: xltest.Rows{{"id", "kind", "spot", "strike", "years", "rate", "volatility"}, {"a", "call", 100, 100, 1, 0.02, 0.2}}}
	settings := xltest.Sheet{Name: "Settings", Rows: xltest.Rows{{"bootstrap_draws", 5000}}}
	xltest.Drop(registry.All).Sheets(t, options, settings).Want(engine.OK).Message(engine.CodeUnused, "Settings!B1")
	fixings := xltest.Sheet{Name: "Swap_fixings", Rows: xltest.Rows{{"id", "period", "fixing"}, {"s", 1, 0.02}}}
	xltest.Drop(registry.All).Sheets(t, options, fixings).Want(engine.Warning).Message(engine.CodeUnused, "Swap_fixings!A1")
}

func TestAPercentSignInAFreeHeaderScalesItsRates(t *testing.T) {
	exposure := func(header string, share float64) float64 {
		rows := xltest.Rows{{"security", "fund", "value", header}, {"a", "f", 100, share}}
		return xltest.Drop(registry.All).Sheets(t, xltest.Sheet{Name: "Fund_screening", Rows: rows}).Calculated().Numbers("funds.sectors", "exposure")[0]
	}
	if got, want := exposure("Coal (%)", 0.5), exposure("Coal", 0.005); got != want || got == 0 {
		t.Errorf("0.5 under a percent sign gives %v, want %v", got, want)
	}
}
