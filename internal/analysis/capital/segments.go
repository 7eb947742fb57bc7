package capital

import (
	"slices"

	"xlproc/internal/analysis/curves"
	"xlproc/internal/calc/scr"
	"xlproc/internal/fold"
	"xlproc/internal/i18n"
	"xlproc/internal/input"
)

// segment is the business of one segment.
type segment struct {
	regions []region
	// claims and premiums are its provisions, entered or fed.
	claims, premiums figure
	written          float64
	hasPremiums      bool
	// terms holds its own deviations and its reinsurance factor.
	terms scr.Volume
}

// region is a segment's volumes in one region.
type region struct {
	name                     string
	next, last, future, long float64
	claims                   float64
}

func (s *segment) present() bool { return len(s.regions) > 0 || s.claims.known() || s.premiums.known() }

// partial reports that one of its two volumes is missing or incomplete.
func (s *segment) partial() bool {
	return s.present() && (!s.hasPremiums || !s.claims.known() || s.claims.partial)
}

// volume applies Art. 116 and Annex III. The credit for regions needs every amount to be in one.
func (s *segment) volume(futureShare float64) scr.Volume {
	premium := func(r region) float64 { return max(r.next, r.last) + r.future + futureShare*r.long }
	var all region
	var sum, squares float64
	for _, r := range s.regions {
		all.next, all.last, all.future, all.long = all.next+r.next, all.last+r.last, all.future+r.future, all.long+r.long
		v := premium(r) + max(r.claims, 0)
		sum, squares = sum+v, squares+v*v
	}
	v := s.terms
	v.Premium, v.Reserve = premium(all), max(s.claims.value, 0)
	own := v.PremiumDeviation > 0 || v.ReserveDeviation > 0
	if sum > 0 && !own && s.claims.state == entered && !slices.ContainsFunc(s.regions, func(r region) bool { return r.name == "" }) {
		v.Concentration = squares / (sum * sum)
	}
	return v
}

func (b *Book) readSegments() {
	d := b.run.In.Table(segmentTable)
	if d == nil {
		return
	}
	names, regions, next, last := segmentName.In(d), segmentRegion.In(d), premiumNext.In(d), premiumLast.In(d)
	existing, fresh, long := futureExisting.In(d), futureNew.In(d), futureLong.In(d)
	claims, premiums, written := claimsProvision.In(d), premiumProvision.In(d), writtenPremiums.In(d)
	sigmas, factors := [...]*input.Values[float64]{premiumSigma.In(d), reserveSigma.In(d)}, reinsured.In(d)
	take := func(f *figure, values *input.Values[float64], i int) {
		if values.Has(i) {
			*f = figure{value: f.value + values.At(i), state: entered, source: enteredIn(d)}
		}
	}
	for i := range d.Len() {
		s, name := &b.segments[names.At(i)], fold.Squash(regions.At(i))
		at := slices.IndexFunc(s.regions, func(r region) bool { return r.name == name })
		if at < 0 {
			if len(s.regions) == numRegions {
				b.run.Log.Warn(CodeNotUsed, regions.Ref(i), i18n.F("This segment has more than the %d regions of Annex III, so it gets no credit for them. Group its countries into those regions.",
					"Ce segment a plus que les %d régions de l'annexe III : elles ne lui procurent aucune diversification. Regroupez ses pays dans ces régions.", numRegions))
				s.regions[0].name, at = "", 0
			} else {
				at, s.regions = len(s.regions), append(s.regions, region{name: name})
			}
		}
		r := &s.regions[at]
		r.next, r.last, r.claims = r.next+next.At(i), r.last+last.At(i), r.claims+claims.At(i)
		r.future, r.long = r.future+existing.At(i)+fresh.At(i), r.long+long.At(i)
		s.hasPremiums = s.hasPremiums || next.Has(i) || last.Has(i)
		take(&s.claims, claims, i)
		take(&s.premiums, premiums, i)
		if s.written += written.At(i); !written.Has(i) && last.Has(i) {
			s.written += last.At(i)
			b.note(i18n.T("Where written premiums are not given, the MCR takes the premiums earned.", "Faute de primes émises, le MCR retient les primes acquises."))
		}
		s.terms.Gross = s.terms.Gross || !factors.At(i)
		for j, own := range [...]*float64{&s.terms.PremiumDeviation, &s.terms.ReserveDeviation} {
			if x := sigmas[j].At(i); *own != 0 && x != 0 && x != *own {
				b.run.Log.Warn(CodeTwice, sigmas[j].Ref(i), i18n.T("This segment has another deviation in an earlier row; the higher is used. Give one for the segment.",
					"Ce segment a un autre écart type dans une ligne précédente ; le plus élevé est retenu. N'en donnez qu'un par segment."))
			}
			*own = max(*own, sigmas[j].At(i))
		}
	}
}

// numRegions is the number of regions in Annex III.
const numRegions = 18

// segmentOf reads a segment as another calculation was given it.
func segmentOf(name string) (scr.Segment, bool) {
	key := fold.Squash(name)
	for _, s := range curves.Segments {
		if slices.ContainsFunc(append([]string{s.Key, s.FR}, s.Aliases...), func(n string) bool { return fold.Squash(n) == key }) {
			return s.Value, true
		}
	}
	return 0, false
}

// segmentLabel names a segment within a sentence.
func segmentLabel(s int) i18n.Text {
	label := curves.Segments[s].Label
	return i18n.T(i18n.Quote(label.EN).EN, i18n.Quote(label.FR).FR)
}
