package cli

import (
	"cmp"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"xlproc/internal/i18n"
)

// helpLanguage looks for --lang ahead of the commands, whose help is worded
// before their flags are parsed.
func helpLanguage(args []string) i18n.Lang {
	var lang langFlag
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	flags.ParseErrorsAllowlist.UnknownFlags = true
	flags.Usage = func() {}
	flags.Var(&lang, "lang", "")
	flags.BoolP("help", "h", false, "")
	_ = flags.Parse(args) // the command reports a bad flag
	return cmp.Or(i18n.Lang(lang), i18n.System())
}

func (a *app) say(en, fr string) string { return i18n.T(en, fr).In(a.helpLang) }

var frenchUsage = strings.NewReplacer(
	"Usage:", "Utilisation :", "Examples:", "Exemples :", "Available Commands:", "Commandes :",
	"Global Flags:", "Options communes :", "Flags:", "Options :",
	`Use "{{.CommandPath}} [command] --help" for more information about a command.`,
	`"{{.CommandPath}} [command] --help" décrit une commande.`,
)

// translateHelp words in French what cobra adds by itself.
func (a *app) translateHelp(root *cobra.Command) {
	if a.helpLang != i18n.FR {
		return
	}
	root.SetUsageTemplate(frenchUsage.Replace(root.UsageTemplate()))
	root.PersistentFlags().BoolP("help", "h", false, "afficher l'aide")
	root.Flags().BoolP("version", "v", false, "afficher la version")
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	for _, c := range root.Commands() {
		switch c.Name() {
		case "help":
			c.Short = "Afficher l'aide d'une commande"
		case "completion":
			c.Short = "Écrire le script de complétion d'un shell"
		}
	}
}
