package life

import (
	"errors"
	"slices"

	"xlproc/internal/analysis"
	"xlproc/internal/calc/asymmetry"
	"xlproc/internal/cell"
	"xlproc/internal/i18n"
	"xlproc/internal/input"
)

// maxHistory bounds the years between a policy's first row and the year priced.
const maxHistory = 60

var (
	historiesTable = &input.Table{
		Name: "Moral_hazard", FR: "Aléa_moral", Partial: true,
		Help: i18n.T("For the hidden-effort model: one row for each policy and full year, with its rating variables on the right. A last row with no claims and no cost filled in gives those of the year to price.",
			"Pour le modèle d'effort caché : une ligne par contrat et par année entière, avec ses variables tarifaires à droite. Une dernière ligne dont sinistres et coût sont vides donne celles de l'année à tarifer."),
		Columns: withCategories(policyID, historyYear, claimCount, claimCost), Wide: &input.Wide{Values: variable, Optional: true},
	}
	policyID = input.Text(input.Spec{Key: "policy", FR: "contrat", Aliases: []string{"id", "identifiant", "police"}, Required: true,
		Help: i18n.T("The first column: the same on each of the policy's years.", "La première colonne : la même sur chaque année du contrat.")})
	historyYear = input.Integer(input.Spec{Key: "year", FR: "année", Aliases: []string{"exercice"}, Required: true, Bounds: input.Between(0, 9999),
		Help: i18n.T("The year.", "L'année.")})
	claimCount = input.Integer(input.Spec{Key: "claims", FR: "sinistres", Aliases: []string{"claim count", "nombre de sinistres"}, Bounds: input.Between(0, 1000),
		Help: i18n.T("The number of claims, 0 for none.", "Le nombre de sinistres, 0 s'il n'y en a pas.")})
	claimCost = input.Amount(input.Spec{Key: "cost", FR: "coût", Aliases: []string{"charge", "claims cost"}, Bounds: input.Between(0, 1e15),
		Help: i18n.T("Their total cost.", "Leur coût total.")})

	hiddenFactors = input.Choice(input.Spec{Key: "life_hidden_factors", FR: "vie_facteurs_cachés",
		Help: i18n.T("Whether the hidden factors of Moral_hazard stay the same or move from year to year.", "Indique si les facteurs cachés d'Aléa_moral restent les mêmes ou évoluent d'une année à l'autre.")},
		input.Opt(false, "constant", "constants"), input.Opt(true, "moving", "évolutifs")).Default(false)
)

// insured is one policy of Moral_hazard.
type insured struct {
	id            string
	past          []int // its rows, oldest first
	priced, year  int   // the row whose variables are priced, and for which year
	lambda, scale float64
}

// hazard is the fitted model and its premiums.
type hazard struct {
	*asymmetry.HazardFit
	variables *variables
	policies  []*insured
	histories [][]asymmetry.Year
	factors   []asymmetry.Factors
	moving    *asymmetry.Moving
}

func fitHazard(r *analysis.Run) (err error) {
	d := r.In.Table(historiesTable)
	if d == nil || d.Broken() {
		return nil
	}
	h := &hazard{variables: readVariables(r, d)}
	if h.policies = readPolicies(r, d); h.variables == nil || h.policies == nil {
		withheld(r, d)
		return nil
	}
	years, counts, costs := historyYear.In(d), claimCount.In(d), claimCost.In(d)
	var z, y []float64
	x := make([][]float64, len(h.variables.x))
	for _, p := range h.policies {
		for _, i := range p.past {
			z, y = append(z, float64(counts.At(i))), append(y, costs.At(i))
			for j := range x {
				x[j] = append(x[j], h.variables.x[j][i])
			}
		}
	}
	if h.HazardFit, err = asymmetry.FitHazard(r.Context, z, y, x); err != nil {
		h.variables.refuse(r, d, err)
		return r.Context.Err()
	}
	for _, p := range h.policies {
		history := make([]asymmetry.Year, len(p.past))
		for k, i := range p.past {
			history[k] = asymmetry.Year{Lag: p.year - years.At(i), Claims: float64(counts.At(i)), Cost: costs.At(i)}
			history[k].Lambda, history[k].Scale = h.Rate(h.variables.x, i)
		}
		p.lambda, p.scale = h.Rate(h.variables.x, p.priced)
		h.histories, h.factors = append(h.histories, history), append(h.factors, h.Factors(history))
	}
	h.warnOfLeavers(r, d)
	if hiddenFactors.Get(r.In) {
		h.move(r, d)
	}
	if r.Context.Err() == nil {
		h.layOut(r.Out)
	}
	return r.Context.Err()
}

// readPolicies groups the rows by policy, or returns nil if any is faulty.
func readPolicies(r *analysis.Run, d *input.Data) (policies []*insured) {
	ids, years, counts, costs := policyID.In(d), historyYear.In(d), claimCount.In(d), claimCost.In(d)
	sound, byID := d.OK(), map[string]*insured{}
	fault := func(at cell.Ref, why i18n.Text) {
		sound = false
		r.Log.Error(input.CodeBadValue, at, i18n.F("In %s, %s.", "Dans %s, %s.", d.Title(), why))
	}
	if !counts.Present() || !costs.Present() {
		fault(d.Ref(), i18n.T("the columns claims and cost are both needed. Add them", "les colonnes sinistres et coût sont toutes deux nécessaires. Ajoutez-les"))
		return nil
	}
	for i := range d.Len() {
		if !d.RowOK(i) {
			continue
		}
		if (counts.At(i) > 0) != (costs.At(i) > 0) {
			fault(costs.Ref(i), i18n.T("this year has a cost without a claim, or a claim without a cost. Count only the claims that cost something",
				"cette année a un coût sans sinistre, ou un sinistre sans coût. Ne comptez que les sinistres qui ont un coût"))
		}
		if byID[ids.At(i)] == nil {
			byID[ids.At(i)] = &insured{id: ids.At(i)}
			policies = append(policies, byID[ids.At(i)])
		}
		byID[ids.At(i)].past = append(byID[ids.At(i)].past, i)
	}
	for _, p := range policies {
		slices.SortStableFunc(p.past, func(a, b int) int { return years.At(a) - years.At(b) })
		p.priced = p.past[len(p.past)-1]
		p.year = years.At(p.priced) + 1
		for k, i := range p.past {
			switch {
			case k > 0 && years.At(i) == years.At(p.past[k-1]):
				fault(years.Ref(i), i18n.F("the policy %s has this year twice. Add its claims up on one row", "le contrat %s a deux fois cette année. Cumulez ses sinistres sur une ligne", i18n.Quote(p.id)))
			case p.year-years.At(i) > maxHistory:
				fault(years.Ref(i), i18n.F("this year is more than %d years before the policy's last. Correct it", "cette année précède de plus de %d ans la dernière du contrat. Corrigez-la", maxHistory))
			case !counts.Has(i) && i != p.priced:
				fault(counts.Ref(i), i18n.T("the claims of a past year are blank. Enter 0 for none", "les sinistres d'une année passée sont vides. Saisissez 0 s'il n'y en a pas"))
			}
		}
		if !counts.Has(p.priced) {
			p.past, p.year = p.past[:len(p.past)-1], p.year-1
		}
	}
	if !sound {
		return nil
	}
	return policies
}

// warnOfLeavers counts the policies that stop before the others, and may have lapsed.
func (h *hazard) warnOfLeavers(r *analysis.Run, d *input.Data) {
	latest := slices.MaxFunc(h.policies, func(a, b *insured) int { return a.year - b.year }).year
	early := slices.DeleteFunc(slices.Clone(h.policies), func(p *insured) bool { return p.year == latest })
	if len(early) > 0 {
		r.Log.Warn(codeModel, d.RowRef(early[0].priced), i18n.F(
			"Policies whose next year is before %d: %d, of which this is the first. The total of the pure premiums counts them; take off those that have lapsed.",
			"Contrats dont l'année à tarifer précède %d : %d, dont voici le premier. Le total des primes pures les compte ; retranchez-en ceux qui sont résiliés.", latest, len(early)))
	}
}

// move replaces the constant factors by moving ones, or else says why not.
func (h *hazard) move(r *analysis.Run, d *input.Data) {
	moving, err := asymmetry.FitMoving(r.Context, h.Hazard, h.histories)
	if err != nil {
		why := i18n.T("their fit does not converge", "leur ajustement ne converge pas")
		if errors.Is(err, asymmetry.ErrNoFactor) {
			why = i18n.T("one of them does not vary between policies", "l'un d'eux ne varie pas d'un contrat à l'autre")
		} else if errors.Is(err, asymmetry.ErrFewPairs) {
			why = i18n.F("there are fewer than %d pairs of consecutive years", "il y a moins de %d couples d'années consécutives", asymmetry.MinPairs)
		}
		r.Log.Error(codeNoFit, hiddenFactors.Ref(r.In), i18n.F("The hidden factors cannot be made to move: %s. The premiums shown keep them constant; set life_hidden_factors to constant.",
			"Les facteurs cachés ne peuvent pas être rendus évolutifs : %s. Les primes affichées les gardent constants ; réglez vie_facteurs_cachés sur constants.", why))
		return
	}
	var thin int
	h.moving = moving
	if h.factors, thin, err = moving.Factors(r.Context, h.histories, r.Seed().For("hidden factors")); err == nil && thin > 0 {
		r.Log.Warn(codeModel, d.Ref(), i18n.F("Policies whose history is so unusual that few simulated paths match it: %d. Their factors are rough; compare them with constant factors.",
			"Contrats à l'historique si atypique que peu de trajectoires simulées lui correspondent : %d. Leurs coefficients sont approximatifs ; comparez-les aux facteurs constants.", thin))
	}
	if !moving.Matched {
		r.Log.Warn(codeModel, hiddenFactors.Ref(r.In), i18n.T("No admissible persistence gives the covariances observed from one year to the next; the nearest is used. Constant factors may suit these data better.",
			"Aucune persistance admissible ne reproduit les covariances observées d'une année à l'autre ; la plus proche est retenue. Des facteurs constants conviennent peut-être mieux à ces données."))
	}
}
