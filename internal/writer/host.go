package writer

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/xuri/excelize/v2"

	"xlproc/internal/calc/parallel"
	"xlproc/internal/cell"
	"xlproc/internal/graft"
	"xlproc/internal/opc"
	"xlproc/internal/reader"
)

// Host is the workbook that a result is a copy of.
type Host struct{ book func() (*reader.Book, error) }

// NewHost returns the host for a dropped file. That of a CSV file is made on
// another core, while the calculations run.
func NewHost(book *reader.Book) Host {
	if book.Package != nil {
		return Host{func() (*reader.Book, error) { return book, nil }}
	}
	sheet, err := book.Sheet(book.Sheets[0].Name)
	if err != nil {
		return Host{func() (*reader.Book, error) { return nil, err }}
	}
	return Host{parallel.Ahead(func() (*reader.Book, error) { return workbookOf(sheet) })}
}

// workbookOf makes a workbook of a CSV file, so that the result holds its
// inputs and messages can link to them. Every field stays the text that it was.
func workbookOf(sheet *reader.Sheet) (*reader.Book, error) {
	f := excelize.NewFile()
	defer f.Close()
	renamed := f.SetSheetName(f.GetSheetName(0), sheet.Name)
	empty, err := f.WriteToBuffer()
	if err = errors.Join(renamed, err); err != nil {
		return nil, fmt.Errorf("making a workbook of %s: %w", sheet.Name, err)
	}
	p, err := opc.Open(empty.Bytes())
	if err != nil {
		return nil, err
	}
	var filled bytes.Buffer
	err = graft.Replace(&filled, p, func(name string) func(io.Writer) error {
		if name != "xl/worksheets/sheet1.xml" {
			return nil
		}
		return func(w io.Writer) error { return writeText(w, sheet) }
	})
	if err != nil {
		return nil, err
	}
	return reader.Open("copy.xlsx", filled.Bytes())
}

func writeText(w io.Writer, sheet *reader.Sheet) error {
	r := rowWriter{w: w}
	r.raw(`<?xml version="1.0" encoding="UTF-8" standalone="yes"?>` + "\n" +
		`<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">` +
		`<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr><sheetFormatPr defaultColWidth="16" defaultRowHeight="15"/><sheetData>`)
	for row := range sheet.Rows(1, cell.MaxRow) {
		r.open(row.Num, 0)
		for col, v := range row.Cells(1, cell.MaxCol) {
			r.text(col, 0, v.Str)
		}
		r.close()
	}
	r.raw(`</sheetData><pageSetup orientation="landscape" fitToHeight="0"/>` +
		`<ignoredErrors><ignoredError sqref="A1:XFD1048576" numberStoredAsText="1"/></ignoredErrors></worksheet>`)
	return r.flush()
}
