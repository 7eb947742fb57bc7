package reader

import (
	"bytes"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"xlproc/internal/cell"
	"xlproc/internal/diag"
	"xlproc/internal/i18n"
)

// TextFormat says how a CSV file is written.
type TextFormat struct {
	Encoding  string   `json:"encoding"`
	Separator byte     `json:"separator"`
	Widths    []uint16 `json:"widths"` // the fields of each row
}

// Fields returns how many fields a row has, the empty ones included. A row
// with more than its header may hold a number split by its decimal comma.
func (f *TextFormat) Fields(row int) int {
	if row < 1 || row > len(f.Widths) {
		return 0
	}
	return int(f.Widths[row-1])
}

// openText reads a CSV file as a workbook of one sheet of text cells. What
// each text means is for the input layer to decide, column by column.
func openText(name string, data []byte) (*Book, error) {
	text, enc, err := decodeText(data)
	if err != nil {
		return nil, err
	}
	format := &TextFormat{Encoding: enc}
	first := 1
	if m := separatorLine.FindStringSubmatch(text); m != nil { // Excel's own convention
		format.Separator, text, first = m[1][0], text[len(m[0]):], 2
	} else {
		format.Separator = guessSeparator(text)
	}
	base := filepath.Base(name)
	sheet := &Sheet{Name: SheetName(strings.TrimSuffix(base, filepath.Ext(base))), own: &strings.Builder{}, readTo: cell.MaxRow}
	sheet.own.Grow(len(text))
	if err := sheet.fill(&records{rest: text, separator: format.Separator}, first, format); err != nil {
		return nil, err
	}
	return &Book{
		File: base, Text: format,
		Sheets: []SheetInfo{{Name: sheet.Name, Grid: true}},
		loaded: map[string]*Sheet{sheet.Name: sheet},
	}, nil
}

var separatorLine = regexp.MustCompile(`^"?(?i:sep)=([,;|\t])"?(?:\r\n|\r|\n)`)

func (s *Sheet) fill(r *records, num int, format *TextFormat) error {
	cells := 0
	format.Widths = make([]uint16, num-1)
	for ; r.rest != ""; num++ {
		fields, err := r.next()
		if err != nil {
			return badQuotes(num)
		}
		for i, field := range fields {
			if field == "" {
				continue
			}
			if r.quoted && r.holdsRows(field) {
				return badQuotes(num)
			}
			if num > cell.MaxRow || i >= cell.MaxCol {
				return overLimit(i18n.F("%s rows and %s columns, as in Excel", "%s lignes et %s colonnes, comme dans Excel",
					i18n.Amount(cell.MaxRow), i18n.Amount(cell.MaxCol)))
			}
			if cells++; cells > MaxCells {
				return tooManyCells()
			}
			c := s.packText(cell.Text, field)
			c.col = uint16(i + 1)
			s.add(c)
		}
		s.endRow(num)
		if num <= cell.MaxRow {
			format.Widths = append(format.Widths, uint16(len(fields)))
		}
	}
	return nil
}

func badQuotes(num int) error {
	return &diag.Failure{Code: CodeDamaged, Err: errQuote, Text: i18n.F(
		"Row %d of the file opens a quotation mark that is not closed properly, so its columns cannot be told apart. Mend that row, or export the file again.",
		"La ligne %d du fichier ouvre des guillemets mal refermés : ses colonnes ne peuvent pas être séparées. Corrigez cette ligne ou exportez de nouveau le fichier.", num)}
}

// SheetName makes a text fit to be the name of a sheet.
func SheetName(s string) string {
	s = strings.Map(func(r rune) rune {
		if r < ' ' || r > 0xfffc || strings.ContainsRune(`:\/?*[]`, r) {
			return '_'
		}
		return r
	}, s)
	if r := []rune(s); len(r) > 31 {
		s = string(r[:31])
	}
	if s = strings.Trim(s, "' "); s == "" || strings.EqualFold(s, "history") { // reserved by Excel
		s += "_"
	}
	return s
}

// decodeText honours a byte-order mark, recognises UTF-16 without one by its
// zero bytes, and takes what is not UTF-8 for Windows-1252.
func decodeText(data []byte) (text, name string, err error) {
	var enc encoding.Encoding
	zeros := [2]int{}
	for i, c := range data[:min(len(data), 4096)] {
		if c == 0 {
			zeros[i%2]++
		}
	}
	switch quarter := min(len(data), 4096) / 4; {
	case bytes.HasPrefix(data, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(data, []byte("\x00\x00\xfe\xff")):
		enc, name = utf32.UTF32(utf32.LittleEndian, utf32.ExpectBOM), "UTF-32"
	case bytes.HasPrefix(data, []byte("\xff\xfe")), zeros[1] > quarter:
		enc, name = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "UTF-16"
	case bytes.HasPrefix(data, []byte("\xfe\xff")), zeros[0] > quarter:
		enc, name = unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "UTF-16"
	case utf8.Valid(data):
		name = "UTF-8"
	default:
		enc, name = charmap.Windows1252, "Windows-1252"
		data = bytes.TrimPrefix(data, []byte("\xef\xbb\xbf"))
	}
	if enc != nil {
		if data, err = enc.NewDecoder().Bytes(data); err != nil {
			return "", "", damaged(fmt.Errorf("%s: %w", name, err))
		}
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return "", "", damaged(errors.New("the text holds zero bytes"))
	}
	return strings.TrimRight(strings.TrimLeft(string(data), "\ufeff"), "\x1a"), name, nil
}

// guessSeparator picks the separator that splits the most of the first rows.
// The comma comes last and must do strictly better, because French numbers
// and texts are full of commas.
func guessSeparator(text string) byte {
	best, bestScore := byte(','), 0
	for _, separator := range []byte{'\t', ';', '|', ','} {
		r := records{rest: text[:min(len(text), 1<<20)], separator: separator}
		score := 0
		widths := map[int]int{}
		for range 100 {
			fields, err := r.next()
			if err != nil {
				break
			}
			if len(fields) > 1 {
				widths[len(fields)]++
				score++
			}
		}
		most := 0
		for _, n := range widths {
			most = max(most, n)
		}
		if separator == ',' && bestScore > 0 { // a title or a note may hold one
			score, most = score*3/4, most*3/4
		}
		if score += most; score > bestScore {
			best, bestScore = separator, score
		}
	}
	return best
}

// records splits CSV text. Unlike encoding/csv it keeps blank lines, so that a
// message's row is the row that Excel shows, and takes a lone CR as a line end.
type records struct {
	rest      string
	separator byte
	fields    []string
	quoted    bool // some of the fields were
}

// holdsRows reports a field that two stray marks have made of whole rows.
func (r *records) holdsRows(field string) bool {
	breaks := strings.Count(field, "\n")
	return breaks > 0 && len(r.fields) > 2 && strings.Count(field, string(rune(r.separator))) == breaks*(len(r.fields)-1)
}

var errQuote = errors.New("bad quoting")

func (r *records) next() ([]string, error) {
	r.fields, r.quoted = r.fields[:0], false
	for {
		field, err := r.field()
		if err != nil {
			return nil, err
		}
		if len(r.fields) <= cell.MaxCol || field != "" && len(r.fields) == cell.MaxCol+1 {
			r.fields = append(r.fields, field)
		}
		if r.rest == "" {
			return r.fields, nil
		}
		end := r.rest[0]
		r.rest = r.rest[1:]
		if end != r.separator {
			if end == '\r' { // CR CR LF is what a careless export makes of CR LF
				if rest, ok := strings.CutPrefix(strings.TrimPrefix(r.rest, "\r"), "\n"); ok {
					r.rest = rest
				}
			}
			return r.fields, nil
		}
	}
}

func (r *records) end(s string) int {
	for i := range len(s) {
		if c := s[i]; c == r.separator || c == '\n' || c == '\r' {
			return i
		}
	}
	return len(s)
}

func (r *records) field() (string, error) {
	// ="0012" is how exports keep Excel from reading a code as a number.
	quoted, ok := strings.CutPrefix(strings.TrimPrefix(strings.TrimLeft(r.rest, " "), "="), `"`)
	if !ok {
		n := r.end(r.rest)
		field := r.rest[:n]
		r.rest = r.rest[n:]
		return field, nil
	}
	r.quoted = true
	for i := 0; ; i += 2 {
		n := strings.IndexByte(quoted[i:], '"')
		if n < 0 {
			return "", errQuote
		}
		if i += n; strings.HasPrefix(quoted[i+1:], `"`) {
			continue
		}
		field, after := strings.ReplaceAll(quoted[:i], `""`, `"`), quoted[i+1:]
		n = r.end(after)
		if tail := after[:n]; strings.TrimSpace(tail) != "" {
			if strings.ContainsAny(field, "\r\n") {
				return "", errQuote // a stray mark has swallowed rows
			}
			field = `"` + field + `"` + tail
		}
		r.rest = after[n:]
		return field, nil
	}
}
