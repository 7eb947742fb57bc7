package capital

import (
	"slices"

	"xlproc/internal/analysis/ledger"
	"xlproc/internal/calc/scr"
	"xlproc/internal/i18n"
)

// total adds figures; it is known if any of them is.
func total(figures ...figure) (sum figure) {
	for _, f := range figures {
		sum.value, sum.partial = sum.value+f.value, sum.partial || f.partial
		if f.known() {
			sum.state = computed
		}
	}
	return sum
}

func (b *Book) assets() figure { return total(b.entries[investments : otherAssets+1]...) }

// estimates returns the lines of best estimate that count in the balance sheet.
func (b *Book) estimates() (lines []figure, labels []caption) {
	if b.liabilities.known() {
		lines, labels = append(lines, b.liabilities), append(labels, caption{"liabilities", i18n.T("Best estimate of the cash flows", "Meilleure estimation des flux")})
	}
	for e := nonLifeEstimate; e <= unitLinkedEstimate; e++ {
		if f := b.entries[e]; b.counted[e] && (f.known() || f.partial) {
			lines, labels = append(lines, f), append(labels, caption{entries[e].Key, entries[e].Label})
		}
	}
	return lines, labels
}

// bestEstimate is partial when a calculation of provisions failed and nothing entered stands for it.
func (b *Book) bestEstimate() figure {
	lines, _ := b.estimates()
	sum := total(lines...)
	for _, a := range b.failed {
		open := slices.ContainsFunc(restingOn(a), func(d dependent) bool { return b.entries[d.estimate].state != entered })
		if open && (!b.liabilities.known() || !liabilitiesCoverAll.Get(b.run.In)) {
			sum.partial = true
		}
	}
	return sum
}

// hasBalanceSheet reports that both sides are there. Unit-linked provisions that
// merely mirror the assets do not make a side.
func (b *Book) hasBalanceSheet() bool {
	e := &b.entries
	return e[investments].known() && (b.liabilities.known() || e[unitLinkedEstimate].state == entered || total(e[nonLifeEstimate:unitLinkedEstimate]...).known())
}

// computeMargin takes the entered risk margin, else that of the user's run-off,
// else the margins that came with provisions plus one for the other provisions,
// whose SCR runs off like their best estimate.
func (s *Statement) computeMargin() {
	if s.margin = s.entries[riskMargin]; s.margin.known() || s.margin.partial {
		return
	}
	if s.runOff != nil {
		s.costOfCapital(s.runOff, i18n.T("cost of capital on Risk_margin_runoff", "coût du capital sur Écoulement_marge_de_risque"))
		return
	}
	var own figure
	var flows, lifeFlows []ledger.Flow
	var rest unmargined
	others := s.liabilities.known()
	if s.holdings.HasLiabilities {
		flows = slices.Clone(s.holdings.Flows)
	}
	for _, p := range s.provisions {
		if !s.counted[p.entry] {
			continue
		}
		if rest.count(p); p.RiskMargin != nil {
			own.add(s.marginOf(p), 0, p.Source, p.Incomplete)
			continue
		}
		if others = true; p.entry == nonLifeEstimate {
			flows = append(flows, p.Flows...)
		} else {
			lifeFlows = append(lifeFlows, p.Flows...)
		}
	}
	for e := nonLifeEstimate; e < unitLinkedEstimate; e++ {
		others = others || s.entries[e].state == entered && !slices.ContainsFunc(s.provisions, func(p provision) bool { return p.entry == e })
	}
	if others {
		s.proportionalMargin(flows, lifeFlows, rest)
	}
	if own.known() {
		projected := s.margin
		s.margin = total(own, projected)
		s.margin.source, s.margin.partial = i18n.Join(" + ", own.source, projected.source), s.margin.partial || others && !projected.known()
	}
}

// marginOf returns the margin that came with a provision, under this rule set if it has one for it.
func (s *Statement) marginOf(p provision) float64 {
	if s.Rules.Version != s.curves.Version() && p.NextRiskMargin != nil {
		return *p.NextRiskMargin
	}
	return *p.RiskMargin
}

// proportionalMargin projects the reference undertaking's SCR like the best
// estimate. Where each has its own flows, life and non-life go to two separate
// undertakings (Art. 38), so that short claims do not run off like annuities.
func (s *Statement) proportionalMargin(flows, lifeFlows []ledger.Flow, rest unmargined) {
	underwriting := []item{lifeRisk, healthRisk, nonLifeRisk}
	term := s.curves.TermUnder(s.curves.Home, s.Rules)
	if term == nil || !slices.ContainsFunc(underwriting, func(it item) bool { return s.lines[it].known() }) {
		return
	}
	var runOff []float64
	project := func(pattern []float64, today float64) {
		runOff = append(runOff, make([]float64, max(len(pattern)-len(runOff), 0))...)
		for t, left := range pattern {
			runOff[t] += left * today
		}
	}
	nonLife, life := runOffPattern(flows, term.Basic.Discount), runOffPattern(lifeFlows, term.Basic.Discount)
	if nonLife != nil && life != nil && !s.holdings.HasLiabilities {
		project(nonLife, s.referenceSCR(rest, false, true))
		project(life, s.referenceSCR(rest, true, false))
	} else {
		project(runOffPattern(slices.Concat(flows, lifeFlows), term.Basic.Discount), s.referenceSCR(rest, true, true))
	}
	if len(runOff) == 0 {
		return
	}
	s.costOfCapital(runOff, i18n.T("cost of capital on an SCR that runs off like the best estimate", "coût du capital sur un SCR qui s'écoule comme la meilleure estimation"))
	s.margin.partial = slices.ContainsFunc(append(underwriting, defaultRisk, operationalRisk), s.lacks)
}

// referenceSCR is today's SCR of an undertaking that takes over one business or
// both: no market risk, no default risk on investments, no absorption by deferred
// taxes. Health and default risk go with non-life.
func (s *Statement) referenceSCR(rest unmargined, life, nonLife bool) float64 {
	var gross, net scr.Modules
	var lifeShare, nonLifeShare, linkedExpenses float64
	if life {
		lifeShare, linkedExpenses = rest.life.share(), s.activity.UnitLinkedExpenses
		gross[scr.LifeModule], net[scr.LifeModule] = rest.lifeCharge(s)
	}
	if nonLife {
		nonLifeShare = rest.nonLife.share()
		for _, m := range []scr.Module{scr.HealthModule, scr.NonLifeModule} {
			gross[m], net[m] = nonLifeShare*s.lines[modules[m]].value, nonLifeShare*s.lines[modules[m]].net
		}
		gross[scr.DefaultModule], net[scr.DefaultModule] = s.lines[defaultRisk].value, s.lines[defaultRisk].net
	}
	if nonLife && s.lines[defaultType1].state == computed && s.lines[defaultType2].state == computed {
		kept := slices.DeleteFunc(slices.Clone(s.exposures), func(e scr.Exposure) bool {
			return !slices.Contains([]scr.ExposureKind{scr.CedantDeposit, scr.Reinsurance, scr.PledgedReinsurance, scr.Receivable, scr.OverdueReceivable}, e.Kind)
		})
		x := s.Rules.Default.Charge(kept).Total
		gross[scr.DefaultModule], net[scr.DefaultModule] = x, x
	}
	bscr := s.Rules.BSCR(gross)
	operational := min(s.operationalPart(lifeShare, nonLifeShare), s.Rules.Operational.Cap*bscr+s.Rules.Operational.UnitLinkedExpenses*linkedExpenses)
	return scr.Total(bscr, operational, scr.ProvisionsAdjustment(bscr, s.Rules.BSCR(net), s.absorbable(bscr)))
}

func (s *Statement) costOfCapital(runOff []float64, source i18n.Text) {
	term := s.curves.TermUnder(s.curves.Home, s.Rules)
	if term == nil {
		return
	}
	s.used |= scr.Set(scr.RiskMarginTable)
	s.marginSCR = runOff
	s.margin = figure{value: s.Rules.RiskMargin.Margin(runOff, term.Basic.Discount), state: computed, source: source}
}

// unprovided returns a module that has a charge though the balance sheet holds no provision for its business.
func (s *Statement) unprovided() (item, bool) {
	e := &s.entries
	life, nonLife := total(e[withProfitsEstimate:unitLinkedEstimate+1]...).known(), e[nonLifeEstimate].known()
	switch {
	case s.liabilities.known():
	case s.lines[lifeRisk].value > 0 && !life:
		return lifeRisk, true
	case s.lines[nonLifeRisk].value > 0 && !nonLife:
		return nonLifeRisk, true
	}
	return 0, false
}

// debts returns all the liabilities. They are partial without a risk margin.
func (s *Statement) debts() figure {
	sum := total(s.bestEstimate(), s.margin, total(s.entries[taxLiabilities:otherLiabilities+1]...))
	sum.value += s.revaluation
	_, lacking := s.unprovided()
	sum.partial = sum.partial || lacking || !s.margin.known()
	return sum
}

// sheetFunds returns basic own funds as the balance sheet gives them.
func (s *Statement) sheetFunds() figure {
	e, assets, debts := &s.entries, s.assets(), s.debts()
	source := i18n.T("assets less liabilities of the economic balance sheet", "actif moins passif du bilan économique")
	if e[subordinated].value != 0 || e[dividends].value != 0 {
		source = i18n.T("assets less liabilities, plus subordinated debt, less foreseeable dividends", "actif moins passif, plus passifs subordonnés, moins dividendes prévisibles")
	}
	return figure{
		value: assets.value - debts.value + e[subordinated].value - e[dividends].value, state: computed,
		partial: assets.partial || debts.partial || e[dividends].partial,
		source:  source,
	}
}

func (s *Statement) computeOwnFunds() {
	e := &s.entries
	s.basic = scr.Tiers{Restricted: e[tier1Restricted].value, Tier2: e[tier2].value, Tier3: e[tier3].value}
	if !e[tier1Restricted].known() && !e[tier2].known() {
		s.basic.Tier2 = e[subordinated].value
	}
	if !e[tier3].known() {
		s.basic.Tier3 = max(e[taxAssets].value-e[taxLiabilities].value, 0)
	}
	switch {
	case e[ownFunds].known():
		s.funds = e[ownFunds]
	case e[tier1Unrestricted].known():
		s.funds = e[tier1Unrestricted]
		s.funds.value += s.basic.Sum()
	case s.hasBalanceSheet():
		s.funds = s.sheetFunds()
	default:
		return
	}
	s.used |= scr.Set(scr.TierTable)
	s.funds.partial = s.funds.partial || total(e[ownFunds:ancillaryTier3+1]...).partial
	s.basic.Unrestricted = s.funds.value - s.basic.Sum()
}

// available returns basic and ancillary own funds.
func (s *Statement) available() scr.Tiers {
	t := s.basic
	t.Tier2, t.Tier3 = t.Tier2+s.entries[ancillaryTier2].value, t.Tier3+s.entries[ancillaryTier3].value
	return t
}

// minimum is the MCR and what it rests on.
type minimum struct {
	scr.MCR
	figure
	segments      [scr.NumSegments]scr.MCRVolume
	volumes       scr.LifeVolumes
	nonLife, life float64
	floored       bool // the absolute floor is known
}

func (s *Statement) computeMCR() {
	e, m := &s.entries, &s.mcr
	life := total(e[netGuaranteed], e[netUnitLinked], e[netOtherLife])
	nonLife := false
	for i := range s.segments {
		if g := &s.segments[i]; g.present() {
			m.segments[i] = scr.MCRVolume{Provisions: g.claims.value + g.premiums.value, Premiums: g.written}
			nonLife, m.partial = true, m.partial || g.partial()
		}
	}
	// Unit-linked provisions that only mirror the assets are no sign that the life business is described.
	described := e[netGuaranteed].known() || e[netOtherLife].known() || e[netUnitLinked].state == entered || e[unitLinkedEstimate].state == entered
	if !s.lines[totalSCR].known() || !described && !nonLife {
		return
	}
	s.used |= scr.Set(scr.MCRTable)
	if nonLife {
		s.used |= scr.Set(scr.MCRNonLifeTable)
	}
	m.volumes = scr.LifeVolumes{
		Guaranteed: e[netGuaranteed].value, Discretionary: e[discretionary].value, UnitLinked: e[netUnitLinked].value,
		Other: e[netOtherLife].value, CapitalAtRisk: e[capitalAtRisk].value,
	}
	m.nonLife, m.life = s.Rules.LinearMCR(&m.segments, m.volumes)
	floor := s.floor.value
	for _, u := range slices.Compact(slices.Sorted(slices.Values(s.undertakings))) {
		floor += s.Rules.MCR.AbsoluteFloor[u]
		s.used |= scr.Set(scr.MCRFloorTable)
	}
	m.MCR = s.Rules.MCR.Requirement(m.nonLife+m.life, s.lines[totalSCR].value, floor)
	m.value, m.state, m.floored = m.Total, computed, s.floor.known() || len(s.undertakings) > 0
	undescribed := s.lines[lifeRisk].value > 0 && !described || !nonLife && (s.lines[nonLifeRisk].value > 0 || e[nonLifeEstimate].value > 0)
	m.partial = m.partial || life.partial || s.unassigned || len(s.failed) > 0 || s.lines[totalSCR].partial || undescribed || !m.floored
	switch {
	case !m.floored:
		m.source = i18n.T("before its absolute floor: set mcr_absolute_floor or undertaking_type", "avant son plancher absolu : renseignez plancher_absolu_mcr ou type_d_organisme")
	case undescribed:
		m.source = i18n.T("the volumes of the life or of the non-life business are missing", "il manque les volumes de l'activité vie ou non-vie")
	case m.Total > m.Combined:
		m.source = i18n.T("its absolute floor", "son plancher absolu")
	case m.Linear > m.Cap:
		m.source = i18n.F("its cap, %s of the SCR", "son plafond, %s du SCR", i18n.Percent(s.Rules.MCR.Cap))
	case m.Linear < m.Floor:
		m.source = i18n.F("its floor, %s of the SCR", "son plancher, %s du SCR", i18n.Percent(s.Rules.MCR.Floor))
	default:
		m.source = i18n.T("the linear formula", "la formule linéaire")
	}
}

// coverage returns the own funds that are eligible for a requirement, and their ratio to it.
func (s *Statement) coverage(eligible scr.Tiers, required figure) (funds, ratio figure) {
	if !s.funds.known() || !required.known() {
		return funds, ratio
	}
	funds = figure{value: eligible.Sum(), state: computed, partial: s.funds.partial, source: i18n.T("after the limits on the tiers", "après les limites par niveau")}
	if required.value > 0 {
		ratio = figure{value: funds.value / required.value, state: computed, partial: funds.partial || required.partial}
	}
	return funds, ratio
}

func (s *Statement) forSCR() scr.Tiers {
	return s.Rules.Tiers.ForSCR(s.available(), s.lines[totalSCR].value)
}
func (s *Statement) forMCR() scr.Tiers { return s.Rules.Tiers.ForMCR(s.basic, s.mcr.value) }
