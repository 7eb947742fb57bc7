// Package typed reads numbers and dates as people type them. It reports every
// reading that a text allows and leaves the choice to its caller, who sees the
// whole column.
package typed

import (
	"bytes"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// Mark is a decimal separator.
type Mark byte

// The decimal separators.
const (
	NoMark Mark = 0
	Point  Mark = '.'
	Comma  Mark = ','
)

// Unit is what a text says of its number's size.
type Unit struct {
	Exponent int    // the power of ten: 3 for "k€", -2 for "%"
	Currency string // a symbol or code; "€" and "EUR" are both "EUR"
}

// IsRatio reports whether the unit is %, ‰ or basis points.
func (u Unit) IsRatio() bool { return u.Exponent < 0 }

// Apply scales a number by the unit. It moves the decimal point, so that 1.23456
// thousands is the very number 1234.56, which a product is not.
func (u Unit) Apply(x float64) float64 {
	var buf [48]byte
	digits, exponent, _ := bytes.Cut(strconv.AppendFloat(buf[:0], x, 'e', -1, 64), []byte("e"))
	n, _ := strconv.Atoi(string(exponent))
	scaled, _ := strconv.ParseFloat(string(strconv.AppendInt(append(digits, 'e'), int64(n+u.Exponent), 10)), 64) // too large gives infinity
	return scaled
}

// Number is a text read as a number, its unit applied.
type Number struct {
	Value float64 // if Ambiguous, the reading with a decimal point
	Other float64 // if Ambiguous, the reading with a decimal comma
	// Ambiguous is set for a text such as "1,234".
	Ambiguous bool
	// Proves is the separator that the text shows its author to use, if any.
	Proves Mark
	Unit   Unit
}

// Under returns the value when the decimal separator is known.
func (n Number) Under(m Mark) float64 {
	if n.Ambiguous && m == Comma {
		return n.Other
	}
	return n.Value
}

var (
	currencies = map[string]string{
		"€": "EUR", "eur": "EUR", "euro": "EUR", "euros": "EUR", "$": "USD", "usd": "USD", "us$": "USD",
		"£": "GBP", "gbp": "GBP", "chf": "CHF", "¥": "JPY", "jpy": "JPY", "cad": "CAD", "sek": "SEK", "dkk": "DKK", "nok": "NOK",
	}
	// A lower-case m is left out: in French it may stand for thousands.
	sizes = map[string]int{
		"": 0, "k": 3, "K": 3, "M": 6, "mn": 6, "Mio": 6, "Md": 9, "Mds": 9, "Mrd": 9, "bn": 9, "G": 9,
	}
	sizeWords = map[string]int{
		"%": -2, "percent": -2, "pourcent": -2, "pourcentage": -2, "pct": -2, "‰": -3,
		"bp": -4, "bps": -4, "pb": -4, "pdb": -4, "basispoints": -4, "basispoint": -4, "pointsdebase": -4, "pointdebase": -4,
		"thousand": 3, "thousands": 3, "millier": 3, "milliers": 3, "'000": 3, "000s": 3,
		"million": 6, "millions": 6, "billion": 9, "billions": 9, "milliard": 9, "milliards": 9,
	}
	unitWords = regexp.MustCompile(`^(?i)(.*?)(?:d'|d’|de|of)?(€|euros?|eur|us\$|\$|usd|£|gbp|chf|¥|jpy|cad|sek|dkk|nok)?$`)
)

// ParseUnit reads a unit such as "k€", "%", "bp" or "en milliers d'euros".
func ParseUnit(s string) (Unit, bool) {
	words := strings.FieldsFunc(s, func(r rune) bool { return unicode.IsSpace(r) || r == '_' })
	if len(words) > 1 && (strings.EqualFold(words[0], "en") || strings.EqualFold(words[0], "in")) {
		words = words[1:]
	}
	s = strings.Join(words, "")
	if s == "" || len(s) > 30 {
		return Unit{}, false
	}
	if e, ok := sizeWords[strings.ToLower(s)]; ok {
		return Unit{Exponent: e}, true
	}
	for symbol, code := range currencies { // "€k", "£m", "EUR millions"
		if len(s) > len(symbol) && strings.EqualFold(s[:len(symbol)], symbol) {
			if e, ok := size(s[len(symbol):], true); ok {
				return Unit{e, code}, true
			}
		}
	}
	m := unitWords.FindStringSubmatch(s)
	e, ok := size(m[1], false)
	return Unit{e, currencies[strings.ToLower(m[2])]}, ok && m[1]+m[2] != ""
}

func size(s string, english bool) (int, bool) {
	if e, ok := sizes[s]; ok {
		return e, true
	}
	if english && s == "m" {
		return 6, true
	}
	e := sizeWords[strings.ToLower(s)]
	return e, e > 0
}

var decorated = regexp.MustCompile(`^([-+(]?) *([^-+(\d.,]*?) *([-+(]?) *([\d.,](?:[\d.,' ]*[\d.,])?)(?:[eE]([-+]?\d{1,3}))? *([-)]?) *([^-)\d]*?) *([-)]?)$`)

// ParseNumber reads "1 234,56" with any kind of space, "1,234.56", "(1 200)",
// "1200-", "3,5 %", "12 k€", "25 bp" or "1.5E-3".
func ParseNumber(s string) (Number, bool) {
	if n, ok := plainInteger(s); ok {
		return Number{Value: n, Other: n}, true
	}
	if body := strings.TrimPrefix(s, "-"); isBare(body) {
		return readDigits(body, len(body) < len(s), 0, Unit{})
	}
	if len(s) > 100 || !strings.ContainsFunc(s, unicode.IsDigit) {
		return Number{}, false
	}
	m := decorated.FindStringSubmatch(strings.TrimSpace(strings.Map(plainRune, s)))
	if m == nil {
		return Number{}, false
	}
	var negative bool
	switch m[1] + m[3] + "|" + m[6] + m[8] {
	case "|", "+|":
	case "-|", "|-", "(|)":
		negative = true
	default:
		return Number{}, false
	}
	var unit Unit
	if words := m[2] + m[7]; words != "" {
		var ok bool
		if unit, ok = ParseUnit(words); !ok || m[2] != "" && currencies[strings.ToLower(m[2])] == "" {
			return Number{}, false
		}
	}
	exponent, _ := strconv.Atoi(m[5])
	return readDigits(m[4], negative, exponent+unit.Exponent, unit)
}

// plainInteger reads up to fifteen digits, which a float64 holds exactly.
func plainInteger(s string) (float64, bool) {
	if s == "" || len(s) > 15 || !allDigits(s) {
		return 0, false
	}
	var n int64
	for i := range len(s) {
		n = 10*n + int64(s[i]-'0')
	}
	return float64(n), true
}

func isBare(s string) bool {
	for i := range len(s) {
		if c := s[i]; c-'0' > 9 && c != '.' && c != ',' {
			return false
		}
	}
	return s != ""
}

func plainRune(r rune) rune {
	switch {
	case r == '−' || r == '–' || r == '‑' || r == '‐':
		return '-'
	case r >= '！' && r <= '～': // full-width forms
		return r - '！' + '!'
	case r == '’' || r == 'ʼ':
		return '\''
	case unicode.IsSpace(r):
		return ' '
	case unicode.Is(unicode.Cf, r): // invisible marks
		return -1
	}
	return r
}

func readDigits(body string, negative bool, exponent int, unit Unit) (Number, bool) {
	point, okPoint := readWith(body, Point, exponent)
	comma, okComma := point, okPoint
	if strings.ContainsAny(body, ".,") {
		comma, okComma = readWith(body, Comma, exponent)
	}
	if negative {
		point, comma = 0-point, 0-comma
	}
	switch {
	case okPoint && okComma:
		return Number{Value: point, Other: comma, Ambiguous: point != comma, Unit: unit}, true
	case okPoint:
		return Number{Value: point, Proves: Point, Unit: unit}, true
	default:
		return Number{Value: comma, Proves: Comma, Unit: unit}, okComma
	}
}

// readWith reads digits under one decimal separator. Thousands, if grouped,
// must be in threes behind one kind of separator.
func readWith(body string, mark Mark, exponent int) (float64, bool) {
	whole, fraction, _ := strings.Cut(body, string(rune(mark)))
	if !allDigits(fraction) || whole+fraction == "" {
		return 0, false
	}
	if i := strings.IndexAny(whole, "., '"); i >= 0 {
		if i == 0 || i > 3 || whole[0] == '0' || (len(whole)-i)%4 != 0 {
			return 0, false
		}
		for j := i; j < len(whole); j += 4 {
			if whole[j] != whole[i] || !allDigits(whole[j+1:j+4]) {
				return 0, false
			}
		}
		whole = strings.ReplaceAll(whole, whole[i:i+1], "")
	}
	text := whole + "." + fraction
	if exponent != 0 {
		text += "e" + strconv.Itoa(exponent)
	}
	x, err := strconv.ParseFloat(text, 64)
	return x, err == nil
}

func allDigits(s string) bool {
	for i := range len(s) {
		if s[i]-'0' > 9 {
			return false
		}
	}
	return true
}

var tenor = regexp.MustCompile(`^(?i)([\d.,]+)[\s\x{a0}]*(?:(y|yrs?|years?|a|ans?|années?)|m|mois|months?)$`)

// ParseTenor reads "10Y", "2 ans" or "6M" as a number of years.
func ParseTenor(s string) (Number, bool) {
	m := tenor.FindStringSubmatch(s)
	if m == nil {
		return Number{}, false
	}
	n, ok := ParseNumber(m[1])
	if m[2] == "" {
		n.Value, n.Other = n.Value/12, n.Other/12
	}
	return n, ok
}
