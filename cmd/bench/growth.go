package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"xlproc/internal/analysis"
	"xlproc/internal/analysis/registry"
	"xlproc/internal/cell"
	"xlproc/internal/input"
	"xlproc/internal/sample"
)

// enlargement makes a sample ten times the work.
type enlargement struct {
	what  string
	apply func(*sample.Book)
}

var enlargements = map[string]enlargement{
	"reserving":   {"lines", members("Triangle", "Triangle_incurred")},
	"life":        {"contracts", rows("Life_contracts")},
	"funds":       {"funds", columns("Fund_prices")},
	"calibration": {"histories", members("History")},
	"savings":     {"scenarios", setting("savings_scenario_count", 10_000)},
	"solvency":    {"holdings", rows("Assets")},
	"allocation":  {"payments", instalments("Allocation_payments")},
	"provident":   {"scenarios", setting("provident_draws", 4_000)},
	"markets":     {"bonds and options", rows("Bond_pricing", "Options")},
	"statistics":  {"studies", rows("Series_studies")},
}

func blocks(book *sample.Book, tables []string) []*sample.Block {
	found := slices.DeleteFunc(slices.Clone(book.Blocks), func(b *sample.Block) bool { return !slices.Contains(tables, b.Table.Name) })
	if len(found) == 0 {
		panic("the sample has no " + tables[0])
	}
	return found
}

// rows repeats the rows of tables whose first column is their identifier.
func rows(tables ...string) func(*sample.Book) {
	return func(book *sample.Book) {
		for _, b := range blocks(book, tables) {
			for _, row := range slices.Clone(b.Rows) {
				for k := 2; k <= 10; k++ {
					b.Row(append([]cell.Value{sample.S(fmt.Sprint(row[0], "-", k))}, row[1:]...)...)
				}
			}
		}
	}
}

// instalments splits each row's amount over ten rows, so that the total stays.
func instalments(table string) func(*sample.Book) {
	return func(book *sample.Book) {
		for _, b := range blocks(book, []string{table}) {
			amount := slices.IndexFunc(b.Columns, func(c input.Declared) bool { return c.Decl().Key == "amount" })
			for _, row := range b.Rows {
				row[amount].Num /= 10
			}
		}
		rows(table)(book)
	}
}

func members(tables ...string) func(*sample.Book) {
	return func(book *sample.Book) {
		for _, b := range blocks(book, tables) {
			for k := 2; k <= 10; k++ {
				copied := *b
				copied.Label = fmt.Sprint(b.Label, k)
				book.Blocks = append(book.Blocks, &copied)
			}
		}
	}
}

func columns(tables ...string) func(*sample.Book) {
	return func(book *sample.Book) {
		for _, b := range blocks(book, tables) {
			headers, first := slices.Clone(b.Headers), len(b.Columns)
			for k := 2; k <= 10; k++ {
				for _, h := range headers {
					b.Headers = append(b.Headers, sample.S(fmt.Sprint(h, " ", k)))
				}
			}
			for i, row := range b.Rows {
				free := make([]cell.Value, len(headers))
				copy(free, row[first:])
				b.Rows[i] = append(row[:first:first], slices.Repeat(free, 10)...)
			}
		}
	}
}

func setting(key string, n int) func(*sample.Book) {
	return func(book *sample.Book) { set(book, key, sample.I(n)) }
}

// alone gives a workbook a folder of its own, since a job may open its neighbours.
func alone(name string) string { return filepath.Join(name, name+".xlsx") }

// enlarged saves a calculation's sample at ten times its size.
func (b *bench) enlarged(a *analysis.Analysis) (string, error) {
	book := a.Sample()
	enlargements[a.Name].apply(book)
	return b.save(alone(a.Name+"-tenfold"), book)
}

func (b *bench) growth() error {
	defer func(spell time.Duration) { b.spell = spell }(b.spell)
	b.spell = 0 // these ratios are far from their limit
	for _, a := range registry.All {
		small, errSmall := b.save(alone(a.Name), a.Sample())
		large, errLarge := b.enlarged(a)
		if err := errors.Join(errSmall, errLarge); err != nil {
			return err
		}
		once, errOnce := b.job(small)
		tenfold, errTenfold := b.job(large)
		if err := errors.Join(errOnce, errTenfold); err != nil {
			return err
		}
		row(fmt.Sprintf("Sample `%s` with ten times the %s", a.Name, enlargements[a.Name].what), tenfold, fmt.Sprint("the sample: ", once),
			fmt.Sprintf("%.1f × the time", tenfold.over(once)), "10 × at most", tenfold.over(once) <= 10)
	}
	return nil
}

// cores times whole jobs, reading and writing included, on one core and on two.
func (b *bench) cores() error {
	draws, _, err := b.millionDraws()
	if err != nil {
		return err
	}
	works := [][2]string{{"1,000,000 bootstrap draws", draws}}
	for _, a := range registry.All {
		if a.Name == "savings" || a.Name == "provident" {
			path, err := b.enlarged(a)
			if err != nil {
				return err
			}
			works = append(works, [2]string{fmt.Sprintf("Sample `%s` with ten times the scenarios", a.Name), path})
		}
	}
	for _, w := range works {
		costs, err := b.inTurn(b.process(w[1], 1), b.process(w[1], 2))
		if err != nil {
			return err
		}
		one, two := costs[0], costs[1]
		row(w[0]+", on two cores", two, fmt.Sprint("one core: ", one), fmt.Sprintf("%.2f × faster", one.over(two)), "1.7 × faster", one.over(two) >= 1.7)
	}
	return nil
}
