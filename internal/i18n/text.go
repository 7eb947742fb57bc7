// Package i18n holds wording in English and French.
//
// Every phrase is written in both languages at the place that uses it, so a
// missing translation does not compile and no raw key can reach a sheet.
package i18n

import (
	"fmt"
	"strings"
)

// Lang is a language of the results.
type Lang string

// The supported languages.
const (
	EN Lang = "en"
	FR Lang = "fr"
)

// Langs lists the supported languages.
var Langs = []Lang{EN, FR}

// Text is a phrase in both languages.
type Text struct {
	EN string `json:"en" xml:"en"`
	FR string `json:"fr" xml:"fr"`
}

// T returns a fixed phrase.
func T(en, fr string) Text { return Text{en, fr} }

// Raw returns text that is the same in every language, such as a user's label.
func Raw(s string) Text { return Text{s, s} }

// F formats a phrase in both languages as fmt.Sprintf does. A Text argument
// is inserted in the matching language, and a float64 gets a decimal comma
// in French.
func F(en, fr string, args ...any) Text {
	return Text{fmt.Sprintf(en, localize(EN, args)...), fmt.Sprintf(fr, localize(FR, args)...)}
}

// In returns the phrase in one language.
func (t Text) In(l Lang) string {
	if l == FR {
		return t.FR
	}
	return t.EN
}

// IsZero reports whether the phrase is empty.
func (t Text) IsZero() bool { return t == Text{} }

// Join concatenates the phrases that are not empty.
func Join(sep string, parts ...Text) Text {
	var en, fr []string
	for _, p := range parts {
		if !p.IsZero() {
			en, fr = append(en, p.EN), append(fr, p.FR)
		}
	}
	if sep == "; " { // French sets a semicolon off on both sides
		return Text{strings.Join(en, sep), strings.Join(fr, " ; ")}
	}
	return Text{strings.Join(en, sep), strings.Join(fr, sep)}
}

// Quote puts a user's text in quotation marks, shortened if it is long.
func Quote(s string) Text {
	const most = 80
	if r := []rune(s); len(r) > most {
		s = string(r[:most]) + "…"
	}
	return Text{`"` + s + `"`, "«\u00a0" + s + "\u00a0»"}
}

// List joins labels with commas, and counts those past the first few.
func List(labels []string) Text {
	const most = 12
	if len(labels) <= most {
		return Raw(strings.Join(labels, ", "))
	}
	return F("%s and %d more", "%s et %d autres", strings.Join(labels[:most], ", "), len(labels)-most)
}

func localize(l Lang, args []any) []any {
	out := make([]any, len(args))
	for i, a := range args {
		out[i] = a
		switch v := a.(type) {
		case Text:
			out[i] = v.In(l)
		case float64:
			if l == FR {
				out[i] = frenchFloat(v)
			}
		}
	}
	return out
}

type frenchFloat float64

func (x frenchFloat) Format(f fmt.State, verb rune) {
	_, _ = fmt.Fprint(f, strings.Replace(fmt.Sprintf(fmt.FormatString(f, verb), float64(x)), ".", ",", 1))
}
