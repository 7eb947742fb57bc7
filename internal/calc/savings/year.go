package savings

// Item is a line of the yearly accounts.
type Item int

// The items. Stocks are taken at the end of the year.
const (
	Deaths Item = iota
	Lapses
	Expenses // of administration, claims and investment
	SocialLevy
	Outgo         // those four, and in the last year the wind-up
	DeflatedOutgo // Outgo times the deflator

	Coupons // after risk-neutralisation, as are Redemptions
	Redemptions
	Dividends
	Rents
	BondGains
	OtherGains
	FinancialIncome

	Interest    // at the guaranteed rates, to leavers and stayers
	ProfitShare // put in the profit-sharing reserve
	Credited    // taken out of it
	Running     // Expenses but those of investment, which FinancialIncome bears
	PRECharge
	Result // before tax
	Tax

	Staying         // the opening savings of those who stay
	StayersInterest // their guaranteed interest
	TenYearRate     // the rate that smoothing aims at
	Reserves        // the savings balances
	PPB             // the profit-sharing reserve
	PRE             // the provision pour risque d'exigibilité
	CapReserve      // the réserve de capitalisation
	Carry           // the loss carried forward in the profit-sharing account
	CashHeld
	BookAssets
	MarketAssets

	items
)

// Year is one year's accounts.
type Year [items]float64

// WindUp is how the assets are shared at the horizon.
type WindUp struct{ Policyholders, Expense, Tax, Shareholders float64 }

// Values is the present values of one scenario's flows, or their means.
type Values struct {
	BestEstimate float64 // benefits, expenses and levies
	// Guaranteed is the part of BestEstimate that is due if no profit is ever
	// shared, for the same rates of death and lapse.
	Guaranteed   float64
	Shareholders float64
	Tax          float64
	// Leak is the opening assets less the three present values. Its mean is zero
	// if the scenarios are risk-neutral and the projection loses no money.
	Leak float64
}

// Discretionary returns the part of the best estimate that is future profit sharing.
func (v Values) Discretionary() float64 { return v.BestEstimate - v.Guaranteed }

// Outcome is what one scenario gives.
type Outcome struct {
	Values
	Years   []Year // from year 1
	WindUp  WindUp
	ByPoint []float64 // BestEstimate, by Fund.Points

	// Imbalance is the largest gap, over the years, between the book value of the
	// assets and that of the provisions, reserves and capital.
	Imbalance float64
	// Unexplained is the size of the part of Leak that the assets' own deflated
	// returns do not account for.
	Unexplained float64
}

// Series returns an item, from year 1.
func (o *Outcome) Series(item Item) []float64 {
	values := make([]float64, len(o.Years))
	for t := range values {
		values[t] = o.Years[t][item]
	}
	return values
}

func (m *Model) newOutcome() Outcome {
	return Outcome{Years: make([]Year, m.Policy.Horizon), ByPoint: make([]float64, len(m.points))}
}

// add adds a multiple of another outcome, and keeps the worst of their checks.
func (o *Outcome) add(other *Outcome, weight float64) {
	o.BestEstimate += weight * other.BestEstimate
	o.Guaranteed += weight * other.Guaranteed
	o.Shareholders += weight * other.Shareholders
	o.Tax += weight * other.Tax
	o.Leak += weight * other.Leak
	o.WindUp.Policyholders += weight * other.WindUp.Policyholders
	o.WindUp.Expense += weight * other.WindUp.Expense
	o.WindUp.Tax += weight * other.WindUp.Tax
	o.WindUp.Shareholders += weight * other.WindUp.Shareholders
	for t := range o.Years {
		to, from := &o.Years[t], &other.Years[t]
		for i := range to {
			to[i] += weight * from[i]
		}
	}
	for i, x := range other.ByPoint {
		o.ByPoint[i] += weight * x
	}
	o.Imbalance, o.Unexplained = max(o.Imbalance, other.Imbalance), max(o.Unexplained, other.Unexplained)
}
