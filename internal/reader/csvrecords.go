package reader

import (
	"errors"
	"strings"

	"xlproc/internal/cell"
)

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
