package funds

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Ratio is a quotient, which is not defined when its denominator is nil.
type Ratio struct {
	Value   float64
	Defined bool
}

// riskFloor is the yearly deviation under which only rounding is left.
const riskFloor = 1e-12

// RewardToRisk returns (return - risk-free rate)/risk: Sharpe's ratio when the
// risk is the volatility, and Sortino's when it counts losses only.
func RewardToRisk(annualReturn, riskFree, risk float64) Ratio {
	if !(risk > riskFloor) {
		return Ratio{}
	}
	return Ratio{(annualReturn - riskFree) / risk, true}
}

// Less returns the gap to another ratio.
func (r Ratio) Less(other Ratio) Ratio {
	if !r.Defined || !other.Defined {
		return Ratio{}
	}
	return Ratio{r.Value - other.Value, true}
}

// Basis is the convention under which prices are measured.
type Basis struct {
	Returns  Returns
	PerYear  float64
	RiskFree float64 // annual with simple returns, continuous with logarithmic ones
}

// Performance describes a history of prices, a year being the unit.
type Performance struct {
	Return, Volatility                float64
	SemiVolatility, DownsideDeviation float64
	Sharpe, Sortino, SortinoDownside  Ratio
	RangeRatio                        float64 // lowest/highest - 1, in whichever order they came
	Drawdown                          Drawdown
}

// Measure describes three or more prices. With n returns r and k periods a year:
//
//	return     = (p[n]/p[0])^(k/n) - 1, or k mean(r) for logarithmic returns
//	volatility = √k sd(r)
//	semi-volatility    = √k sd(min(r, 0))
//	downside deviation = √(k mean(min(r, 0)²))
func (b Basis) Measure(prices []float64) Performance {
	r := b.Returns.Of(prices)
	n, losses := float64(len(r)), make([]float64, len(r))
	for i, x := range r {
		losses[i] = min(x, 0)
	}
	p := Performance{
		Return:     b.Returns.Yearly(prices, n/b.PerYear),
		Volatility: b.deviation(r), SemiVolatility: b.deviation(losses),
		DownsideDeviation: math.Sqrt(b.PerYear * floats.Dot(losses, losses) / n),
		RangeRatio:        floats.Min(prices)/floats.Max(prices) - 1,
		Drawdown:          WorstDrawdown(prices),
	}
	p.Sharpe = RewardToRisk(p.Return, b.RiskFree, p.Volatility)
	p.Sortino = RewardToRisk(p.Return, b.RiskFree, p.SemiVolatility)
	p.SortinoDownside = RewardToRisk(p.Return, b.RiskFree, p.DownsideDeviation)
	return p
}

func (b Basis) deviation(r []float64) float64 {
	return math.Sqrt(b.PerYear * max(0, stat.Variance(r, nil)))
}

// RollingVolatility returns the volatility of every run of returns of the given
// length, oldest first.
func (b Basis) RollingVolatility(prices []float64, window int) []float64 {
	r := b.Returns.Of(prices)
	var volatilities []float64
	for i := window; i <= len(r); i++ {
		volatilities = append(volatilities, b.deviation(r[i-window:i]))
	}
	return volatilities
}

// Relative describes a fund against its benchmark.
type Relative struct {
	TrackingError          float64
	Beta, InformationRatio Ratio
}

// Against compares three or more prices with a benchmark's on the same dates:
//
//	tracking error = √k sd(f - b)    beta = cov(f, b)/var(b)
//	information ratio = k mean(f - b) / tracking error
func (b Basis) Against(prices, benchmark []float64) Relative {
	f, m := b.Returns.Of(prices), b.Returns.Of(benchmark)
	active := floats.SubTo(make([]float64, len(f)), f, m)
	r := Relative{TrackingError: b.deviation(active)}
	r.InformationRatio = RewardToRisk(b.PerYear*stat.Mean(active, nil), 0, r.TrackingError)
	if b.deviation(m) > riskFloor {
		r.Beta = Ratio{stat.Covariance(f, m, nil) / stat.Variance(m, nil), true}
	}
	return r
}

// Drawdown is the worst fall from an earlier high. Its positions are -1 where
// the price never fell, or has not recovered.
type Drawdown struct {
	Depth                  float64 // 0 or negative
	Peak, Trough, Recovery int
}

// WorstDrawdown returns min over i of p[i]/max(p[0..i]) - 1, at its first
// occurrence, with the last high before it and the first return to that high.
func WorstDrawdown(prices []float64) Drawdown {
	d, high := Drawdown{0, -1, -1, -1}, 0
	for i, p := range prices {
		if p >= prices[high] {
			high = i
			if d.Trough >= 0 && d.Recovery < 0 {
				d.Recovery = i
			}
		} else if depth := p/prices[high] - 1; depth < d.Depth {
			d = Drawdown{depth, high, i, -1}
		}
	}
	return d
}

// ImpliedVolatility returns the volatility under which a normal yearly return
// of mean drift falls below a (negative) shock with probability 1 - confidence.
func ImpliedVolatility(shock, drift, confidence float64) float64 {
	return (shock - drift) / distuv.UnitNormal.Quantile(1-confidence)
}

// Less returns the gap to another performance, measure by measure.
func (p Performance) Less(q Performance) Performance {
	return Performance{
		Return: p.Return - q.Return, Volatility: p.Volatility - q.Volatility,
		SemiVolatility: p.SemiVolatility - q.SemiVolatility, DownsideDeviation: p.DownsideDeviation - q.DownsideDeviation,
		Sharpe: p.Sharpe.Less(q.Sharpe), Sortino: p.Sortino.Less(q.Sortino), SortinoDownside: p.SortinoDownside.Less(q.SortinoDownside),
		RangeRatio: p.RangeRatio - q.RangeRatio, Drawdown: Drawdown{p.Drawdown.Depth - q.Drawdown.Depth, -1, -1, -1},
	}
}
