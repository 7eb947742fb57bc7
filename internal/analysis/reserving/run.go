package reserving

import (
	"slices"

	"xlproc/internal/analysis"
	"xlproc/internal/analysis/reserving/regulatory"
	"xlproc/internal/analysis/reserving/triangles"
	"xlproc/internal/calc/parallel"
)

// With more lines than these, the detail and the charts are left to those that ask for them.
const (
	mostDetailed = 12
	mostCharted  = 6
)

func run(r *analysis.Run) error {
	if slices.ContainsFunc(triangles.Tables, r.In.Has) {
		if err := runTriangles(r); err != nil {
			return err
		}
	}
	regulatory.Run(r)
	return nil
}

// plan says which methods the user asked for; none means all that apply.
type plan []method

func (p plan) names(m method) bool {
	return slices.Contains(p, m) || m == munichIncurred && slices.Contains(p, munich)
}

func (p plan) wants(l *line, m method) bool {
	return m == chainLadder || m == manual || p.names(m) || l.keeps(m) || len(p) == 0 && m != grossingUpOneStep
}

func runTriangles(r *analysis.Run) error {
	w, err := readLines(r)
	if err != nil {
		return err
	}
	asked := plan(methodsSetting.Get(r.In))
	err = parallel.Chunks(r.Context, len(w.lines), 8, func() func(lo, hi int) {
		return func(lo, hi int) {
			for _, l := range w.lines[lo:hi] {
				l.compute(asked)
			}
		}
	})
	if err != nil {
		return err
	}
	charted := 0
	for _, l := range w.lines {
		if l.detailed = len(w.lines) <= mostDetailed; l.detail != nil {
			l.detailed = *l.detail
		}
		if l.developed() {
			if l.charted = l.detailed && charted < mostCharted; l.charted {
				charted++
			}
			if asked.wants(l, bootstrapped) {
				l.record(bootstrapped, asked, l.bootstrap(r))
			}
			l.retain()
		}
		if err := r.Context.Err(); err != nil {
			return err
		}
		for _, m := range l.messages {
			r.Log.Add(m)
		}
	}
	basis := w.value()
	w.handOn()
	w.layOut(basis)
	return nil
}
