// Command bench measures xlproc beside its baselines, in one run, and prints the
// ratios as a Markdown table. Run it from the top of the repository, on an
// otherwise idle machine:
//
//	go run ./cmd/bench [-runs 3] [-spell 20s] [NAME...]
//
// The names are read, scr, million, bootstrap, triangles, cores and growth; the
// default is all of them. Each figure is the best of its runs, in wall time.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"
)

// bench is one run of the command.
type bench struct {
	dir, program string
	runs         int
	// spell is the least time over which a piece of work is repeated. A shared machine
	// has slow spells that outlast a few runs of a short job.
	spell time.Duration
	// faultsExpected lets a job end with errors, as long as it wrote its result.
	faultsExpected bool
}

func main() {
	b := &bench{}
	flag.IntVar(&b.runs, "runs", 3, "the least number of times that each work is timed")
	flag.DurationVar(&b.spell, "spell", 20*time.Second, "the least time over which it is repeated")
	flag.Parse()
	b.runs = max(b.runs, 1)
	if err := b.run(flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func (b *bench) run(names []string) (err error) {
	if b.dir, err = os.MkdirTemp("", "xlproc-bench"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(b.dir)) }()
	b.program = filepath.Join(b.dir, "xlproc.exe")
	if out, err := exec.Command("go", "build", "-o", b.program, "./cmd/xlproc").CombinedOutput(); err != nil {
		return fmt.Errorf("building xlproc: %w\n%s", err, out)
	}
	fmt.Printf("%s, %s/%s, %d cores\n\n| Work | xlproc | Baseline | Ratio | Target | |\n|---|---|---|---|---|---|\n",
		runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU())
	for _, w := range []struct {
		name string
		run  func() error
	}{
		{"read", b.read}, {"scr", b.scr}, {"million", b.million}, {"bootstrap", b.bootstrap},
		{"triangles", b.triangles}, {"cores", b.cores}, {"growth", b.growth},
	} {
		if len(names) == 0 || slices.Contains(names, w.name) {
			if err := w.run(); err != nil {
				return fmt.Errorf("%s: %w", w.name, err)
			}
		}
	}
	return nil
}

// cost is what a piece of work took.
type cost struct {
	time time.Duration
	peak int64 // bytes of memory; 0 if it was not measured
}

func (c cost) String() string {
	if c.peak == 0 {
		return fmt.Sprintf("%.2f s", c.time.Seconds())
	}
	return fmt.Sprintf("%.2f s, %d MB", c.time.Seconds(), c.peak>>20)
}

func (c cost) over(other cost) float64 { return c.time.Seconds() / other.time.Seconds() }

// work is something to time. It returns its peak memory, or 0.
type work func() (peak int64, err error)

// best times a piece of work several times.
func (b *bench) best(w work) (cost, error) {
	least, err := b.inTurn(w)
	return least[0], err
}

// inTurn is best for several pieces of work. They take turns, so that a slow spell
// of the machine falls on all of them.
func (b *bench) inTurn(works ...work) ([]cost, error) {
	least := make([]cost, len(works))
	begin := time.Now()
	for run := 0; run < b.runs || time.Since(begin) < b.spell*time.Duration(len(works)); run++ {
		for i, w := range works {
			runtime.GC()
			start := time.Now()
			peak, err := w()
			if err != nil {
				return least, err
			}
			if took := time.Since(start); run == 0 || took < least[i].time {
				least[i] = cost{took, peak}
			}
		}
	}
	return least, nil
}

// job times xlproc on a file, from the start of its process to its end.
func (b *bench) job(path string) (cost, error) { return b.best(b.process(path, 0)) }

// process returns a run of xlproc on a file. With cores at 0 it may use them all.
func (b *bench) process(path string, cores int) work {
	return func() (int64, error) {
		out := filepath.Join(b.dir, "out")
		cmd := exec.Command(b.program, "run", path, "--out", out)
		if cores > 0 {
			cmd.Env = append(os.Environ(), fmt.Sprint("GOMAXPROCS=", cores))
		}
		var log strings.Builder
		cmd.Stderr = &log
		peak, err := runMeasured(cmd)
		if results, _ := filepath.Glob(filepath.Join(out, "*.results.xlsx")); err != nil && (!b.faultsExpected || len(results) == 0) {
			return 0, fmt.Errorf("%s: %w\n%s", filepath.Base(path), err, &log)
		}
		return peak, os.RemoveAll(out)
	}
}

// runMeasured runs a command and returns its peak memory, where Linux tells it.
// The usage that wait reports would include this process's own, from before exec.
func runMeasured(cmd *exec.Cmd) (peak int64, err error) {
	if err := cmd.Start(); err != nil {
		return 0, err
	}
	done := make(chan error)
	go func() { done <- cmd.Wait() }()
	for {
		select {
		case err := <-done:
			return peak, err
		case <-time.After(10 * time.Millisecond):
			status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", cmd.Process.Pid))
			_, rest, _ := strings.Cut(string(status), "VmHWM:")
			var kB int64
			_, _ = fmt.Sscan(rest, &kB)
			peak = max(peak, kB<<10)
		}
	}
}

func row(what string, ours cost, baseline, ratio, target string, met bool) {
	verdict := "met"
	if target == "" {
		verdict = ""
	} else if !met {
		verdict = "**missed**"
	}
	fmt.Printf("| %s | %s | %s | %s | %s | %s |\n", what, ours, baseline, ratio, target, verdict)
}
