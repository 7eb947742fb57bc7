package cli

import (
	"context"

	"github.com/spf13/cobra"

	"xlproc/internal/folder"
	"xlproc/internal/i18n"
	"xlproc/internal/verify"
	"xlproc/internal/version"
)

func (a *app) verifyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "verify RESULT",
		Short:   a.say("Recompute a result from itself alone, and name any input or result cell that was altered", "Recalculer un résultat à partir de lui seul, et signaler toute cellule modifiée"),
		Example: "  xlproc verify Close.results.xlsx",
		Args:    cobra.ExactArgs(1),
		RunE:    func(cmd *cobra.Command, args []string) error { return a.verify(cmd.Context(), args[0]) },
	}
	a.passwordFlag(cmd)
	return cmd
}

func (a *app) verify(ctx context.Context, path string) error {
	passwords, err := a.passwords()
	if err != nil {
		return err
	}
	l := a.listing(a.language())
	defer l.Flush()
	l.line(0, i18n.Raw(path))
	book, _, err := (&folder.Index{Passwords: passwords}).Open(path)
	var found verify.Report
	if err == nil {
		found, err = verify.Check(a.withProgress(ctx), book, a.analyses)
		a.clearProgress()
	}
	if err != nil {
		return l.failure(err)
	}
	if head := found.Head; head.Format > 0 {
		l.line(1, i18n.F("Made by xlproc %s from %s (SHA-256 %s).", "Produit par xlproc %s à partir de %s (SHA-256 %s).", head.Version, head.File, head.SHA256))
	}
	if t := found.Tolerance; t.OtherProcessor {
		l.line(1, i18n.F("It was made on another kind of processor (%s), which rounds differently: recomputed figures may differ by %s, and cells of tables by %s.",
			"Il a été produit sur un autre type de processeur (%s), qui arrondit autrement : les chiffres recalculés peuvent s'écarter de %s, et les cellules des tableaux de %s.",
			found.Head.Processor, i18n.Percent(t.Figure), i18n.Percent(t.Cell)))
	}
	if len(found.Differences) == 0 {
		l.line(1, i18n.F("Verified: no input or result cell was altered, and %d figures and %d tables recompute to the same values.",
			"Vérifié : aucune donnée ni cellule de résultat n'a été modifiée, et %d chiffres et %d tableaux se recalculent à l'identique.", found.Figures, found.Tables))
		return nil
	}
	l.section(i18n.T("Differences", "Écarts"))
	for _, m := range found.Differences {
		l.line(1, i18n.Raw(m.At.String()), m.Text)
	}
	if found.Head.Format > 0 && found.Head.Version != version.String() {
		l.section(i18n.F("This is xlproc %s. If no cell was altered, it corrects a calculation of the release that made the result.",
			"Ceci est xlproc %s. Si aucune cellule n'a été modifiée, cette version corrige un calcul de celle qui a produit le résultat.", version.String()))
	}
	return failure{}
}
