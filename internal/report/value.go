package report

import (
	"math"
	"time"

	"xlproc/internal/cell"
	"xlproc/internal/i18n"
)

// Unit says how a number is displayed. It never changes the number.
type Unit uint8

// The units.
const (
	Plain    Unit = iota // text, or a number as Excel shows it by default
	Amount               // money: grouped, with cents only in a table of small amounts
	Price                // money per unit: four decimals
	Percent              // a fraction, as 12.34%
	FineRate             // a fraction, as 1.2345%
	Decimal              // 12.34: durations, ratios, test statistics
	Factor               // 1.2345: factors, coefficients, p-values
	Precise              // 1.234567, or scientific when very small or large
	Count                // 1,234
	Whole                // 1234: years, ages, seeds
	Date
)

// Mark makes a value stand out.
type Mark uint8

// The marks.
const (
	Unmarked  Mark = iota
	Projected      // an estimate among observations: shaded
	Chosen         // retained, binding or set by hand: highlighted
	Excluded       // not used: grey and struck through
	Strong         // a subtotal: bold
	Good           // a check that passes
	Caution
	Bad // a check that fails
)

// Kind is the type of a Value.
type Kind uint8

// The kinds of value.
const (
	KindBlank Kind = iota
	KindNumber
	KindText
)

// Value is what one cell of a result shows. The zero Value is a blank cell.
type Value struct {
	Kind Kind
	Unit Unit // Plain takes the column's
	Mark Mark
	Num  float64 // for a Date, the Excel serial
	Text i18n.Text
	Meta *Meta
}

// Meta is what few values have.
type Meta struct {
	Key      string    // the result key of a figure
	Label    i18n.Text // set for a headline figure
	Source   i18n.Text // where a headline figure comes from
	Code     string    // what --json gives in place of the words
	ToCell   cell.Ref  // a link into the user's sheets
	ToSheet  *Sheet    // a link to a result sheet
	Indented int
}

// Blank is an empty cell.
var Blank = Value{}

// Num returns a number. NaN and infinity never reach a cell: they show as "n/a"
// and raise a warning, so give Say with the reason where you expect one.
func Num(x float64) Value { return Value{Kind: KindNumber, Num: x} }

// Money returns an amount, whatever its column holds.
func Money(x float64) Value { return Num(x).As(Amount) }

// Int returns a whole number.
func Int(n int) Value { return Num(float64(n)) }

// Day returns a date.
func Day(t time.Time) Value { return Num(cell.Serial(t, false)).As(Date) }

// Str returns a user's text. It is written as text, whatever it looks like.
func Str(s string) Value { return Say(i18n.Raw(s)) }

// Say returns words in both languages.
func Say(t i18n.Text) Value {
	if t.IsZero() {
		return Blank
	}
	return Value{Kind: KindText, Text: t}
}

// Words is a short way to write Say(i18n.T(en, fr)).
func Words(en, fr string) Value { return Say(i18n.T(en, fr)) }

// Code returns words that --json gives as a code, the same in every language.
func Code(code string, t i18n.Text) Value { return Say(t).with(func(m *Meta) { m.Code = code }) }

// YesNo returns a truth value.
func YesNo(b bool) Value { return Code(i18n.YesNo(b).EN, i18n.YesNo(b)) }

// Check returns the verdict of a test.
func Check(pass bool) Value {
	if pass {
		return Code("pass", i18n.T("pass", "réussi")).Marked(Good)
	}
	return Code("fail", i18n.T("fail", "échec")).Marked(Bad)
}

// Ratio returns a/b, or a blank if b is 0.
func Ratio(a, b float64) Value {
	if b == 0 {
		return Blank
	}
	return Num(a / b)
}

// As gives the value its own unit.
func (v Value) As(u Unit) Value { v.Unit = u; return v }

// Marked makes the value stand out.
func (v Value) Marked(m Mark) Value { v.Mark = m; return v }

// Key makes a number a figure of --json and a defined name of the result. The
// key must match one that the calculation declares.
func (v Value) Key(key string) Value { return v.with(func(m *Meta) { m.Key = key }) }

// Headline is Key, and shows the figure on Summary too.
func (v Value) Headline(key string, label i18n.Text) Value {
	return v.with(func(m *Meta) { m.Key, m.Label = key, label })
}

// From says, on Summary, where a headline figure comes from or what limits it.
func (v Value) From(source i18n.Text) Value { return v.with(func(m *Meta) { m.Source = source }) }

// Indent sets a label in from the left, as in a tree.
func (v Value) Indent(levels int) Value { return v.with(func(m *Meta) { m.Indented = levels }) }

// LinkCell makes the value a link to a cell of the dropped file.
func (v Value) LinkCell(to cell.Ref) Value { return v.with(func(m *Meta) { m.ToCell = to }) }

// LinkSheet makes the value a link to a result sheet.
func (v Value) LinkSheet(to *Sheet) Value { return v.with(func(m *Meta) { m.ToSheet = to }) }

func (v Value) with(change func(*Meta)) Value {
	var m Meta
	if v.Meta != nil {
		m = *v.Meta
	}
	change(&m)
	v.Meta = &m
	return v
}

// IsFinite reports a number that a cell can hold.
func (v Value) IsFinite() bool {
	return v.Kind == KindNumber && !math.IsNaN(v.Num) && !math.IsInf(v.Num, 0)
}

// Time returns the day of a Date.
func (v Value) Time() time.Time { return cell.Value{Num: v.Num}.Time() }
