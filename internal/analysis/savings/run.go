package savings

import (
	"xlproc/internal/analysis"
	"xlproc/internal/analysis/curves"
	"xlproc/internal/analysis/scenarios"
	"xlproc/internal/calc/curve"
	"xlproc/internal/calc/savings"
	"xlproc/internal/cell"
	"xlproc/internal/diag"
	"xlproc/internal/i18n"
	"xlproc/internal/input"
)

// The codes of this calculation's messages.
const (
	codeEmptyFund    diag.Code = "savings_empty_fund"
	codeAsset        diag.Code = "savings_asset"
	codeAssetRule    diag.Code = "savings_asset_rule"
	codeTwoLists     diag.Code = "savings_two_asset_lists"
	codeAllocation   diag.Code = "savings_allocation"
	codeRowTwice     diag.Code = "savings_row_twice"
	codeNoMortality  diag.Code = "savings_no_life_table"
	codeMortality    diag.Code = "savings_mortality"
	codeHistory      diag.Code = "savings_history"
	codeCorrelations diag.Code = "savings_correlations"
	codeIllustrative diag.Code = "savings_illustrative_default"
	codeCapital      diag.Code = "savings_negative_capital"
	codeExcess       diag.Code = "savings_excess_capital"
	codeRepeat       diag.Code = "savings_duplicate_row"
	codeTooLarge     diag.Code = "savings_too_large"
	codeOverflow     diag.Code = "savings_overflow"
	codeCheckFailed  diag.Code = "savings_check_failed"
	codeIncomplete   diag.Code = "savings_scr_incomplete"
	codeGross        diag.Code = "savings_gross_charge"
	codeNotApplied   diag.Code = "savings_not_applied"
)

// study is one workbook's fund: what was read, then what was computed.
type study struct {
	*analysis.Run
	othersErrors int // errors in the log that do not stop this calculation
	assumptions  [][2]i18n.Text

	curves       *curves.Set
	term         *curves.Term
	curve, basic curve.Curve // with and without volatility adjustment

	points     *input.Data
	pointNames []string
	holdings   holdings
	fund       savings.Fund
	policy     savings.Policy

	scenarios  savings.Scenarios
	generator  *savings.Generator // nil if they are imported
	imported   *scenarios.Set
	history    history
	parameters []parameter

	volatilities []float64
	lapseStress  *lapseStress
	yields       []float64

	model         *savings.Model
	base, central *savings.Valuation
	low, high     float64 // the bootstrap interval of the best estimate
	validation    *savings.Validation
	life          savings.LifeOutcomes
	capitals      []*capital // under the rules that apply, then under those of 2027 beside them
	margin        margin
	gap           savings.Gap
	byVolatility  []*savings.Valuation
}

func run(r *analysis.Run) error {
	s := &study{Run: r, othersErrors: r.Log.Errors()}
	s.read()
	if s.faulty() {
		return nil
	}
	if s.prepare(); s.faulty() {
		return nil
	}
	if err := s.compute(); err != nil || s.faulty() {
		return err
	}
	s.valuationSheet()
	s.capitalSheet()
	s.projectionSheet()
	s.sensitivitySheet()
	s.economySheet()
	s.detailSheets()
	if s.generator != nil && writeScenarios.Get(s.In) {
		s.writeGenerated()
	}
	s.handOn()
	s.doubtHorizon()
	s.doubtIdleSettings()
	return nil
}

// faulty reports a fault in what was read. Each flow of the fund depends on all
// the others, so no figure can be given with a line left out.
func (s *study) faulty() bool { return s.Log.Errors() > s.othersErrors || s.In.Tainted() }

// assume puts an assumption on the Audit sheet and under the valuation.
func (s *study) assume(name, value i18n.Text) {
	s.In.Assume(name, value)
	for _, a := range s.assumptions {
		if a[0] == name {
			return
		}
	}
	s.assumptions = append(s.assumptions, [2]i18n.Text{name, value})
}

func (s *study) read() {
	s.points, s.curves = s.In.Table(pointsTable), curves.Load(s.Run)
	if s.term = s.curves.Require(s.points.Ref()); s.term != nil {
		s.curve, s.basic = savings.Yearly(s.term.Adjusted), savings.Yearly(s.term.Basic)
	}
	s.readPolicy()
	s.readAssets()
	s.readAllocation()
	s.readLiabilities()
	s.readScenarios()
	s.lapseStress = s.readLapseStress()
	s.yields, _ = s.exactly(6, governmentYields)
	if s.generator != nil {
		const most = 12
		if s.volatilities = volatilityGrid.Get(s.In); len(s.volatilities) > most {
			s.Log.Error(input.CodeBadValue, volatilityGrid.Ref(s.In), i18n.F("%s takes %d values at most. Remove some.",
				"%s accepte %d valeurs au plus. Retirez-en.", volatilityGrid.Decl().Name(), most))
		}
	} else if s.imported != nil && s.In.Has(historyTable) {
		s.Log.Warn(codeNotApplied, s.imported.Data.Ref(), i18n.F("%s is not used, because the scenarios come from %s.",
			"%s n'est pas utilisé, car les scénarios viennent de %s.", historyTable.Title(""), scenarioFormat.Table.Title("")))
	}
}

// maxSteps bounds scenarios × years × lots and model points. With the reruns it
// is some minutes of one core.
const maxSteps = 2e9

// prepare builds the model.
func (s *study) prepare() {
	var faults []*savings.AssetError
	if s.model, faults = savings.NewModel(&s.fund, s.policy, s.curve); faults != nil {
		for _, f := range faults {
			s.refuseBond(f)
		}
		return
	}
	s.doubtLines()
	s.doubtCapital()
	if most := int(maxSteps / float64(s.policy.Horizon*s.model.Size())); s.scenarios.Len() > most {
		s.Log.Error(codeTooLarge, s.points.Ref(), i18n.F(
			"%d scenarios are too many for %d model points over %d years. Use %d at most, or group the contracts into fewer model points.",
			"%d scénarios sont trop nombreux pour %d model points sur %d ans. Utilisez-en %d au plus, ou regroupez davantage les contrats.",
			s.scenarios.Len(), len(s.fund.Points), s.policy.Horizon, most))
	}
	if last := int(s.term.Basic.Last()); last < s.policy.Horizon+s.model.Reach() {
		s.assume(i18n.F("Curve of the savings fund beyond %d years", "Courbe du fonds en euros au-delà de %d ans", max(1, last)),
			i18n.T("the last one-year forward rate goes on", "le dernier taux à terme à un an se prolonge"))
	}
	if s.model.Pooled {
		s.assume(i18n.T("Classes of more than 500 lines", "Classes de plus de 500 lignes"),
			i18n.T("bonds are pooled by year of maturity, and other lines with their neighbours", "les obligations sont regroupées par année d'échéance, les autres lignes avec leurs voisines"))
	}
}

// compute values the fund and runs every test, shock and sensitivity.
func (s *study) compute() error {
	ctx, base := s.Context, savings.Run{Model: s.model, Scenarios: s.scenarios}
	runs := []savings.Run{base, {Model: s.model, Scenarios: savings.Central(s.curve)}}
	if l := s.lapseStress; l != nil {
		runs = append(runs, savings.Run{Model: s.model.Under(savings.LifeStress{Structural: l.Factor(l.level) - 1}, nil), Scenarios: s.scenarios})
	}
	values, err := savings.Value(ctx, runs...)
	if err != nil {
		return err
	}
	if s.base, s.central = values[0], values[1]; s.lapseStress != nil {
		s.lapseStress.value = values[2]
	}
	if !s.base.Finite() || !s.central.Finite() || s.base.Imbalance > s.base.Assets {
		s.overflow()
		return nil
	}
	if s.validation, err = savings.Validate(ctx, s.scenarios, s.curve, s.policy.Horizon); err != nil {
		return err
	}
	if s.low, s.high, err = savings.Bootstrap(ctx, s.base.Estimates, s.Seed().For("savings bootstrap")); err != nil {
		return err
	}
	if err = s.shock(base); err != nil || s.faulty() {
		return err
	}
	s.settleMargin()
	if s.gap, err = savings.DurationGap(ctx, base, s.margin.Margin, s.basic); err != nil || s.generator == nil {
		return err
	}
	s.byVolatility, err = savings.ByEquityVolatility(ctx, s.model, s.generator, s.volatilities)
	return err
}

func (s *study) overflow() {
	at := cell.Ref{}
	if s.imported != nil {
		at = s.imported.Data.Ref()
	}
	s.Log.Error(codeOverflow, at, i18n.T(
		"In some scenarios the fund's amounts grow beyond any meaning. Check the scenarios and the curve, lower the volatilities, or shorten the horizon.",
		"Dans certains scénarios, les montants du fonds deviennent démesurés. Vérifiez les scénarios et la courbe, baissez les volatilités ou réduisez l'horizon."))
}
