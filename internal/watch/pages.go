package watch

import (
	"cmp"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"time"

	"xlproc/internal/engine"
	"xlproc/internal/folder"
	"xlproc/internal/i18n"
	"xlproc/internal/status"
)

// pageGap is the least time between two writes of one status page.
const pageGap = 500 * time.Millisecond

// pageState is what a folder's status page last said.
type pageState struct {
	exists  bool
	shown   status.Page
	written time.Time
}

// writePages brings each folder's status page up to date, and reports whether
// one has to wait.
func (w *Watcher) writePages(stopping bool) (pending bool) {
	for _, d := range w.dirs {
		if d.unreachable || len(d.files) == 0 && !d.page.exists {
			continue
		}
		page, age := w.page(d), time.Since(d.page.written)
		page.Stopped = stopping
		if d.page.exists && age < w.Timing.Heartbeat && reflect.DeepEqual(page, d.page.shown) {
			continue
		}
		if age < pageGap && !stopping {
			pending = true
			continue
		}
		d.page.shown, d.page.written = page, time.Now()
		if len(d.files) == 0 {
			_ = os.Remove(filepath.Join(d.path, status.FileName))
			continue
		}
		page.Alive, page.Heartbeat = time.Now(), w.Timing.Heartbeat
		if err := status.Write(d.path, page); err != nil {
			d.page.shown = status.Page{} // the next scan tries again: on Windows, whoever reads the page holds it
			w.log.Debug().Err(err).Str("folder", d.path).Msg("the status page cannot be written")
		}
	}
	return pending
}

func (w *Watcher) page(d *directory) status.Page {
	page := status.Page{Folder: filepath.Base(d.path), Closed: d.closed, Lang: cmp.Or(w.Runner.Lang, w.Runner.Fallback, i18n.EN)}
	dirInfo, _ := os.Stat(d.path) // if it is gone, no reason is shown
	for _, f := range d.files {
		row := status.File{Name: filepath.Base(f.path)}
		switch a := f.answer; {
		case a == nil && f.progress.Running:
			row.State, row.Share = status.Running, f.progress.Share
		case a == nil:
			row.State = status.Waiting
			if f.damaged != "" {
				row.Reason = i18n.T("The file looks unfinished: it may still be being copied.", "Le fichier semble incomplet : sa copie est peut-être en cours.")
			} else if f.retry != "" {
				row.Reason = i18n.F("No result could be written yet, and any that stands here is out of date: %s",
					"Aucun résultat n'a encore pu être écrit, et celui qui serait présent est périmé : %s", f.retry)
			}
		case a.Serves != nil:
			page.Served = append(page.Served, row.Name)
			continue
		default:
			row.State = map[engine.Status]status.State{engine.OK: status.Done, engine.Warning: status.Warned, engine.Error: status.Failed}[a.Status]
			row.Answer, page.Served = filepath.Base(a.Path), append(page.Served, a.Served...)
			if folder.AsReadable(f.path, f.info, dirInfo) { // a reason may quote a cell
				row.Reason = a.Reason
			}
			if f.answerInfo != nil {
				row.At = f.answerInfo.ModTime()
			}
		}
		page.Files = append(page.Files, row)
	}
	slices.Sort(page.Served)
	page.Served = slices.Compact(page.Served)
	return page
}
