package regulatory

import (
	"xlproc/internal/analysis"
	"xlproc/internal/calc/statutory"
	"xlproc/internal/i18n"
	"xlproc/internal/input"
	"xlproc/internal/report"
)

// binding is a column of a one-row table, and the figure that it sets.
type binding[T any] struct {
	field *input.Field[float64]
	into  func(*T) *float64
}

func columnsOf[T any](bindings []binding[T]) []input.Declared {
	var columns []input.Declared
	for _, b := range bindings {
		columns = append(columns, b.field)
	}
	return append(columns, available, leastFund)
}

// readRow returns the one row of a table, or nil.
func readRow[T any](r *analysis.Run, t *input.Table, bindings []binding[T]) (*input.Data, T) {
	var out T
	d := r.In.Table(t)
	if d != nil && d.Len() > 1 {
		r.Log.Error(CodeInput, d.RowRef(1), i18n.F("%s takes one row. Remove the others.", "%s ne prend qu'une ligne. Supprimez les autres.", d.Title()))
	}
	if d == nil || !d.OK() || d.Len() != 1 {
		return nil, out
	}
	for _, b := range bindings {
		*b.into(&out) = b.field.In(d).At(0)
	}
	return d, out
}

func amount(key, fr, helpEN, helpFR string) *input.Field[float64] {
	return input.Amount(positive(input.Named(key, fr, helpEN, helpFR)))
}

func needed(key, fr, helpEN, helpFR string) *input.Field[float64] {
	return input.Amount(positive(input.Named(key, fr, helpEN, helpFR)).Needed())
}

func rate(key, fr, helpEN, helpFR string, fallback float64) *input.Field[float64] {
	return input.Rate(input.Named(key, fr, helpEN, helpFR).Within(input.Between(0, 1))).Default(fallback)
}

type nonLife struct {
	statutory.NonLife
	rules statutory.NonLifeRules
}

type life struct {
	statutory.Life
	rules statutory.LifeRules
}

var (
	available = input.Amount(input.Named("available_margin", "marge_constituée", "The own funds that cover the margin.", "Les fonds propres admis en couverture de la marge."))
	leastFund = amount("minimum_guarantee_fund", "fonds_de_garantie_minimal", "The absolute minimum of the guarantee fund.", "Le minimum absolu du fonds de garantie.").Default(0)

	netClaims       = amount("net_claims", "sinistres_nets", "The same net of reinsurance. Blank: no reinsurance.", "Les mêmes, nets de réassurance. Vide : pas de réassurance.")
	openingNet      = amount("opening_net_provision", "psap_nette_d_ouverture", "The net claims provision at the start of the year.", "La provision pour sinistres nette à l'ouverture.")
	closingNet      = amount("closing_net_provision", "psap_nette_de_clôture", "The net claims provision at closing.", "La provision pour sinistres nette à la clôture.")
	nonLifeRules    = statutory.EuropeanNonLife
	nonLifeBindings = []binding[nonLife]{
		{needed("written", "primes_émises", "The year's written premiums, gross of reinsurance, net of tax.", "Les primes émises de l'exercice, brutes de réassurance, nettes de taxes."), func(n *nonLife) *float64 { return &n.Written }},
		{needed("earned", "primes_acquises", "The year's earned premiums.", "Les primes acquises de l'exercice."), func(n *nonLife) *float64 { return &n.Earned }},
		{needed("gross_claims", "sinistres_bruts", "The cost of claims added up over the years of reference, three by default, gross of reinsurance.", "La charge de sinistres cumulée sur les années de référence, trois par défaut, brute de réassurance."), func(n *nonLife) *float64 { return &n.GrossClaims }},
		{netClaims, func(n *nonLife) *float64 { return &n.NetClaims }},
		{amount("liability_premiums", "primes_rc", "The part of the premiums in classes 11 to 13.", "La part des primes des branches 11 à 13.").Default(0), func(n *nonLife) *float64 { return &n.LiabilityPremiums }},
		{amount("liability_claims", "sinistres_rc", "The part of the claims in classes 11 to 13.", "La part des sinistres des branches 11 à 13.").Default(0), func(n *nonLife) *float64 { return &n.LiabilityClaims }},
		{amount("previous_requirement", "exigence_précédente", "Last year's requirement, as a floor.", "L'exigence de l'exercice précédent, comme plancher."), func(n *nonLife) *float64 { return &n.PreviousRequirement }},
		{openingNet, func(n *nonLife) *float64 { return &n.OpeningProvision }},
		{closingNet, func(n *nonLife) *float64 { return &n.ClosingProvision }},
		{amount("premium_threshold", "seuil_de_primes", "Above it the lower rate applies. Blank: none.", "Au-delà, le taux réduit s'applique. Vide : aucun."), func(n *nonLife) *float64 { return &n.rules.Premiums.Threshold }},
		{amount("claims_threshold", "seuil_de_sinistres", "Above it the lower rate applies. Blank: none.", "Au-delà, le taux réduit s'applique. Vide : aucun."), func(n *nonLife) *float64 { return &n.rules.Claims.Threshold }},
		{rate("premium_rate", "taux_primes", "On premiums.", "Sur les primes.", nonLifeRules.Premiums.Rate), func(n *nonLife) *float64 { return &n.rules.Premiums.Rate }},
		{rate("premium_rate_above", "taux_primes_au_delà", "On premiums above the threshold.", "Sur les primes au-delà du seuil.", nonLifeRules.Premiums.RateAbove), func(n *nonLife) *float64 { return &n.rules.Premiums.RateAbove }},
		{rate("claims_rate", "taux_sinistres", "On claims.", "Sur les sinistres.", nonLifeRules.Claims.Rate), func(n *nonLife) *float64 { return &n.rules.Claims.Rate }},
		{rate("claims_rate_above", "taux_sinistres_au_delà", "On claims above the threshold.", "Sur les sinistres au-delà du seuil.", nonLifeRules.Claims.RateAbove), func(n *nonLife) *float64 { return &n.rules.Claims.RateAbove }},
		{rate("liability_loading", "majoration_rc", "Added for classes 11 to 13.", "Ajoutée pour les branches 11 à 13.", nonLifeRules.LiabilityLoading), func(n *nonLife) *float64 { return &n.rules.LiabilityLoading }},
		{rate("least_retention", "rétention_minimale", "The floor on net over gross claims.", "Le plancher du rapport des sinistres nets aux bruts.", nonLifeRules.LeastRetention), func(n *nonLife) *float64 { return &n.rules.LeastRetention }},
		{input.Number(input.Named("years", "années", "The years of reference.", "Le nombre d'années de référence.").Within(input.Between(1, 10))).Default(nonLifeRules.Years), func(n *nonLife) *float64 { return &n.rules.Years }},
	}
	nonLifeTable = &input.Table{
		Name: "Solvency1_non_life", FR: "Solvabilité1_non_vie", Partial: true, Columns: columnsOf(nonLifeBindings),
		Help: i18n.T("One row, for the non-life Solvency I margin. Blank rates take the European ones.", "Une seule ligne, pour la marge non-vie de Solvabilité I. Les taux vides prennent les valeurs européennes."),
	}

	lifeRules    = statutory.EuropeanLife
	lifeBindings = []binding[life]{
		{needed("provisions", "provisions", "The gross mathematical provisions, without unit-linked ones.", "Les provisions mathématiques brutes, hors unités de compte."), func(l *life) *float64 { return &l.Provisions }},
		{amount("unit_linked", "unités_de_compte", "The unit-linked provisions.", "Les provisions en unités de compte.").Default(0), func(l *life) *float64 { return &l.UnitLinked }},
		{amount("capital_at_risk", "capitaux_sous_risque", "The capital at risk, without the two that follow.", "Les capitaux sous risque, hors les deux suivants.").Default(0), func(l *life) *float64 { return &l.AtRisk }},
		{amount("term_3_to_5_years", "temporaires_3_à_5_ans", "That of term cover of 3 to 5 years.", "Ceux des temporaires décès de 3 à 5 ans.").Default(0), func(l *life) *float64 { return &l.AtRiskUpTo5Years }},
		{amount("term_up_to_3_years", "temporaires_jusqu_à_3_ans", "That of term cover of up to 3 years.", "Ceux des temporaires décès de 3 ans au plus.").Default(0), func(l *life) *float64 { return &l.AtRiskUpTo3Years }},
		{rate("provision_retention", "rétention_provisions", "Net over gross provisions.", "Le rapport des provisions nettes aux brutes.", 1), func(l *life) *float64 { return &l.ProvisionRetention }},
		{rate("risk_retention", "rétention_capitaux", "Net over gross capital at risk.", "Le rapport des capitaux sous risque nets aux bruts.", 1), func(l *life) *float64 { return &l.RiskRetention }},
		{rate("provision_rate", "taux_provisions", "On provisions.", "Sur les provisions.", lifeRules.Provisions), func(l *life) *float64 { return &l.rules.Provisions }},
		{rate("unit_linked_rate", "taux_unités_de_compte", "On unit-linked provisions.", "Sur les unités de compte.", lifeRules.UnitLinked), func(l *life) *float64 { return &l.rules.UnitLinked }},
		{rate("risk_rate", "taux_capitaux", "On capital at risk.", "Sur les capitaux sous risque.", lifeRules.AtRisk), func(l *life) *float64 { return &l.rules.AtRisk }},
		{rate("rate_3_to_5_years", "taux_3_à_5_ans", "On term cover of 3 to 5 years.", "Sur les temporaires de 3 à 5 ans.", lifeRules.AtRiskUpTo5Years), func(l *life) *float64 { return &l.rules.AtRiskUpTo5Years }},
		{rate("rate_up_to_3_years", "taux_jusqu_à_3_ans", "On term cover of up to 3 years.", "Sur les temporaires de 3 ans au plus.", lifeRules.AtRiskUpTo3Years), func(l *life) *float64 { return &l.rules.AtRiskUpTo3Years }},
		{rate("least_provision_retention", "rétention_minimale_provisions", "The floor on the first retention.", "Le plancher de la première rétention.", lifeRules.LeastProvisionRetention), func(l *life) *float64 { return &l.rules.LeastProvisionRetention }},
		{rate("least_risk_retention", "rétention_minimale_capitaux", "The floor on the second retention.", "Le plancher de la seconde rétention.", lifeRules.LeastRiskRetention), func(l *life) *float64 { return &l.rules.LeastRiskRetention }},
	}
	lifeTable = &input.Table{
		Name: "Solvency1_life", FR: "Solvabilité1_vie", Partial: true, Columns: columnsOf(lifeBindings),
		Help: i18n.T("One row, for the life Solvency I margin. Blank rates take the European ones.", "Une seule ligne, pour la marge vie de Solvabilité I. Les taux vides prennent les valeurs européennes."),
	}
)

func share(x float64) report.Value { return report.Num(x).As(report.Percent) }

func margins(r *analysis.Run) {
	s := r.Out.Sheet(i18n.T("Solvency I margin", "Marge de Solvabilité I"), i18n.T("Solvency I margin", "Marge de Solvabilité I"))
	s.Note(i18n.T("The formulas are the European ones, as in the French Insurance Code. Other countries' rules were not checked.",
		"Les formules sont les formules européennes, telles que dans le Code des assurances français. Les règles des autres pays n'ont pas été vérifiées."))
	if d, in := readRow(r, nonLifeTable, nonLifeBindings); d != nil {
		nonLifeMargin(r, s, d, in)
	}
	if d, in := readRow(r, lifeTable, lifeBindings); d != nil {
		m, t := in.rules.Margin(in.Life), s.List(i18n.T("Life", "Vie"))
		t.Line(i18n.T("Retention on provisions", "Rétention sur les provisions"), share(m.ProvisionRetention))
		t.Line(i18n.T("First result, on provisions", "Premier résultat, sur les provisions"), report.Money(m.FirstResult))
		t.Line(i18n.T("Retention on capital at risk", "Rétention sur les capitaux sous risque"), share(m.RiskRetention))
		t.Line(i18n.T("Second result, on capital at risk", "Second résultat, sur les capitaux sous risque"), report.Money(m.SecondResult))
		if cover(t, d, "life", i18n.T("life", "vie"), m.Requirement); in.UnitLinked > 0 && m.ProvisionRetention < 1 {
			unconfirmed(r, s, d, i18n.T("that the retention applies to unit-linked provisions", "l'application de la rétention aux unités de compte"))
		}
	}
}

func nonLifeMargin(r *analysis.Run, s *report.Sheet, d *input.Data, in nonLife) {
	if !netClaims.In(d).Has(0) {
		in.NetClaims = in.GrossClaims
		r.In.Assume(i18n.F("%s.%s", "%s.%s", d.Title(), netClaims.Decl().Name()), i18n.T("the gross claims", "les sinistres bruts"))
	}
	if openingNet.In(d).Has(0) != closingNet.In(d).Has(0) {
		r.Log.Error(CodeInput, d.RowRef(0), i18n.F("%s has only one of the opening and closing net provisions. Give both, or neither.",
			"%s n'a qu'une des deux provisions nettes, d'ouverture et de clôture. Donnez les deux, ou aucune.", d.Title()))
		return
	}
	if in.NetClaims > in.GrossClaims {
		r.Log.Warn(CodeInput, netClaims.In(d).Ref(0), i18n.T("The net claims are above the gross ones, which raises the requirement. Check them.",
			"Les sinistres nets dépassent les sinistres bruts, ce qui augmente l'exigence. Vérifiez-les."))
	}
	if in.LiabilityPremiums > max(in.Written, in.Earned) || in.LiabilityClaims > in.GrossClaims {
		r.Log.Warn(CodeInput, d.RowRef(0), i18n.T("The premiums or the claims of classes 11 to 13 are above the total that they are a part of. The totals must include them.",
			"Les primes ou les sinistres des branches 11 à 13 dépassent le total dont ils font partie. Les totaux doivent les inclure."))
	}
	m, t := in.rules.Margin(in.NonLife), s.List(i18n.T("Non-life", "Non-vie"))
	result := func(x float64) report.Value {
		if x == m.Requirement {
			return report.Money(x).Marked(report.Chosen)
		}
		return report.Money(x)
	}
	t.Line(i18n.T("Retention", "Taux de rétention"), share(m.Retention))
	t.Line(i18n.T("Premium base", "Assiette des primes"), report.Money(m.PremiumBase))
	t.Line(i18n.T("Result on premiums", "Résultat sur les primes"), result(m.PremiumResult))
	t.Line(i18n.T("Claims base, yearly average", "Assiette des sinistres, moyenne annuelle"), report.Money(m.ClaimsBase))
	t.Line(i18n.T("Result on claims", "Résultat sur les sinistres"), result(m.ClaimsResult))
	t.Line(i18n.T("Floor from last year", "Plancher de l'exercice précédent"), result(m.Floor))
	cover(t, d, "non_life", i18n.T("non-life", "non-vie"), m.Requirement)
	s.Note(i18n.T("The result that binds is highlighted.", "Le résultat déterminant est surligné."))
	if m.ClaimsResult == m.Requirement && in.LiabilityClaims > 0 {
		unconfirmed(r, s, d, i18n.T("the loading on the claims of classes 11 to 13", "la majoration des sinistres des branches 11 à 13"))
	}
	if m.Floor == m.Requirement && m.Floor > 0 {
		unconfirmed(r, s, d, i18n.T("the floor from last year", "le plancher de l'exercice précédent"))
	}
}

func unconfirmed(r *analysis.Run, s *report.Sheet, d *input.Data, rule i18n.Text) {
	text := i18n.F("This margin depends on a rule that was not confirmed against the legal text: %s.", "Cette marge dépend d'une règle qui n'a pas été confirmée dans le texte légal : %s.", rule)
	s.Banner(report.Caution, text)
	r.Log.Info(CodeUnconfirmed, d.Ref(), text)
}

// cover ends a margin's table with the requirement and what covers it.
func cover(t *report.Table, d *input.Data, scope string, name i18n.Text, requirement float64) {
	prefix := "solvency1." + scope + "."
	t.Line(i18n.T("Required margin", "Exigence de marge"), report.Money(requirement).Marked(report.Strong).
		Headline(prefix+"requirement", i18n.F("Solvency I required margin, %s", "Exigence de marge Solvabilité I, %s", name)))
	t.Line(i18n.T("Guarantee fund", "Fonds de garantie"), report.Money(statutory.GuaranteeFund(requirement, leastFund.In(d).At(0))).Key(prefix+"guarantee_fund"))
	if funds := available.In(d); funds.Has(0) {
		t.Line(i18n.T("Available margin", "Marge constituée"), report.Money(funds.At(0)))
		label, surplus := i18n.T("Surplus", "Excédent"), report.Money(funds.At(0)-requirement).Key(prefix+"surplus")
		if funds.At(0) < requirement {
			label, surplus = i18n.T("Shortfall", "Insuffisance"), surplus.Marked(report.Bad)
		}
		t.Line(label, surplus)
		t.Line(i18n.T("Coverage", "Taux de couverture"), report.Ratio(funds.At(0), requirement).As(report.Percent).Key(prefix+"coverage"))
	}
}
