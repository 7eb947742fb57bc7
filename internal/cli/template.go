package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"xlproc/internal/forms"
	"xlproc/internal/i18n"
	"xlproc/internal/input"
)

func (a *app) templateCommand() *cobra.Command {
	var out string
	var example bool
	names := []string{}
	for _, c := range a.analyses {
		names = append(names, c.Name)
	}
	names = append(names, forms.MappingName)
	cmd := &cobra.Command{
		Use:       "template [NAME]",
		Short:     a.say("Write a blank workbook or a filled example; with no name, list them", "Écrire un modèle vierge ou un exemple rempli ; sans nom, en donner la liste"),
		Example:   "  xlproc template\n  xlproc template reserving --lang fr\n  xlproc template reserving --example --out close",
		Args:      cobra.MaximumNArgs(1),
		ValidArgs: names,
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 {
				return a.listTemplates()
			}
			file, data, err := a.template(strings.ToLower(args[0]), example)
			if file == "" {
				return fmt.Errorf(a.say("no template or example is called %q; the templates are %s", "aucun modèle ni exemple ne s'appelle %q ; les modèles sont %s"), args[0], strings.Join(names, ", "))
			}
			if err == nil {
				err = a.writeNew(filepath.Join(out, file), data)
			}
			if err != nil {
				return failure{err}
			}
			return nil
		},
	}
	cmd.Flags().StringVar(&out, "out", ".", a.say("the `folder` to write it in", "le `dossier` où l'écrire"))
	cmd.Flags().BoolVar(&example, "example", false, a.say("fill it with an invented insurer's figures", "le remplir avec les chiffres d'un assureur fictif"))
	return cmd
}

func (a *app) listTemplates() error {
	l := a.listing(a.language())
	for _, c := range a.analyses {
		l.line(0, i18n.Raw(c.Name), c.Title)
	}
	l.line(0, i18n.Raw(forms.MappingName), i18n.T("Where the inputs are in your own template", "L'emplacement des données dans votre propre modèle"))
	return l.Flush()
}

// template returns no file name if there is no such template.
func (a *app) template(name string, example bool) (file string, data []byte, err error) {
	if name == forms.MappingName && !example {
		data, err = forms.MappingTemplate(a.language())
		return input.MappingFile, data, err
	}
	for _, c := range a.analyses {
		switch {
		case c.Name != name:
		case example:
			data, err = forms.Example(c, a.language())
			return name + i18n.T("-example", "-exemple").In(a.language()) + ".xlsx", data, err
		default:
			data, err = forms.Template(c, a.language())
			return name + ".xlsx", data, err
		}
	}
	return "", nil, nil
}

// writeNew never replaces a file: it may be a template that someone has filled.
func (a *app) writeNew(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf(a.say("%s exists and is left as it is; rename it or choose another --out", "%s existe déjà et reste tel quel ; renommez-le ou choisissez un autre --out"), path)
	} else if err != nil {
		return err
	}
	_, err = f.Write(data)
	if err = errors.Join(err, f.Close()); err != nil {
		return errors.Join(err, os.Remove(path))
	}
	fmt.Fprintln(a.stdout, path)
	return nil
}
