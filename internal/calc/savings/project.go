package savings

import (
	"math"

	"xlproc/internal/calc/accounts"
)

// nobody is the savings below which no one is left to be credited.
const nobody = 1e-12

// account is the state of a model point.
type account struct {
	reserve    float64
	guaranteed float64 // the reserve if no profit had been shared
	served     float64
	staying    float64 // the part of the opening reserve that stays this year
	value      float64 // of its flows so far
}

// Projector takes a model through one scenario after another, in storage of its
// own: it allocates nothing once made. It is not safe for concurrent use.
type Projector struct {
	model *Model
	path  *Path
	out   Outcome

	storage   portfolio // with room for every purchase
	annuities []float64 // the sums of this year's zero-coupon prices

	assets   portfolio
	held     accounts.Holding // all the assets, at the last closing
	accounts []account        // as model.points
	reserves float64
	ppb      [Vintages]float64
	rates    [RatesMemory]float64

	pre, capReserve, carry, capital float64
	expenseLevel                    float64
	earned                          float64 // the assets' deflated return
}

// NewProjector returns a projector and the path that it reads.
func (m *Model) NewProjector() (*Projector, *Path) {
	horizon := m.Policy.Horizon
	p := &Projector{
		model: m, path: NewPath(horizon, m.reach), out: m.newOutcome(),
		annuities: make([]float64, m.reach+1), accounts: make([]account, len(m.points)),
	}
	for c := range p.storage.bonds {
		p.storage.bonds[c] = make([]bondLot, 0, len(m.opening.bonds[c])+horizon*len(m.Policy.Reinvestment))
		p.storage.shares[c] = make([]accounts.Holding, 0, len(m.opening.shares[c])+horizon)
	}
	return p, p.path
}

// Run projects the scenario that the path holds. The outcome lasts until the next run.
func (p *Projector) Run() *Outcome {
	opening := p.start()
	for t := 1; t <= p.model.Policy.Horizon; t++ {
		p.step(t)
	}
	p.windUp()
	o := &p.out
	o.Leak = opening - o.BestEstimate - o.Shareholders - o.Tax
	o.Unexplained = math.Abs(o.Leak + p.earned)
	return o
}

// start sets the opening state, and returns the market value of the assets.
func (p *Projector) start() float64 {
	m, f := p.model, p.model.Fund
	p.out = Outcome{Years: p.out.Years, ByPoint: p.out.ByPoint}
	clear(p.out.Years)
	for c := range p.assets.bonds {
		p.assets.bonds[c] = append(p.storage.bonds[c], m.opening.bonds[c]...)
		p.assets.shares[c] = append(p.storage.shares[c], m.opening.shares[c]...)
	}
	p.assets.cash = m.opening.cash
	p.ppb, p.rates, p.pre, p.capReserve = f.PPB, f.RateHistory, f.PRE, f.CapReserve
	p.carry, p.earned, p.reserves, p.expenseLevel = 0, 0, 0, 1+m.life.Expenses

	// A mass lapse is paid from cash, and the shareholders bear its expense.
	var gone float64
	for i := range m.points {
		point := &m.points[i]
		var leaving float64
		if point.stressed {
			leaving = point.Reserve * m.life.MassLapse
		}
		left := point.Reserve - leaving
		p.accounts[i] = account{reserve: left, guaranteed: left, served: point.LastServed, value: leaving * (1 + m.Policy.ClaimsExpense)}
		p.reserves += left
		gone += leaving
	}
	p.assets.cash -= gone
	p.out.Shareholders = -gone * m.Policy.ClaimsExpense
	p.out.BestEstimate = gone - p.out.Shareholders
	p.out.Guaranteed = p.out.BestEstimate
	p.held = p.assets.total()
	p.capital = p.held.Book - p.provisions()
	return p.held.Market + gone
}

func (p *Projector) provisions() float64 { return p.reserves + sum(p.ppb[:]) + p.pre + p.capReserve }

// policyholdersPart returns the share of the assets that backs what they own.
func (p *Projector) policyholdersPart() float64 {
	if p.held.Book <= 0 {
		return 1
	}
	return min(1, (p.reserves+sum(p.ppb[:]))/p.held.Book)
}

// step projects year t.
func (p *Projector) step(t int) {
	policy, y, deflator := &p.model.Policy, &p.out.Years[t-1], p.path.Deflator[t]
	p.expenseLevel *= 1 + p.model.life.ExpenseInflation
	e := Earnings{Part: p.policyholdersPart(), Loadings: policy.Loading * p.reserves, Carry: p.carry}
	fee := p.expenseLevel * policy.InvestmentExpense * positive(p.held.Market)

	income := p.age(t, y)
	held := p.assets.holdings()
	p.earned += deflator*together(held[:]).Market - p.path.Deflator[t-1]*p.held.Market

	e.Expenses = p.exit(t, fee, y)
	y[Expenses], e.Interest = e.Expenses+fee, y[Interest]
	p.assets.cash -= y[Deaths] + y[Lapses] + y[Expenses]
	held[Cash] = accounts.Holding{Book: p.assets.cash, Market: p.assets.cash}

	p.rebalance(t, &held, y)
	held = p.assets.holdings()
	var uncovered float64
	p.capReserve, uncovered = accounts.CapitalisationReserve(p.capReserve, y[BondGains])
	shares := together(held[Equity:Cash])
	pre := policy.PRERule.Next(p.pre, shares.Book, shares.Market)
	e.PRECharge, p.pre = pre-p.pre, pre

	e.Financial = income + y[OtherGains] + uncovered - fee
	y[FinancialIncome] = e.Financial
	y[ProfitShare], p.carry = policy.Sharing.Share(e)
	y[TenYearRate] = p.path.Rate(t, targetMaturity)
	copy(p.rates[:], p.rates[1:])
	p.rates[RatesMemory-1] = y[TenYearRate]
	y[Credited] = p.release(y)
	p.credit(deflator, y)

	y[Running], y[PRECharge] = e.Expenses, e.PRECharge
	y[Result] = e.Result(y[ProfitShare])
	y[Tax] = policy.Tax * positive(y[Result])
	p.assets.cash -= y[SocialLevy] + y[Result]
	held[Cash] = accounts.Holding{Book: p.assets.cash, Market: p.assets.cash}
	p.held = together(held[:])
	p.close(deflator, y)
}

// exit takes out the year's deaths and lapses, which earn the guaranteed rate
// only, and returns the expenses of administration and claims.
func (p *Projector) exit(t int, fee float64, y *Year) (expenses float64) {
	m, deflator := p.model, p.path.Deflator[t]
	admin, claims := p.expenseLevel*m.Policy.AdminExpense, p.expenseLevel*m.Policy.ClaimsExpense
	expected := sum(p.rates[:]) / RatesMemory
	guaranteed := fee
	for i := range p.accounts {
		a, point := &p.accounts[i], &m.points[i]
		q, w := m.exits(point, t, a.served-expected)
		growth, stay := 1+point.Guaranteed, (1-q)*(1-w)
		y[Deaths] += a.reserve * growth * q
		y[Lapses] += a.reserve * growth * (1 - q) * w
		y[Interest] += a.reserve * point.Guaranteed

		cost := admin + growth*(1-stay)*(1+claims) // of each unit of savings
		a.value += deflator * (a.reserve*cost + fee*p.shareOf(a))
		guaranteed += a.guaranteed * cost
		a.guaranteed *= stay
		a.staying = a.reserve * stay
		y[Staying] += a.staying
		y[StayersInterest] += a.staying * point.Guaranteed
	}
	p.out.Guaranteed += deflator * guaranteed
	return admin*p.reserves + claims*(y[Deaths]+y[Lapses])
}

// shareOf returns an account's share of what belongs to the whole fund.
func (p *Projector) shareOf(a *account) float64 {
	if p.reserves <= nobody {
		return 1 / float64(len(p.accounts))
	}
	return a.reserve / p.reserves
}

// release adds the year's profit share to the reserve, takes out the amount to
// credit, oldest first, and returns it. The oldest vintage always goes, unless
// nobody stays.
func (p *Projector) release(y *Year) (amount float64) {
	var vintages [Vintages + 1]float64
	copy(vintages[:], p.ppb[:])
	vintages[Vintages] = y[ProfitShare]
	switch {
	case y[Staying] <= nobody:
	case p.model.Policy.Crediting == Direct:
		amount = vintages[0] + y[ProfitShare]
	default:
		var wanted float64
		for i := range p.accounts {
			wanted += p.accounts[i].staying * positive(y[TenYearRate]-p.model.points[i].Guaranteed)
		}
		amount = max(vintages[0], min(wanted, sum(vintages[:])))
	}
	left := amount
	for i, v := range vintages {
		vintages[i], left = positive(v-left), positive(left-v)
	}
	vintages[1] += vintages[0]
	copy(p.ppb[:], vintages[1:])
	return amount
}

// credit serves the one rate c for which Σ staying × max(0, c − guaranteed) is
// the amount credited, or the guaranteed rate where that is higher, and takes
// the social levy on the interest.
func (p *Projector) credit(deflator float64, y *Year) {
	points, levy := p.model.points, p.model.Policy.SocialLevy
	common := math.Inf(-1)
	if y[Staying] > nobody {
		common = math.Inf(1)
		base, due := 0.0, y[Credited]
		for i := 0; i < len(points) && points[i].Guaranteed < common; i++ {
			base += p.accounts[i].staying
			due += p.accounts[i].staying * points[i].Guaranteed
			if base > 0 {
				common = due / base
			}
		}
	}
	var reserves, levied, guaranteedLevy float64
	for i := range p.accounts {
		a, g := &p.accounts[i], points[i].Guaranteed
		a.served = max(g, common)
		own := levy * positive(a.staying*a.served)
		a.reserve = a.staying*(1+a.served) - own
		a.value += deflator * own
		reserves += a.reserve
		levied += own

		own = levy * positive(a.guaranteed*g)
		a.guaranteed = a.guaranteed*(1+g) - own
		guaranteedLevy += own
	}
	p.reserves, y[SocialLevy] = reserves, levied
	p.out.Guaranteed += deflator * guaranteedLevy
}

// close records the year's flows and closing stocks.
func (p *Projector) close(deflator float64, y *Year) {
	y[Outgo] = y[Deaths] + y[Lapses] + y[Expenses] + y[SocialLevy]
	y[DeflatedOutgo] = deflator * y[Outgo]
	y[Reserves], y[PPB], y[PRE], y[CapReserve], y[Carry] = p.reserves, sum(p.ppb[:]), p.pre, p.capReserve, p.carry
	y[CashHeld], y[BookAssets], y[MarketAssets] = p.assets.cash, p.held.Book, p.held.Market
	o := &p.out
	o.BestEstimate += y[DeflatedOutgo]
	o.Shareholders += deflator * (y[Result] - y[Tax])
	o.Tax += deflator * y[Tax]
	o.Imbalance = max(o.Imbalance, math.Abs(p.held.Book-p.provisions()-p.capital))
}

// windUp shares the assets at the horizon. Policyholders get their savings, the
// profit-sharing reserve and their share of any unrealised gain; shareholders
// keep the capital and the capitalisation reserve, and bear any loss.
func (p *Projector) windUp() {
	policy, o := &p.model.Policy, &p.out
	deflator, claims := p.path.Deflator[policy.Horizon], p.expenseLevel*policy.ClaimsExpense
	unrealised := p.held.Market - p.held.Book + p.pre
	bonus := policy.Sharing.Financial * p.policyholdersPart() * positive(unrealised)
	w := &o.WindUp
	w.Policyholders = p.reserves + sum(p.ppb[:]) + bonus
	w.Expense = claims * w.Policyholders
	w.Tax = policy.Tax * positive(unrealised-bonus-w.Expense)
	paid := w.Policyholders + w.Expense
	w.Shareholders = p.held.Market - paid - w.Tax

	last := &o.Years[policy.Horizon-1]
	last[Outgo] += paid
	last[DeflatedOutgo] += deflator * paid
	o.BestEstimate += deflator * paid
	o.Shareholders += deflator * w.Shareholders
	o.Tax += deflator * w.Tax
	for i := range p.accounts {
		a := &p.accounts[i]
		o.Guaranteed += deflator * a.guaranteed * (1 + claims)
		o.ByPoint[p.model.points[i].index] = a.value + deflator*paid*p.shareOf(a)
	}
}
