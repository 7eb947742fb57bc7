package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
)

// The environment variables that give passwords. None is taken from the command
// line, which other users of the machine can see.
const (
	passwordVariable     = "XLPROC_PASSWORD"
	passwordFileVariable = "XLPROC_PASSWORD_FILE"
)

func (a *app) passwordFlag(cmd *cobra.Command) {
	cmd.Flags().StringVar(&a.passwordFile, "password-file", os.Getenv(passwordFileVariable),
		a.say("`file` of passwords for encrypted workbooks, one a line, kept outside the shared folder (or set "+passwordVariable+")",
			"`fichier` des mots de passe des classeurs chiffrés, un par ligne, hors du dossier partagé (ou la variable "+passwordVariable+")"))
}

// passwords returns a function that reads the file anew, so that a password can
// be added while the watcher runs.
func (a *app) passwords() (func() []string, error) {
	if a.passwordFile != "" {
		if _, err := os.ReadFile(a.passwordFile); err != nil {
			return nil, fmt.Errorf("--password-file: %w", err)
		}
	}
	return func() []string {
		text := os.Getenv(passwordVariable)
		if data, err := os.ReadFile(a.passwordFile); err == nil {
			text += "\n" + strings.TrimPrefix(string(data), "\ufeff")
		}
		return strings.FieldsFunc(text, func(r rune) bool { return r == '\n' || r == '\r' })
	}, nil
}

// checkPasswordsOutside refuses a password file that the folder's users can read.
func (a *app) checkPasswordsOutside(root string) error {
	if a.passwordFile == "" {
		return nil
	}
	resolve := func(path string) string {
		if resolved, err := filepath.EvalSymlinks(path); err == nil {
			path = resolved
		}
		path, _ = filepath.Abs(path)
		return path
	}
	if rel, err := filepath.Rel(resolve(root), resolve(a.passwordFile)); err == nil && filepath.IsLocal(rel) {
		return fmt.Errorf("the password file is inside the shared folder %s; move it where only the operator can read it", root)
	}
	return nil
}
