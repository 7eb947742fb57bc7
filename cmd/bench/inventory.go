package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/zip"
	"github.com/xuri/excelize/v2"

	"xlproc/internal/calc/rng"
	"xlproc/internal/cell"
	"xlproc/internal/opc"
	"xlproc/internal/reader"
)

const inventorySheet = "xl/worksheets/sheet1.xml"

// inventory writes, once, a workbook of invented holdings: 10 columns of text and
// 20 of numbers, with shared strings as Excel saves them.
func (b *bench) inventory(lines int) (string, error) {
	path := filepath.Join(b.dir, fmt.Sprint("inventory-", lines, ".xlsx"))
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	f := excelize.NewFile()
	defer f.Close()
	_, errCurve := f.NewSheet("Curve")
	_, errSettings := f.NewSheet("Settings")
	errs := []error{errCurve, errSettings, f.SetSheetName("Sheet1", "Assets"),
		f.SetSheetRow("Curve", "A1", &[]string{"currency", "maturity", "rate"}),
		f.SetSheetRow("Settings", "A1", &[]string{"closing_date", "2025-12-31"}), f.SetSheetRow("Settings", "A2", &[]string{"symmetric_adjustment", "2%"})}
	for i := range 100 {
		errs = append(errs, f.SetCellStr("Curve", fmt.Sprint("A", i+2), []string{"EUR", "USD"}[i/50]),
			f.SetSheetRow("Curve", fmt.Sprint("B", i+2), &[]float64{float64(1 + i%50), 0.032 - 0.012*math.Exp(-float64(i%50)/8)}))
	}
	small, err := f.WriteToBuffer()
	if err := errors.Join(append(errs, err)...); err != nil {
		return "", err
	}
	out, err := os.Create(path)
	if err != nil {
		return "", err
	}
	return path, errors.Join(fillInventory(out, small.Bytes(), lines), out.Close())
}

func fillInventory(out io.Writer, small []byte, lines int) error {
	p, err := opc.Open(small)
	if err != nil {
		return err
	}
	own, err := p.Read("xl/sharedStrings.xml")
	if err != nil {
		return err
	}
	z := zip.NewWriter(out)
	for _, f := range p.Files {
		if f.Name != inventorySheet && f.Name != "xl/sharedStrings.xml" {
			err = errors.Join(err, z.Copy(f))
		}
	}
	w, errSheet := z.Create(inventorySheet)
	if err := errors.Join(err, errSheet); err != nil {
		return err
	}
	s := &sheetWriter{Writer: bufio.NewWriter(w), ids: map[string]int{}, first: strings.Count(string(own), "<si>")}
	if err := s.write(lines); err != nil {
		return err
	}
	if w, err = z.Create("xl/sharedStrings.xml"); err == nil {
		_, err = io.WriteString(w, strings.Replace(string(own), "</sst>", s.strings.String()+"</sst>", 1))
	}
	return errors.Join(err, z.Close())
}

type sheetWriter struct {
	*bufio.Writer
	ids      map[string]int
	strings  strings.Builder
	first    int
	row, col int
}

func (s *sheetWriter) texts(texts ...string) {
	for _, t := range texts {
		id, ok := s.ids[t]
		if !ok {
			id = s.first + len(s.ids)
			s.ids[t] = id
			s.strings.WriteString("<si><t>" + t + "</t></si>")
		}
		s.col++
		fmt.Fprintf(s, `<c r="%s%d" t="s"><v>%d</v></c>`, cell.ColumnName(s.col), s.row, id)
	}
}

func (s *sheetWriter) number(x float64, decimals int) {
	s.col++
	fmt.Fprintf(s, `<c r="%s%d"><v>%.*f</v></c>`, cell.ColumnName(s.col), s.row, decimals, x)
}

func (s *sheetWriter) write(lines int) error {
	fmt.Fprint(s, `<?xml version="1.0" encoding="UTF-8" standalone="yes"?><worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">`+
		`<sheetViews><sheetView tabSelected="1" workbookViewId="0"/></sheetViews><sheetData>`)
	random := rng.Seed(1).Stream(0)
	for s.row = 1; s.row <= lines+1; s.row++ {
		s.col = 0
		fmt.Fprintf(s, `<row r="%d">`, s.row)
		if s.row == 1 {
			s.texts("id", "name", "cic", "currency", "country", "issuer", "rating", "desk", "keeper", "sector code", "market_value", "duration")
			for i := range 18 {
				s.texts(fmt.Sprint("measure ", i+1))
			}
		} else {
			s.holding(random)
		}
		fmt.Fprint(s, "</row>")
	}
	fmt.Fprint(s, "</sheetData></worksheet>")
	return s.Flush()
}

func (s *sheetWriter) holding(random *rand.Rand) {
	issuer := random.IntN(5000)
	country, currency := []string{"FR", "DE", "NL", "IT", "US"}[issuer%5], "EUR"
	if country == "US" {
		currency = "USD"
	}
	category := []string{"11", "21", "21", "21", "21", "26", "31", "31", "73", "91"}[random.IntN(10)]
	s.texts(fmt.Sprintf("XS%010d", s.row), fmt.Sprint("Holding ", s.row%20000), country+category, currency, country, fmt.Sprint("Issuer ", issuer),
		[]string{"AAA", "AA", "A", "A-", "BBB", "BB+"}[issuer%6], fmt.Sprint("Desk ", issuer%7), fmt.Sprint("Keeper ", issuer%3), fmt.Sprint("Sector ", issuer%19))
	s.number(1e4+1e6*random.Float64(), 2)
	s.number(0.2+15*random.Float64(), 3)
	for i := range 18 {
		s.number(math.Pow10(i%6)*random.Float64(), 2+i%5)
	}
}

// inProcess times a function of the inventory of 100,000 lines.
func (b *bench) inProcess(read func(data []byte) error) (cost, error) {
	path, err := b.inventory(100_000)
	if err != nil {
		return cost{}, err
	}
	return b.best(func() (int64, error) {
		data, err := os.ReadFile(path)
		if err == nil {
			err = read(data)
		}
		return 0, err
	})
}

func withExcelize(read func(*excelize.File) error) func([]byte) error {
	return func(data []byte) error {
		f, err := excelize.OpenReader(strings.NewReader(string(data)))
		if err != nil {
			return err
		}
		return errors.Join(read(f), f.Close())
	}
}

var raw = excelize.Options{RawCellValue: true}

func (b *bench) read() error {
	ours, errOurs := b.inProcess(func(data []byte) error {
		book, err := reader.Open("a.xlsx", data)
		if err == nil {
			_, err = book.Sheet("Assets")
		}
		return err
	})
	theirs, errTheirs := b.inProcess(withExcelize(func(f *excelize.File) error {
		rows, err := f.Rows("Assets")
		for err == nil && rows.Next() {
			_, err = rows.Columns(raw)
		}
		return err
	}))
	inflate, errInflate := b.inProcess(func(data []byte) error {
		p, err := opc.Open(data)
		if err != nil {
			return err
		}
		return errors.Join(opc.CopyPart(io.Discard, p.Part(inventorySheet)), opc.CopyPart(io.Discard, p.Part("xl/sharedStrings.xml")))
	})
	if err := errors.Join(errOurs, errTheirs, errInflate); err != nil {
		return err
	}
	row("Read 100,000 lines × 30 columns", ours, fmt.Sprint("excelize `Rows`, raw: ", theirs), fmt.Sprintf("%.1f × faster", theirs.over(ours)), "6 × faster", theirs.over(ours) >= 6)
	row("The same", ours, fmt.Sprint("only inflating the XML: ", inflate), fmt.Sprintf("%.1f × the time", ours.over(inflate)), "", true)
	return nil
}

func (b *bench) solvency(lines int) (cost, error) {
	path, err := b.inventory(lines)
	if err != nil {
		return cost{}, err
	}
	return b.job(path)
}

func (b *bench) scr() error {
	ours, errOurs := b.solvency(100_000)
	theirs, errTheirs := b.inProcess(withExcelize(func(f *excelize.File) error { _, err := f.GetRows("Assets", raw); return err }))
	if err := errors.Join(errOurs, errTheirs); err != nil {
		return err
	}
	row("The SCR on it, file to file", ours, fmt.Sprint("excelize `GetRows`, reading only: ", theirs), fmt.Sprintf("%.2f × the time", ours.over(theirs)),
		"0.5 × the time, under 400 MB", ours.over(theirs) <= 0.5 && ours.peak < 400<<20)
	return nil
}

func (b *bench) million() error {
	small, errSmall := b.solvency(100_000)
	large, errLarge := b.solvency(1_000_000)
	if err := errors.Join(errSmall, errLarge); err != nil {
		return err
	}
	memory := float64(large.peak) / float64(small.peak)
	row("The SCR on 1,000,000 lines", large, fmt.Sprint("our own 100,000: ", small), fmt.Sprintf("%.1f × the time, %.1f × the memory", large.over(small), memory),
		"12 × and 10 ×", large.over(small) <= 12 && memory <= 10)
	return nil
}
