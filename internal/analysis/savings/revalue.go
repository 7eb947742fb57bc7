package savings

import (
	"context"
	"errors"
	"math"
	"slices"

	"xlproc/internal/analysis/ledger"
	"xlproc/internal/calc/market"
	"xlproc/internal/calc/savings"
	"xlproc/internal/calc/scr"
)

var errOverflow = errors.New("the projection overflows")

// revaluer values the fund again after a move of the markets, with its market and lapse shocks.
type revaluer struct {
	*study
	markets market.Setup
	today   map[int]ledger.Shift // the levels before any move, by number of scenarios
}

func (s *study) revaluer() *revaluer {
	rules := s.curves.Rules()
	markets := s.setup(rules)
	markets.Adjusted = s.curves.ForProvisions(rules, s.curves.Home)
	return &revaluer{s, markets, map[int]ledger.Shift{}}
}

// after takes both levels on the same draws, so that most of their sampling error cancels.
func (r *revaluer) after(ctx context.Context, m market.Move, rules *scr.Rules, scenarios int) (ledger.Shift, error) {
	setup := r.markets
	setup.Rules = rules
	moved := m.Apply(r.holdings.positions, setup)
	if m.Rates == 0 && rules.Equity.Adjustment == r.markets.Rules.Equity.Adjustment && slices.Equal(moved.Positions, r.holdings.positions) {
		return ledger.Shift{}, nil
	}
	today, known := r.today[scenarios]
	if !known {
		var err error
		if today, err = r.levels(ctx, market.Moved{Positions: r.holdings.positions, Setup: r.markets}, 0, scenarios); err != nil {
			return ledger.Shift{}, err
		}
		r.today[scenarios] = today
	}
	then, err := r.levels(ctx, moved, m.Rates, scenarios)
	return then.Plus(today, -1), err
}

// levels returns the fund's figures themselves, on moved positions and a shifted curve.
func (r *revaluer) levels(ctx context.Context, moved market.Moved, shift float64, scenarios int) (l ledger.Shift, err error) {
	changes := make([]float64, len(r.fund.Assets))
	for i, owner := range r.holdings.owners {
		changes[owner] += moved.Positions[i].Value - r.holdings.positions[i].Value
	}
	shifted, err := r.model.Moved(func(float64) float64 { return shift })
	if err != nil {
		return l, err
	}
	run := savings.Run{Model: r.model.Repriced(shifted, changes), Scenarios: savings.Rebase(savings.First(r.scenarios, scenarios), r.model.Curve, shifted)}
	values, err := savings.Value(ctx, run)
	if err != nil {
		return l, err
	}
	base, rates := values[0], moved.Setup.Adjusted[r.curves.Home]
	shocks := savings.MarketShocks{Losses: r.lossesByLine(market.Compute(moved.Positions, moved.Setup))}
	if shocks.Up, err = run.Model.Moved(func(t float64) float64 { return rates.Up(t) - rates.Base(t) }); err != nil {
		return l, err
	}
	if shocks.Down, err = run.Model.Moved(func(t float64) float64 { return rates.Down(t) - rates.Base(t) }); err != nil {
		return l, err
	}
	outcome, err := savings.ShockMarket(ctx, run, base, shocks)
	if err != nil {
		return l, err
	}
	l = ledger.Shift{BestEstimate: base.BestEstimate, Discretionary: base.Discretionary(), Reactions: outcome.Reactions}
	if l.Lapse, err = savings.ShockLapses(ctx, run, base, scr.StandardLifeShocks()); err != nil {
		return l, err
	}
	all := l.Lapse.Net + l.Reactions.RatesUp.Net + l.Reactions.RatesDown.Net
	for _, reaction := range l.Reactions.ByRisk {
		all += reaction.Net
	}
	if !base.Finite() || base.Imbalance > r.base.Assets || math.IsNaN(all) || math.IsInf(all, 0) {
		return l, errOverflow
	}
	return l, nil
}
