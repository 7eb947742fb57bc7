package provident

import (
	"slices"

	"xlproc/internal/calc/provident"
	"xlproc/internal/calc/rating"
	"xlproc/internal/calc/scr"
	"xlproc/internal/cell"
	"xlproc/internal/fold"
	"xlproc/internal/i18n"
	"xlproc/internal/input"
)

// longest is the last year in which a flow may fall.
const longest = 120

// within bounds a field. A rate is then believed up to its larger bound.
func within(lo, hi float64, s input.Spec) input.Spec {
	s.Bounds, s.Plausible = input.Between(lo, hi), max(hi, -lo)
	return s
}

func notNegative(s input.Spec) input.Spec { s.Bounds = input.Between(0, 1e15); return s }

var (
	classOptions = []input.Option[provident.Class]{
		input.Opt(provident.Government, "government", "souverain", "govt", "government bonds", "sovereign", "état", "obligations souveraines"),
		input.Opt(provident.Corporate, "corporate", "entreprises", "corp", "corporate bonds", "crédit", "obligations privées", "obligations d'entreprises"),
		input.Opt(provident.Equities, "equity", "actions", "equities"),
		input.Opt(provident.Diversified, "diversified", "diversifié", "diversifiés", "diversification"),
		input.Opt(provident.Property, "property", "immobilier", "real estate"),
		input.Opt(provident.Cash, "cash", "monétaire", "trésorerie"),
		input.Opt(provident.Other, "other", "autres", "others", "autre"),
	}
	classLabels = [provident.Classes]i18n.Text{
		i18n.T("Government bonds", "Obligations souveraines"), i18n.T("Corporate bonds", "Obligations privées"), i18n.T("Equities", "Actions"),
		i18n.T("Diversified", "Diversifié"), i18n.T("Property", "Immobilier"), i18n.T("Cash", "Monétaire"), i18n.T("Other", "Autres"),
	}
)

// quality is a credit step, or the exemption of a Member State's debt.
type quality struct {
	debt scr.Debt
	step rating.Step
}

var exempt = quality{debt: scr.ExemptDebt}

func qualityField(s input.Spec) *input.Field[quality] {
	return input.Custom(s, func(v cell.Value) (quality, i18n.Text) {
		if slices.Contains([]string{"exempt", "exempte", "exonere"}, fold.Squash(v.String())) {
			return exempt, i18n.Text{}
		}
		if step, ok := rating.ParseAll(v.String()); ok {
			return quality{scr.Bond, step}, i18n.Text{}
		}
		return quality{}, i18n.T("enter a rating such as AA-, a step from 0 to 6, unrated or exempt", "saisissez une notation telle que AA-, un échelon de 0 à 6, non noté ou exempté")
	}, func(q quality) i18n.Text {
		if q == exempt {
			return i18n.T("exempt", "exempté")
		}
		return i18n.Raw(q.step.String())
	})
}

// The model points.
var (
	assetID    = input.Text(input.Named("id", "identifiant", "The name of the model point, a pool of similar assets.", "Le nom du model point, un groupe d'actifs semblables.", "model point").Needed())
	assetClass = input.Choice(input.Named("class", "classe", "The class in the allocation.", "La classe dans l'allocation.", "asset class", "classe d'actifs").Needed(), classOptions...)
	assetKind  = input.Choice(input.Named("kind", "nature", "How it is valued. By default as its class suggests; the class other has no default.",
		"Son mode de valorisation. Par défaut, celui de sa classe ; la classe autres n'en a pas."),
		input.Opt(provident.KindBond, "bond", "obligation", "loan", "prêt"), input.Opt(provident.KindFund, "fund", "opc_obligataire", "bond fund", "opc"),
		input.Opt(provident.KindEquity, "equity", "action", "actions"), input.Opt(provident.KindDiversified, "diversified", "diversifié"),
		input.Opt(provident.KindProperty, "property", "immobilier"), input.Opt(provident.KindCash, "cash", "monétaire", "trésorerie"),
		input.Opt(provident.KindStatic, "static", "statique", "participation"), input.Opt(provident.KindConvertible, "convertible", "convertible"))
	marketValue = input.Amount(notNegative(input.Named("market_value", "valeur_de_marché", "With accrued interest. A row at 0 lets an empty class be bought.",
		"Coupon couru inclus. Une ligne à 0 permet d'acheter une classe vide.", "mv", "valeur boursière")).Needed())
	bookValue = input.Amount(notNegative(input.Named("book_value", "valeur_comptable", "The net book value, with accrued interest.", "La valeur nette comptable, coupon couru inclus.", "bv", "VNC")).Needed())
	nominal   = input.Amount(notNegative(input.Named("nominal", "nominal", "For a bond repaid at once, in place of its rows in Provident_asset_flows.",
		"Pour une obligation in fine, à la place de ses lignes dans Prévoyance_flux_actifs.")))
	couponRate = input.Rate(within(0, 0.3, input.Named("coupon_rate", "taux_de_coupon", "The yearly coupon on that nominal.", "Le coupon annuel sur ce nominal.")))
	maturity   = input.Integer(within(1, longest, input.Named("maturity", "maturité", "Whole years until that nominal is repaid, or the constant maturity of a fund.",
		"Le nombre d'années entières jusqu'au remboursement de ce nominal, ou la maturité constante d'un OPC.")))
	purchaseMaturity = input.Integer(within(1, longest, input.Named("purchase_maturity", "maturité_des_achats", "That of the bonds bought. By default the maturity, or else the year of the last flow.",
		"Celle des obligations achetées. Par défaut la maturité, ou à défaut l'année du dernier flux.")))
	assetRating = qualityField(input.Named("rating", "notation", "A rating, a step from 0 to 6, unrated, or exempt for a Member State. By default exempt in the class government, BBB for diversified assets, else unrated.",
		"Une notation, un échelon de 0 à 6, non noté, ou exempté pour un État membre. Par défaut : exempté dans la classe souverain, BBB pour le diversifié, sinon non noté.", "cqs"))
	assetCurve = input.Text(input.Named("spread_curve", "courbe_de_spread", "Its curve in Provident_spreads. By default its rating (BBB if unrated), or govt if exempt.",
		"Sa courbe dans Prévoyance_spreads. Par défaut sa notation (BBB si non noté), ou govt si exempté.", "curve", "courbe"))
	defaultRate = input.Rate(within(0, 0.99, input.Named("default_rate", "taux_de_défaut", "A haircut on all of a bond's flows, taken once; 0 by default.", "Un abattement appliqué une fois à tous les flux d'une obligation ; 0 par défaut.")))
	foreign     = input.Rate(within(0, 1, input.Named("fx_share", "part_en_devises", "The share exposed to another currency, for the SCR.", "La part exposée à une autre devise, pour le SCR."))).Default(0)
	bucket      = input.Choice(input.Named("equity_type", "type_d_action", "The equity shock. By default type1 for equities and convertibles, type2 for diversified and static assets.",
		"Le choc actions. Par défaut type1 pour les actions et convertibles, type2 pour le diversifié et les actifs statiques.", "bucket"),
		input.Opt(provident.Bucket{Class: scr.Type1}, "type1", "type1", "1"), input.Opt(provident.Bucket{Class: scr.Type2}, "type2", "type2", "2"),
		input.Opt(provident.Bucket{Class: scr.InfrastructureEquity}, "infra_project", "infra_projet", "QII"),
		input.Opt(provident.Bucket{Class: scr.InfrastructureCorporateEquity}, "infra_corporate", "infra_entreprise", "QICI"),
		input.Opt(provident.Bucket{Class: scr.Type1, Holding: scr.Strategic}, "strategic1", "stratégique1"),
		input.Opt(provident.Bucket{Class: scr.Type2, Holding: scr.Strategic}, "strategic2", "stratégique2"),
		input.Opt(provident.Bucket{Class: scr.Type1, Holding: scr.Transitional}, "transitional1", "transitoire1"),
		input.Opt(provident.Bucket{Class: scr.Type2, Holding: scr.Transitional}, "transitional2", "transitoire2"))
	delta = input.Rate(within(0, 1, input.Named("delta", "delta", "The share of a convertible that counts as equities; 20% by default.", "La part d'une convertible comptée en actions ; 20 % par défaut.")))
	alpha = input.Rate(within(0, 1, input.Named("equity_share", "part_actions", "The equity part of a diversified asset; the rest is 7-year debt. 50% by default.",
		"La part actions d'un actif diversifié ; le reste est de la dette à 7 ans. 50 % par défaut.", "alpha")))
	beta  = input.Number(within(-3, 3, input.Named("beta", "bêta", "How that part follows the equity index; 1 by default.", "La sensibilité de cette part à l'indice actions ; 1 par défaut.")))
	gamma = input.Rate(within(-0.3, 0.3, input.Named("extra_return", "surperformance", "What that part gains each year on top; 0 by default.", "Ce que cette part gagne en plus chaque année ; 0 par défaut.", "gamma")))

	incomeRate = input.Rate(within(0, 0.3, input.Named("income_rate", "taux_de_revenu", "What a diversified asset pays out each year; 0 by default.", "Ce qu'un actif diversifié distribue chaque année ; 0 par défaut.")))
	classShare = input.Rate(within(0, 1, input.Named("purchase_share", "part_des_achats", "In a class that holds nothing, its share of what is bought; equal shares by default.",
		"Dans une classe vide, sa part des achats ; parts égales par défaut.")))

	assetTable = &input.Table{
		Name: "Provident_assets", FR: "Prévoyance_actifs",
		Help: i18n.T("The investments, one row for each model point.", "Les placements, une ligne par model point."),
		Columns: []input.Declared{
			assetID, assetClass, assetKind, marketValue, bookValue, nominal, couponRate, maturity, purchaseMaturity, assetRating, assetCurve,
			defaultRate, foreign, bucket, delta, alpha, beta, gamma, incomeRate, classShare,
		},
	}

	flowYear   = input.Integer(within(1, longest, input.Named("year", "année", "Years after the closing date: 1, 2, 3 and so on.", "Années après la clôture : 1, 2, 3, etc.")).Needed())
	coupon     = input.Amount(notNegative(input.Named("coupon", "coupon", "The interest received that year.", "Les intérêts reçus cette année-là.", "coupons", "interest", "intérêts"))).Default(0)
	redemption = input.Amount(notNegative(input.Named("redemption", "remboursement", "The principal repaid that year.", "Le capital remboursé cette année-là.", "redemptions", "remboursements"))).Default(0)

	flowTable = &input.Table{
		Name: "Provident_asset_flows", FR: "Prévoyance_flux_actifs",
		Help:    i18n.T("The flows of bonds, loans and convertibles, one row for each model point and year.", "Les flux des obligations, prêts et convertibles, une ligne par model point et par année."),
		Columns: []input.Declared{assetID, flowYear, coupon, redemption},
	}
)

// The liabilities.
var (
	lineName      = input.Text(input.Named("line", "garantie", "The name that heads its column in Provident_benefits.", "Le nom en tête de sa colonne dans Prévoyance_prestations.", "id").Needed())
	technicalRate = input.Rate(within(-0.02, 0.1, input.Named("technical_rate", "taux_technique", "The rate that discounts the statutory provision.", "Le taux d'actualisation de la provision sociale.")).Needed())
	lineIndex     = input.Choice(input.Named("index", "indice", "What future increases follow in the best estimate. With none, the line is never revalued.",
		"Ce que suivent les revalorisations futures dans la meilleure estimation. Avec aucun, la garantie n'est jamais revalorisée.", "indexation").Needed(),

		input.Opt(provident.Wages, "wage", "salaires", "wages", "salaire"), input.Opt(provident.Prices, "price", "prix", "prices", "inflation"), input.Opt(provident.NoIndex, "none", "aucun", "aucune"))

	lineTable = &input.Table{
		Name: "Provident_lines", FR: "Prévoyance_garanties",
		Help:    i18n.T("The lines of cover whose benefits are projected.", "Les garanties dont les prestations sont projetées."),
		Columns: []input.Declared{lineName, technicalRate, lineIndex},
	}
	benefitTable = &input.Table{
		Name: "Provident_benefits", FR: "Prévoyance_prestations",
		Help:    i18n.T("Expected benefits, without expenses or future increases: a row for each year and a column for each line.", "Les prestations probables, hors frais et revalorisations futures : une ligne par année et une colonne par garantie."),
		Columns: []input.Declared{flowYear},
		Wide: &input.Wide{Values: input.Amount(notNegative(input.Named("benefits", "prestations", "Head each column with the name of a line. Cells after its last payment may stay blank.",
			"Donnez à chaque colonne le nom d'une garantie. Les cellules qui suivent son dernier paiement peuvent rester vides.")))},
	}
)

// The opening market.
var (
	inflationMaturity = input.Number(within(0.25, 150, input.Named("maturity", "maturité", "In years.", "En années.")).Needed())
	breakEven         = input.Rate(within(-0.1, 0.3, input.Named("breakeven", "point_mort", "The break-even inflation rate to that maturity.", "Le point mort d'inflation à cette maturité.", "inflation")))
	realRate          = input.Rate(within(-0.2, 0.3, input.Named("real_rate", "taux_réel", "The real zero rate, in place of the break-even rate.", "Le taux zéro-coupon réel, à la place du point mort.")))

	inflationTable = &input.Table{
		Name: "Provident_inflation", FR: "Prévoyance_inflation",
		Help:    i18n.T("The opening curve of inflation. Without it, 2% is assumed at all maturities.", "La courbe d'inflation à l'ouverture. À défaut, 2 % est retenu à toutes les maturités."),
		Columns: []input.Declared{inflationMaturity, breakEven, realRate},
	}

	spreadName     = input.Text(input.Named("spread_curve", "courbe_de_spread", "The name that model points use.", "Le nom qu'utilisent les model points.", "curve", "courbe").Needed())
	spreadLevel    = input.Rate(within(-0.05, 0.5, input.Named("spread", "spread", "Above the risk-free curve.", "Au-dessus de la courbe sans risque.")).Needed())
	spreadMaturity = input.Number(within(0.25, 150, input.Named("maturity", "maturité", "For a curve with several rows, in years.", "Pour une courbe à plusieurs lignes, en années.")))
	spreadRating   = qualityField(input.Named("rating", "notation", "The rating with which the generator moves it. By default its name, if that is a rating; otherwise, or if exempt, it stays constant.",
		"La notation avec laquelle le générateur la fait varier. Par défaut son nom, si c'est une notation ; sinon, ou si exempté, elle reste constante."))

	spreadTable = &input.Table{
		Name: "Provident_spreads", FR: "Prévoyance_spreads",
		Help:    i18n.T("The opening credit spreads. If left out, govt is 0 and a rating takes the generator's spread.", "Les spreads de crédit à l'ouverture. À défaut, govt vaut 0 et une notation prend le spread du générateur."),
		Columns: []input.Declared{spreadName, spreadLevel, spreadMaturity, spreadRating},
	}
)

// The candidates.
var (
	listName    = input.Text(input.Named("name", "nom", "A name for the allocation.", "Un nom pour l'allocation."))
	listWeights = func() (fields [provident.Classes]*input.Field[float64]) {
		for c, o := range classOptions {
			help := i18n.T("Its weight.", "Son poids.")
			if o.Value == provident.Other {
				help = i18n.T("Its weight. Without this column, the current one.", "Son poids. Sans cette colonne, le poids actuel.")
			}
			if fields[c] = input.Rate(within(0, 1, input.Named(o.Key, o.FR, help.EN, help.FR, o.Aliases...))); o.Value != provident.Other {
				fields[c].Default(0)
			}
		}
		return fields
	}()
	listTable = &input.Table{
		Name: "Provident_allocations", FR: "Prévoyance_allocations",
		Help: i18n.T("Your own candidate allocations, one to a row. Each adds up to 100%.", "Vos propres allocations candidates, une par ligne. Chacune totalise 100 %."),
		Columns: func() []input.Declared {
			columns := []input.Declared{listName}
			for _, f := range listWeights {
				columns = append(columns, f)
			}
			return columns
		}(),
	}

	transferFrom  = input.Choice(input.Named("from", "de", "The class that is sold.", "La classe vendue.").Needed(), classOptions...)
	transferTo    = input.Choice(input.Named("to", "vers", "The class that is bought.", "La classe achetée.").Needed(), classOptions...)
	transferStep  = input.Rate(within(0.0001, 1, input.Named("step", "pas", "The weight moved at each step.", "Le poids déplacé à chaque pas.")).Needed())
	transferCount = input.Integer(within(1, 200, input.Named("count", "nombre", "The number of steps; each gives one allocation.", "Le nombre de pas ; chacun donne une allocation.")).Needed())
	transferTable = &input.Table{
		Name: "Provident_transfers", FR: "Prévoyance_transferts",
		Help:    i18n.T("Candidates made by moving weight from one class of the current allocation to another.", "Des candidates obtenues en déplaçant du poids d'une classe de l'allocation actuelle vers une autre."),
		Columns: []input.Declared{transferFrom, transferTo, transferStep, transferCount},
	}
)
