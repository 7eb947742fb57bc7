package provident

import (
	"xlproc/internal/calc/provident"
	"xlproc/internal/calc/realworld"
	"xlproc/internal/calc/utility"
	"xlproc/internal/input"
)

// setting is spec with the prefix that all the settings of this calculation have.
func setting(key, fr, helpEN, helpFR string) input.Spec {
	return input.Named("provident_"+key, "prévoyance_"+fr, helpEN, helpFR)
}

var familyOptions = []input.Option[utility.Family]{
	input.Opt(utility.Exponential, "exponential", "exponentielle", "CARA"), input.Opt(utility.Quadratic, "quadratic", "quadratique"),
	input.Opt(utility.Power, "power", "puissance", "CRRA"), input.Opt(utility.Log, "log", "logarithmique", "logarithmic"),
	input.Opt(utility.Markowitz, "markowitz", "markowitz", "mean-variance", "moyenne-variance"),
}

// The choice.
var (
	ratioMin = input.Rate(within(0, 10, setting("ratio_min", "ratio_min", "The least mean solvency ratio after one year.", "Le ratio de solvabilité moyen minimal à un an."))).Default(2)
	cvarMax  = input.Amount(setting("cvar_max", "cvar_max", "The largest CVaR of the one-year loss of own funds. There is no cap by default.", "La CVaR maximale de la perte de fonds propres à un an. Pas de plafond par défaut."))
	tail     = input.Rate(within(0.001, 0.5, setting("tail", "queue", "The share of worst scenarios that the CVaR averages.", "La part des pires scénarios dont la CVaR fait la moyenne."))).Default(0.05)
	family   = input.Choice(setting("utility", "utilité", "The form of both utility functions.", "La forme des deux fonctions d'utilité."), familyOptions...).Default(utility.Exponential)
	aversion = input.Number(within(0.001, 100, setting("aversion", "aversion", "The insurer's aversion to risk.", "L'aversion au risque de l'assureur."))).Default(3)

	insuredAversion = input.Number(within(0.001, 100, setting("insured_aversion", "aversion_assurés", "That of the insured. By default the insurer's.", "Celle des assurés. Par défaut celle de l'assureur.")))
	utilityShift    = input.Number(within(0, 100, setting("utility_shift", "décalage_utilité", "What the power and log utilities add to an outcome.", "Ce que les utilités puissance et logarithmique ajoutent à un résultat."))).Default(1)
	insurerWeight   = input.Number(within(0, 1000, setting("insurer_weight", "poids_assureur", "The weight in the score of the return on own funds.", "Le poids du rendement des fonds propres dans le score."))).Default(1)
	insuredWeight   = input.Number(within(0, 1000, setting("insured_weight", "poids_assurés", "The weight in the score of the revaluation of benefits.", "Le poids de la revalorisation des prestations dans le score."))).Default(2)
)

// The candidates.
var (
	useGrid  = input.Flag(setting("grid", "grille", "Whether to try the regular grid. By default yes, unless you list allocations or transfers.", "Indique s'il faut essayer la grille régulière. Par défaut oui, sauf si vous listez des allocations ou des transferts."))
	gridStep = input.Rate(within(0.001, 0.5, setting("grid_step", "pas_de_grille", "The step of the grid.", "Le pas de la grille."))).Default(0.05)
	bondsMin = input.Rate(within(0, 1, setting("bonds_min", "obligations_min", "The least weight of bonds on the grid.", "Le poids minimal des obligations sur la grille."))).Default(0.25)
	cashMin  = input.Rate(within(0, 1, setting("cash_min", "monétaire_min", "The least weight of cash on the grid.", "Le poids minimal du monétaire sur la grille."))).Default(0.04)
	refine   = input.Flag(setting("refine", "affiner", "Whether to search between the grid's points around the winner.", "Indique s'il faut chercher entre les points de la grille autour de l'allocation retenue.")).Default(true)

	bondsMax       = capOn("bonds", "obligations", 0.8)
	equityMax      = capOn("equity", "actions", 0.3)
	diversifiedMax = capOn("diversified", "diversifié", 0.3)
	propertyMax    = capOn("property", "immobilier", 0.3)
	cashMax        = capOn("cash", "monétaire", 0.3)
)

func capOn(key, fr string, most float64) *input.Field[float64] {
	return input.Rate(within(0, 1, setting(key+"_max", fr+"_max", "No allocation with a larger weight is chosen.", "Aucune allocation d'un poids supérieur n'est retenue."))).Default(most)
}

// The projection.
var (
	years = input.Integer(within(1, realworld.MaxYears, setting("years", "années", "How many closings to report. The choice rests on the first.", "Le nombre de clôtures présentées. Le choix repose sur la première."))).Default(1)
	draws = input.Integer(within(20, mostScenarios, setting("draws", "tirages", "How many scenarios to generate, rounded up to an even number.", "Le nombre de scénarios à générer, arrondi au nombre pair supérieur."))).Default(1000)

	writeScenarios = input.Flag(setting("write_scenarios", "écrire_scénarios", "Whether to put the generated scenarios on a sheet.", "Indique s'il faut écrire les scénarios générés dans une feuille.")).Default(false)
	rule           = input.Choice(setting("revaluation_rule", "règle_de_revalorisation",
		"The increase of benefits: the book yield floored at 0, floored at the technical rate, or in excess of the technical rate.",
		"La revalorisation des prestations : le rendement comptable avec un plancher à 0, avec un plancher au taux technique, ou son excédent sur le taux technique."),
		input.Opt(provident.ZeroFloor, "zero_floor", "plancher_zéro"), input.Opt(provident.TechnicalFloor, "technical_floor", "plancher_technique"),
		input.Opt(provident.Excess, "excess", "excédent")).Default(provident.ZeroFloor)

	expenseRate      = input.Rate(within(0, 0.5, setting("expense_rate", "taux_de_frais", "Expenses, as a share of benefits.", "Les frais, en proportion des prestations."))).Default(0)
	feeRate          = input.Rate(within(0, 0.05, setting("fee_rate", "frais_financiers", "What is taken off the book yield before revaluation.", "Ce qui est retranché du rendement comptable avant revalorisation."))).Default(0)
	lastInflation    = input.Rate(within(-0.1, 0.3, setting("inflation_last_year", "inflation_dernière_année", "Observed over the year just closed. By default the one-year break-even rate.", "Observée sur l'exercice clos. Par défaut le point mort à un an.")))
	earlierInflation = input.Rate(within(-0.1, 0.3, setting("inflation_year_before", "inflation_année_précédente", "Observed the year before that. By default the one-year break-even rate.", "Observée l'année précédente. Par défaut le point mort à un an.")))
	realWageGain     = input.Rate(within(-0.1, 0.1, setting("real_wage_gain", "gain_de_pouvoir_d_achat", "The mean yearly rise of wages above prices. Half of it goes to lines that follow wages.", "La hausse annuelle moyenne des salaires au-delà des prix. La moitié va aux garanties indexées sur les salaires."))).Default(0)

	transitionalWeight = input.Rate(within(0, 1, setting("transitional_weight", "poids_transitoire", "The weight of the full shock on transitional equities; it has been 100% since 2023.", "Le poids du choc plein sur les actions en mesure transitoire ; il vaut 100 % depuis 2023."))).Default(1)

	premiums        = input.Amount(notNegative(setting("premiums", "cotisations", "Next year's premiums, for the best estimate of premiums. None by default.", "Les cotisations de l'année à venir, pour la meilleure estimation de primes. Aucune par défaut.")))
	lossRatio       = input.Rate(within(0, 3, setting("loss_ratio", "ratio_de_sinistralité", "Claims over those premiums.", "Le rapport des sinistres à ces cotisations.")))
	acquisitionRate = input.Rate(within(0, 0.5, setting("acquisition_rate", "frais_d_acquisition", "Acquisition costs over those premiums.", "Le rapport des frais d'acquisition à ces cotisations."))).Default(0)
	claimsPattern   = input.List(input.Rate(within(0, 1, setting("claims_pattern", "cadence", "The share of those claims paid each year, such as 60%; 30%; 10%.", "La part de ces sinistres réglée chaque année, par exemple 60 % ; 30 % ; 10 %.")))).Default([]float64{1})
)

var studySettings = []input.Declared{
	ratioMin, cvarMax, tail, family, aversion, insuredAversion, utilityShift, insurerWeight, insuredWeight,
	useGrid, gridStep, bondsMin, cashMin, bondsMax, equityMax, diversifiedMax, propertyMax, cashMax, refine,
	years, draws, writeScenarios, rule, expenseRate, feeRate, lastInflation, earlierInflation, realWageGain, transitionalWeight,
	premiums, lossRatio, acquisitionRate, claimsPattern,
}

// capSettings gives the cap on each class that has one of its own.
var capSettings = map[provident.Class]*input.Field[float64]{
	provident.Equities: equityMax, provident.Diversified: diversifiedMax, provident.Property: propertyMax,
}
