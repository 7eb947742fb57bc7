package asymmetry

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/interp"
	"gonum.org/v1/gonum/stat/distuv"

	"xlproc/internal/calc/estimate"
	"xlproc/internal/calc/parallel"
	"xlproc/internal/calc/rng"
)

// The reasons for which factors cannot be made to move.
var (
	ErrNoFactor = errors.New("a hidden factor does not vary")
	ErrFewPairs = errors.New("too few consecutive years")
)

// MinPairs is the fewest pairs of consecutive years from which Psi is fitted.
const MinPairs = 200

// Moving is a Hazard whose factors change from year to year. Each is mapped to a
// standard normal by its distribution function, and the pair u, for μ then α, follows
//
//	u(t) = Psi u(t-1) + noise of covariance I - Psi Psi'
type Moving struct {
	Hazard
	Psi [2][2]float64
	// Matched reports whether Psi gives the observed covariances. If not, it is
	// the nearest that keeps the noise's covariance positive.
	Matched bool

	mu, alpha *quantiles
}

// quantiles maps a normal score to the quantile of a gamma law. Inverting the law
// is slow, so its logarithm is interpolated by a monotone cubic, whose slope is
// continuous as the fit needs. Scores beyond scoreLimit count as that limit.
type quantiles struct{ logarithm interp.FritschButland }

const scoreLimit, scorePoints = 7.0, 281

func newQuantiles(shape, rate float64) *quantiles {
	scores, logs := floats.Span(make([]float64, scorePoints), -scoreLimit, scoreLimit), make([]float64, scorePoints)
	for i, u := range scores {
		logs[i] = math.Log(max(1e-100, distuv.Gamma{Alpha: shape, Beta: rate}.Quantile(distuv.UnitNormal.CDF(u))))
	}
	q := &quantiles{}
	_ = q.logarithm.Fit(scores, logs) // it returns no error
	return q
}

func (q *quantiles) at(u float64) float64 { return math.Exp(q.logarithm.Predict(u)) }

// NewMoving returns the model for a Psi whose singular values are below 1.
func NewMoving(h Hazard, psi [2][2]float64) *Moving {
	return &Moving{Hazard: h, Psi: psi, mu: newQuantiles(h.A, h.A), alpha: newQuantiles(h.C+1, h.C)}
}

// Hidden returns μ and α for a pair of normal scores.
func (m *Moving) Hidden(u [2]float64) (mu, alpha float64) { return m.mu.at(u[0]), m.alpha.at(u[1]) }

// Next returns the scores a year after u, given two independent normal draws.
func (m *Moving) Next(u, z [2]float64) [2]float64 {
	p := m.Psi
	first := math.Sqrt(1 - p[0][0]*p[0][0] - p[0][1]*p[0][1])
	cross := -(p[0][0]*p[1][0] + p[0][1]*p[1][1]) / first
	second := math.Sqrt(max(0, 1-p[1][0]*p[1][0]-p[1][1]*p[1][1]-cross*cross))
	return [2]float64{p[0][0]*u[0] + p[0][1]*u[1] + first*z[0], p[1][0]*u[0] + p[1][1]*u[1] + cross*z[0] + second*z[1]}
}

// covariances returns those of (μ, μ/α), a year's expected claims and cost per
// unit of premium, with the same a year before, by Gauss-Hermite quadrature.
func (m *Moving) covariances(nodes [][2]float64, weights []float64) (c [2][2]float64) {
	for i, u := range nodes {
		var now [2]float64
		for j, z := range nodes {
			mu, alpha := m.Hidden(m.Next(u, z))
			now[0], now[1] = now[0]+weights[j]*(mu-1), now[1]+weights[j]*(mu/alpha-1)
		}
		mu, alpha := m.Hidden(u)
		for a := range 2 {
			c[a][0] += weights[i] * now[a] * (mu - 1)
			c[a][1] += weights[i] * now[a] * (mu/alpha - 1)
		}
	}
	return c
}

// observed estimates those covariances from the consecutive years of histories,
// oldest first, net of what the rating variables explain.
func (h Hazard) observed(histories [][]Year) (c [2][2]float64, pairs int) {
	var base float64
	gaps := func(y Year) [2]float64 { return [2]float64{y.Claims - y.Lambda, y.Cost/(h.Nu*y.Scale) - y.Lambda} }
	for _, years := range histories {
		for t := 1; t < len(years); t++ {
			if years[t].Lag != years[t-1].Lag-1 {
				continue
			}
			pairs, base = pairs+1, base+years[t].Lambda*years[t-1].Lambda
			now, before := gaps(years[t]), gaps(years[t-1])
			for k := range 4 {
				c[k/2][k%2] += now[k/2] * before[k%2]
			}
		}
	}
	for k := range 4 {
		c[k/2][k%2] /= base
	}
	return c, pairs
}

// FitMoving chooses Psi so that the model's four covariances of claims and cost
// with those of the year before match the observed ones.
func FitMoving(ctx context.Context, h Hazard, histories [][]Year) (*Moving, error) {
	if h.A >= Unbounded || h.C >= Unbounded {
		return nil, ErrNoFactor
	}
	target, pairs := h.observed(histories)
	if pairs < MinPairs {
		return nil, ErrFewPairs
	}
	const order = 8
	x, w := make([]float64, order), make([]float64, order)
	quad.Hermite{}.FixedLocations(x, w, math.Inf(-1), math.Inf(1))
	var nodes [][2]float64
	var weights []float64
	for k := range order * order {
		nodes = append(nodes, [2]float64{math.Sqrt2 * x[k/order], math.Sqrt2 * x[k%order]})
		weights = append(weights, w[k/order]*w[k%order]/math.Pi)
	}
	m, size := NewMoving(h, [2][2]float64{}), 1/h.A+1/h.C
	gap := func(p []float64) (sum float64) {
		m.Psi = contraction(p)
		c := m.covariances(nodes, weights)
		for k := range 4 {
			miss := (c[k/2][k%2] - target[k/2][k%2]) / size
			sum += miss * miss
		}
		return sum
	}
	p, err := estimate.Objective{Func: gap}.Minimise(ctx, []float64{0.1, 0.8, 0.4, -0.1})
	if err != nil {
		return nil, err
	}
	m.Matched = gap(p) < 1e-8
	return m, nil
}

// contraction returns a rotation times a diagonal in (-1, 1) times a rotation:
// any matrix for which I - Psi Psi' is positive definite.
func contraction(p []float64) [2][2]float64 {
	s1, c1 := math.Sincos(p[0])
	s2, c2 := math.Sincos(p[3])
	a, b := 0.999*math.Sin(p[1]), 0.999*math.Sin(p[2])
	return [2][2]float64{{a*c1*c2 - b*s1*s2, -a*c1*s2 - b*s1*c2}, {a*s1*c2 + b*c1*s2, b*c1*c2 - a*s1*s2}}
}

// Paths is the number of simulated paths of the hidden factors.
const Paths = 8192

// Factors returns those of each policy in the year to be priced: means over
// simulated paths, each weighted by the likelihood of the policy's history. Thin
// counts the policies for which fewer than 30 paths effectively weigh.
func (m *Moving) Factors(ctx context.Context, histories [][]Year, seed rng.Seed) (factors []Factors, thin int, err error) {
	span := 0
	for _, years := range histories {
		for _, y := range years {
			span = max(span, y.Lag)
		}
	}
	type state struct{ mu, alpha, lnMu, lnAlpha [Paths]float64 }
	states, prior := make([]state, span+1), Factors{}
	for i := range Paths {
		random := seed.Stream(i)
		u := [2]float64{random.NormFloat64(), random.NormFloat64()}
		for lag := span; lag >= 0; lag-- {
			s := &states[lag]
			s.mu[i], s.alpha[i] = m.Hidden(u)
			s.lnMu[i], s.lnAlpha[i] = math.Log(s.mu[i]), math.Log(s.alpha[i])
			u = m.Next(u, [2]float64{random.NormFloat64(), random.NormFloat64()})
		}
	}
	mu, cost := states[0].mu[:], floats.DivTo(make([]float64, Paths), states[0].mu[:], states[0].alpha[:])
	// Dividing by the paths' own means takes out the error that all policies share.
	prior.Frequency, prior.Cost = floats.Sum(mu)/Paths, floats.Sum(cost)/floats.Sum(mu)
	factors = make([]Factors, len(histories))
	effective := make([]float64, len(histories))
	err = parallel.Chunks(ctx, len(histories), 64, func() func(lo, hi int) {
		w := make([]float64, Paths)
		return func(lo, hi int) {
			for p := lo; p < hi; p++ {
				clear(w)
				for _, y := range histories[p] {
					s := &states[y.Lag]
					if floats.AddScaled(w, -y.Lambda, s.mu[:]); y.Claims > 0 {
						floats.AddScaled(w, y.Claims, s.lnMu[:])
						floats.AddScaled(w, m.Nu*y.Claims, s.lnAlpha[:])
						floats.AddScaled(w, -y.Cost/y.Scale, s.alpha[:])
					}
				}
				top := floats.Max(w)
				for i := range w {
					w[i] = math.Exp(w[i] - top)
				}
				sum, frequency := floats.Sum(w), floats.Dot(w, mu)
				factors[p] = Factors{frequency / sum / prior.Frequency, floats.Dot(w, cost) / frequency / prior.Cost}
				effective[p] = sum * sum / floats.Dot(w, w)
			}
		}
	})
	return factors, floats.Count(func(n float64) bool { return n < 30 }, effective), err
}
