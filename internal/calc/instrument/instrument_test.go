package instrument_test

import (
	"errors"
	"testing"

	"xlproc/internal/calc/bond"
	"xlproc/internal/calc/curve"
	"xlproc/internal/calc/instrument"
	"xlproc/internal/casetest"
)

type inputs struct {
	Side                                                         string
	Quantity, Buy, Sell, Growth, Notional, Contracts, Multiplier float64
	Prices, Dividends, Fixings                                   []float64
	Frequency                                                    bond.Frequency
	Fee                                                          float64   `json:"fee_rate"`
	Periods                                                      float64   `json:"periods_per_year"`
	Last                                                         float64   `json:"last_dividend"`
	Required                                                     float64   `json:"required_return"`
	Fixed                                                        float64   `json:"fixed_rate"`
	Fixing                                                       float64   `json:"current_fixing"`
	Rates                                                        []float64 `json:"zero_rates"`
	Times                                                        []float64 `json:"payment_times"`
}

var sides = map[string]instrument.Side{"long": instrument.Long, "short": instrument.Short, "pay_fixed": instrument.Long}

func (in inputs) swap() instrument.Swap {
	return instrument.Swap{Side: sides[in.Side], Notional: in.Notional, FixedRate: in.Fixed, Frequency: in.Frequency}
}

func TestCases(t *testing.T) {
	each := func(method string, got func(inputs) casetest.Got) {
		casetest.Load(t, "testdata/cases.json").Each(t, method, func(t *testing.T, c casetest.Case) { c.Check(t, got(casetest.Inputs[inputs](t, c))) })
	}
	each("equity_return", func(in inputs) casetest.Got {
		if in.Prices != nil {
			returns := instrument.Returns(in.Prices)
			period, annual := instrument.Volatility(returns, in.Periods)
			return casetest.Got{"returns": returns, "volatility": period, "annual_volatility": annual}
		}
		d := instrument.Trade{Quantity: in.Quantity, Buy: in.Buy, Sell: in.Sell, FeeRate: in.Fee}
		net := d.Gross() - d.Fees()
		return casetest.Got{"gross": d.Gross(), "net": net, "gross_return": d.Gross() / d.Cost(), "net_return": net / d.Cost()}
	})
	each("dividend_discount", func(in inputs) casetest.Got {
		value, _ := instrument.DividendValue(in.Last, in.Dividends, in.Growth, in.Required)
		return casetest.Got{"value": value}
	})
	each("futures", func(in inputs) casetest.Got {
		f := instrument.Future{Side: sides[in.Side], Contracts: in.Contracts, Multiplier: in.Multiplier}
		return casetest.Got{"daily": f.Margins(in.Prices), "total": f.Gain(in.Prices[0], in.Prices[len(in.Prices)-1])}
	})
	each("swap_flows", func(in inputs) casetest.Got {
		var floating, fixed, net []float64
		for _, fixing := range in.Fixings {
			a, b := in.swap().Payments(fixing)
			floating, fixed, net = append(floating, a), append(fixed, b), append(net, a+b)
		}
		return casetest.Got{"floating": floating, "fixed": fixed, "net": net}
	})
	each("swap_value", func(in inputs) casetest.Got {
		zero, _ := curve.Yearly(in.Rates, curve.ConstantForwards)
		term, _ := in.Frequency.Years(in.Times[len(in.Times)-1])
		v := in.swap().Value(zero, term, in.Fixing)
		return casetest.Got{"value": v.Net(), "par_rate": v.ParRate}
	})
	if _, err := instrument.DividendValue(1, nil, 0.05, 0.05); !errors.Is(err, instrument.ErrGrowth) {
		t.Errorf("got %v", err)
	}
}

func TestSwapsAtPar(t *testing.T) {
	zero, _ := curve.Yearly([]float64{0.01, 0.02, 0.025}, curve.ConstantForwards)
	s, term := instrument.Swap{Side: instrument.Short, Notional: 100, FixedRate: zero.Par(3) + 0.004, Margin: 0.004}, bond.Term{Coupons: 3, First: 1}
	casetest.Near(t, "new swap", s.Value(zero, term, s.Fixing(zero)).Net(), 0, 1e-12)
	leg := instrument.Leg{Bond: bond.Bond{Nominal: 100}, Curve: zero, Spot: 0.9}
	casetest.Near(t, "currency leg", leg.Value(term), 90/(1.025*1.025*1.025), 1e-12)
}
