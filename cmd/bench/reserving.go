package main

import (
	_ "embed" // the numpy baseline
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"xlproc/internal/analysis"
	"xlproc/internal/analysis/registry"
	"xlproc/internal/analysis/reserving/triangles"
	"xlproc/internal/calc/rng"
	"xlproc/internal/casetest"
	"xlproc/internal/cell"
	"xlproc/internal/forms"
	"xlproc/internal/i18n"
	"xlproc/internal/input"
	"xlproc/internal/sample"
)

// Baselines measured on two cores of the kind that the documentation names.
var (
	quotedNumpy = cost{time: 3200 * time.Millisecond}
	quotedR     = cost{time: 5700 * time.Millisecond}
)

//go:embed bootstrap.py
var numpyBootstrap string

func set(book *sample.Book, key string, v cell.Value) {
	for _, f := range analysis.Catalogue(registry.All).Settings {
		if f.Decl().Key == key {
			book.Set(f, v)
			return
		}
	}
	panic("no setting " + key)
}

func (b *bench) save(name string, book *sample.Book) (string, error) {
	data, err := forms.Filled(book, i18n.EN)
	if err != nil {
		return "", err
	}
	path := filepath.Join(b.dir, name)
	return path, errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, data, 0o644))
}

// millionDraws returns a workbook that asks for them, and its triangle as text.
func (b *bench) millionDraws() (path, text string, err error) {
	book := &sample.Book{}
	set(book, "reserving_methods", sample.S("chain_ladder, bootstrap"))
	set(book, "bootstrap_draws", sample.I(1_000_000))
	block, random := book.Add(triangles.PaidTable, "motor", triangles.OriginColumn), rng.Seed(1).Stream(0)
	for i := range 10 {
		block.Headers = append(block.Headers, sample.I(i+1))
		row, paid := sample.Numbers(sample.I(2016+i)), 0.0
		for j := range 10 - i {
			paid += math.Round(1e6 * math.Exp(-0.3*float64(j)+0.2*random.NormFloat64()))
			row, text = append(row, sample.N(paid)), fmt.Sprint(text, paid, " ")
		}
		block.Row(row...)
		text += "\n"
	}
	path, err = b.save("draws.xlsx", book)
	return path, text, err
}

func (b *bench) bootstrap() error {
	path, text, err := b.millionDraws()
	if err != nil {
		return err
	}
	ours, err := b.job(path)
	if err != nil {
		return err
	}
	theirs, how := quotedNumpy, "quoted"
	for _, python := range []string{"python3", "/usr/bin/python3"} {
		cmd := exec.Command(python, "-c", numpyBootstrap, strconv.Itoa(max(b.runs, int(b.spell/quotedNumpy.time)+1)))
		cmd.Stdin = strings.NewReader(text)
		var seconds float64
		if out, err := cmd.Output(); err == nil {
			if _, err := fmt.Sscan(string(out), &seconds); err == nil {
				theirs, how = cost{time: time.Duration(seconds * float64(time.Second))}, "rerun"
				break
			}
		}
	}
	row("1,000,000 bootstrap draws, file to file", ours, fmt.Sprintf("numpy, in memory (%s): %s", how, theirs),
		fmt.Sprintf("%.1f × faster", theirs.over(ours)), "3 × faster", theirs.over(ours) >= 3)
	return nil
}

// triangles reads the CAS Loss Reserve Database through a mapping.
func (b *bench) triangles() error {
	data, err := os.ReadFile(filepath.Join(os.Getenv(casetest.DataVariable), "data", "reserving", "clrd_long.csv"))
	if err != nil {
		fmt.Fprintf(os.Stderr, "the company triangles are left out: set %s\n", casetest.DataVariable)
		return nil
	}
	book := &sample.Book{}
	rows := book.Add(input.MappingTable, "", input.MappingTable.Columns[:2]...)
	for _, r := range [][2]string{{"Triangles", "*"}, {"Triangles.line", "line & company"}, {"Triangles.age", "dev"}, {"reserving_methods", "chain_ladder, mack"}} {
		rows.Row(sample.S(r[0]), sample.S(r[1]))
	}
	mapping, err := b.save(filepath.Join("companies", input.MappingFile), book)
	path := filepath.Join(filepath.Dir(mapping), "clrd.csv")
	if err := errors.Join(err, os.WriteFile(path, data, 0o644)); err != nil {
		return err
	}
	b.faultsExpected = true // some companies' triangles get a reason and no reserve
	defer func() { b.faultsExpected = false }()
	ours, err := b.job(path)
	if err == nil {
		row("Chain ladder and Mack on 779 triangles, file to file", ours, fmt.Sprint("R ChainLadder, calculation alone (quoted): ", quotedR),
			fmt.Sprintf("%.1f × faster", quotedR.over(ours)), "10 × faster", quotedR.over(ours) >= 10)
	}
	return err
}
