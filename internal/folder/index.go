package folder

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"xlproc/internal/diag"
	"xlproc/internal/i18n"
	"xlproc/internal/input"
	"xlproc/internal/reader"
)

// Index finds the folder-level files that serve a workbook. It is safe for
// concurrent use.
type Index struct {
	// Root is the top of the tree. Up to it, files are recognised by content too.
	Root string
	// Confined forbids reading anything outside Root. Otherwise the folders above
	// it serve too, with the files whose name says what they are.
	Confined  bool
	Kinds     []*input.FolderKind
	Passwords func() []string
	Known     *Cache[Description] // by path, then a line break and the kind
}

// Description is what a file is to one kind.
type Description struct {
	SHA256 string
	Keys   []string   `json:",omitempty"`
	Fault  *i18n.Text `json:",omitempty"`
}

func (d Description) err() error {
	if d.Fault == nil {
		return nil
	}
	return &diag.Failure{Code: input.CodeFolderFile, Text: *d.Fault}
}

// confinement returns the folder outside which nothing is read, if there is one.
func (x *Index) confinement() string {
	if x.Confined {
		return x.Root
	}
	return ""
}

// Read reads a file, within the root if the index is confined.
func (x *Index) Read(path string) (Content, error) { return Read(x.confinement(), path) }

// Open reads a file and opens it as a book.
func (x *Index) Open(path string) (*reader.Book, Content, error) {
	content, err := x.Read(path)
	if err != nil {
		return nil, content, err
	}
	book, err := x.OpenContent(path, content)
	return book, content, err
}

// OpenContent opens what Read returned.
func (x *Index) OpenContent(path string, c Content) (*reader.Book, error) {
	var passwords []string
	if x.Passwords != nil {
		passwords = x.Passwords()
	}
	return reader.Open(path, c.Data, passwords...)
}

func (x *Index) describe(path string, info fs.FileInfo, kind *input.FolderKind) Description {
	return x.Known.Get(path+"\n"+kind.Name, info, func() (d Description, keep bool) {
		defer func() {
			if p := recover(); p != nil {
				d.Fault = new(i18n.Raw(fmt.Sprint("internal error: ", p)))
			}
		}()
		if !kind.Named(info.Name()) && x.headRulesOut(path, info, kind) {
			return Description{}, true
		}
		book, content, err := x.Open(path)
		if d.SHA256 = content.SHA256; err == nil {
			d.Keys, err = kind.Keys(book)
		}
		if err == nil && len(d.Keys) > 0 {
			err = book.Verify()
		}
		failure := &diag.Failure{}
		switch {
		case errors.Is(err, ErrOutside):
			return Description{}, false
		case errors.As(err, &failure):
			d.Fault = &failure.Text
		case err != nil:
			d.Fault = new(i18n.Raw(err.Error()))
		}
		// A lock may be lifted and a password added without the file changing.
		return d, d.SHA256 != "" && failure.Code != reader.CodeEncrypted
	})
}

// headRulesOut reports a large CSV file whose first rows are not of a kind, which
// spares each of its neighbours' jobs the reading of the rest.
func (x *Index) headRulesOut(path string, info fs.FileInfo, kind *input.FolderKind) bool {
	const headSize = 1 << 20
	if !reader.IsText(path) || !info.Mode().IsRegular() || info.Size() <= headSize {
		return false
	}
	f, err := open(x.confinement(), path)
	if err != nil {
		return false
	}
	defer f.Close()
	head := make([]byte, headSize)
	if _, err := io.ReadFull(f, head); err != nil {
		return false
	}
	lines := head[:(bytes.LastIndexByte(head, '\n')+1)&^3] // whole characters, in UTF-16 and UTF-32 too
	book, err := reader.Open(path, lines)
	if err != nil {
		return false
	}
	keys, err := kind.Keys(book)
	return err == nil && len(keys) == 0
}

// match is a file of some kind.
type match struct {
	path, rel string
	depth     int
	Description
}

// Survey answers requests from one look at each folder, however many files ask.
// It is not safe for concurrent use.
type Survey struct {
	index *Index
	found map[[2]string][]match // by folder and kind
}

// Survey starts a survey.
func (x *Index) Survey() *Survey { return &Survey{x, map[[2]string][]match{}} }

// matches lists the files that serve path, nearest first. It stops at the first
// folder that has a sound one.
func (s *Survey) matches(path string, kind *input.FolderKind, key string) []match {
	var found []match
	inside := true
	for dir, depth := filepath.Dir(path), 0; ; dir, depth = filepath.Dir(dir), depth+1 {
		for _, m := range s.ofKind(dir, kind, inside) {
			if m.path != path && (m.Fault != nil || slices.Contains(m.Keys, key)) {
				m.rel, m.depth = strings.Repeat("../", depth)+filepath.Base(m.path), depth
				found = append(found, m)
			}
		}
		inside = inside && dir != s.index.Root
		if slices.ContainsFunc(found, func(m match) bool { return m.Fault == nil }) || !inside && s.index.Confined || dir == filepath.Dir(dir) {
			return found
		}
	}
}

// ofKind returns a folder's files of a kind: those that hold keys, and the
// faulty ones that are named as of that kind.
func (s *Survey) ofKind(dir string, kind *input.FolderKind, inside bool) []match {
	found, done := s.found[[2]string{dir, kind.Name}]
	if done {
		return found
	}
	var entries []fs.DirEntry
	if info, err := os.Stat(dir); err == nil && (inside || info.Mode()&fs.ModeSticky == 0) { // anyone may write to /tmp
		entries, _ = os.ReadDir(dir) // a folder that cannot be listed serves nothing
	}
	for _, e := range entries {
		if e.IsDir() || !IsInput(e.Name()) {
			continue
		}
		named, path := kind.Named(e.Name()), filepath.Join(dir, e.Name())
		if !named && (!kind.Sniff || !inside) {
			continue
		}
		if info, err := os.Stat(path); err == nil {
			if d := s.index.describe(path, info, kind); d.Fault != nil && named || d.Fault == nil && len(d.Keys) > 0 {
				found = append(found, match{path: path, Description: d})
			}
		}
	}
	s.found[[2]string{dir, kind.Name}] = found
	return found
}

// Request is a question that a run put to its folder, and a digest of the answer.
type Request struct {
	Kind   string `xml:"kind,attr"`
	Key    string `xml:"key,attr"`
	Digest string `xml:"digest,attr"`
}

func digest(matches []match) string {
	if len(matches) == 0 {
		return ""
	}
	sum := sha256.New()
	for _, m := range matches {
		_, _ = fmt.Fprintln(sum, m.rel, m.SHA256, m.Fault == nil)
	}
	return hex.EncodeToString(sum.Sum(nil))
}

// Unchanged reports whether a request about a file still has the same answer. One
// of a kind that is not the index's counts as unchanged.
func (s *Survey) Unchanged(path string, r Request) bool {
	i := slices.IndexFunc(s.index.Kinds, func(k *input.FolderKind) bool { return k.Name == r.Kind })
	return i < 0 || digest(s.matches(path, s.index.Kinds[i], r.Key)) == r.Digest
}

// SilentKind returns the kind of a sound folder-level file that gets no result.
func (x *Index) SilentKind(path string) *input.FolderKind {
	info, err := os.Stat(path)
	for _, kind := range x.Kinds {
		if err == nil && kind.Silent && (kind.Sniff || kind.Named(info.Name())) {
			if d := x.describe(path, info, kind); d.Fault == nil && len(d.Keys) > 0 {
				return kind
			}
		}
	}
	return nil
}
