package data

import "github.com/exact-edr/edr/engine"

type survival struct {
	head
	Groups  []group      `json:"groups"`
	Models  []model      `json:"models,omitempty"`
	Compare []comparison `json:"compare,omitempty"`
}

type group struct {
	Name        string        `json:"name"`
	Baseline    string        `json:"baseline,omitempty"`
	Cohort      *cohort       `json:"cohort,omitempty"`
	Horizons    []horizon     `json:"horizons"`
	Intervals   []interval    `json:"intervals,omitempty"`
	ConstantEDR *test         `json:"constant_edr_test,omitempty"`
	Sensitivity []sensitivity `json:"sd_sensitivity,omitempty"`
	Assumed     []variant     `json:"assumed,omitempty"`
	PersonTime  *personTime   `json:"person_time,omitempty"`
	Records     *records      `json:"records,omitempty"`
}

type variant struct {
	What     string    `json:"what"`
	Value    number    `json:"value"`
	Horizons []horizon `json:"horizons"`
}

type personTime struct {
	Deaths         number `json:"deaths"`
	PersonYears    number `json:"person_years"`
	ExpectedDeaths number `json:"expected_deaths"`
	SMR            number `json:"smr,omitempty"`
	SMRLimits      pair   `json:"smr_ci,omitempty"`
}

type cohort struct {
	AgeMean number `json:"age_mean"`
	AgeSD   number `json:"age_sd"`
	Size    number `json:"size,omitempty"`
}

type horizon struct {
	Years            number `json:"years"`
	ExpectedSurvival number `json:"expected_survival,omitempty"`
	ExpectedRate     number `json:"expected_rate,omitempty"`
	ExpectedLimits   pair   `json:"expected_rate_ci,omitempty"`
	Singer           number `json:"singer,omitempty"`
	ObservedSurvival number `json:"observed_survival,omitempty"`
	ObservedRate     number `json:"observed_rate,omitempty"`
	RelativeSurvival number `json:"relative_survival,omitempty"`
	NetSurvival      number `json:"net_survival,omitempty"`
	NetLimits        pair   `json:"net_survival_ci,omitempty"`
	RateRatio        number `json:"rate_ratio,omitempty"`
	EDR              number `json:"edr,omitempty"`
	EDRLimits        pair   `json:"edr_ci,omitempty"`
	MR               number `json:"mr,omitempty"`
	MRLimits         pair   `json:"mr_ci,omitempty"`
	EDROverall       pair   `json:"edr_overall_ci,omitempty"`
	MROverall        pair   `json:"mr_overall_ci,omitempty"`
	EDRAtMeanAge     number `json:"edr_at_mean_age,omitempty"`
	EDRAtSinger3     number `json:"edr_at_singer_3,omitempty"`
	ObservedAnnualQ  number `json:"observed_annual_q,omitempty"`
	ExpectedAnnualQ  number `json:"expected_annual_q,omitempty"`
	ExpectedCycleQ   number `json:"expected_cycle_q,omitempty"`
}

type interval struct {
	From             number   `json:"from"`
	To               number   `json:"to"`
	ObservedSurvival number   `json:"observed_survival,omitempty"`
	ExpectedSurvival number   `json:"expected_survival,omitempty"`
	EDR              number   `json:"edr,omitempty"`
	EDRLimits        pair     `json:"edr_ci,omitempty"`
	MR               number   `json:"mr,omitempty"`
	MRLimits         pair     `json:"mr_ci,omitempty"`
	Classic          *classic `json:"classic,omitempty"`
}

type classic struct {
	Entered         number `json:"entered"`
	Withdrawn       number `json:"withdrawn"`
	Exposure        number `json:"exposure"`
	ObservedDeaths  number `json:"observed_deaths"`
	ExpectedDeaths  number `json:"expected_deaths"`
	ObservedAnnualQ number `json:"observed_annual_q"`
	ExpectedAnnualQ number `json:"expected_annual_q"`
	MR              number `json:"mr,omitempty"`
	EDR             number `json:"edr"`
}

type test struct {
	Deviance number `json:"deviance,omitempty"`
	DF       int    `json:"df,omitempty"`
	P        number `json:"p,omitempty"`
}

type sensitivity struct {
	SD       number    `json:"sd"`
	Horizons []horizon `json:"horizons"`
}

type comparison struct {
	Baseline string  `json:"baseline"`
	Groups   []group `json:"groups"`
}

// SurvivalJSON returns the JSON of a survival result.
func SurvivalJSON(r *engine.Result) ([]byte, error) {
	s := survival{head: headOf("survival", r.Summary), Groups: each(r.Groups, groupOf), Models: each(r.Models, modelOf)}
	for _, c := range r.Compare {
		s.Compare = append(s.Compare, comparison{c.Baseline.String(), each(c.Groups, func(g engine.GroupResult) group {
			return group{Name: g.Input.Name, Horizons: each(g.Horizons, horizonOf)}
		})})
	}
	return encode(s)
}

func each[From, To any](list []From, convert func(From) To) []To {
	converted := make([]To, len(list))
	for i, item := range list {
		converted[i] = convert(item)
	}
	return converted
}

func groupOf(g engine.GroupResult) group {
	out := group{
		Name:        g.Input.Name,
		Baseline:    g.Input.Baseline.String(),
		Cohort:      &cohort{AgeMean: of(g.AgeMean), AgeSD: of(g.AgeSD)},
		Horizons:    each(g.Horizons, horizonOf),
		Intervals:   each(g.Intervals, intervalOf),
		ConstantEDR: testOf(g.ConstantEDR),
		Sensitivity: each(g.Sensitivity, sensitivityOf),
		Assumed:     each(g.Variants, variantOf),
		Records:     recordsOf(g.Records),
	}
	if size := g.Input.Cohort.Size; size > 0 {
		out.Cohort.Size = of(size)
	}
	if s := g.SMR; s != nil {
		out.PersonTime = &personTime{
			of(s.Deaths), of(s.PersonYears), of(s.ExpectedDeaths), of(s.Ratio), limits(&s.Limits),
		}
	}
	return out
}

func sensitivityOf(s engine.Sensitivity) sensitivity {
	return sensitivity{of(s.SD), each(s.Horizons, horizonOf)}
}

var assumptions = map[engine.Assumption]string{
	engine.AssumedSD:   "age_sd",
	engine.AssumedMean: "age_mean",
	engine.AssumedSex:  "male",
}

func variantOf(v engine.Variant) variant {
	return variant{assumptions[v.What], of(v.Value), each(v.Horizons, horizonOf)}
}

func horizonOf(h engine.Horizon) horizon {
	out := horizon{
		Years:            of(h.Years),
		ExpectedSurvival: of(h.ExpectedSurvival),
		ExpectedRate:     of(h.ExpectedRate),
		ExpectedLimits:   limits(h.ExpectedRateLimits),
		Singer:           optional(h.Singer),
		ExpectedAnnualQ:  of(h.ExpectedAnnualQ),
		ExpectedCycleQ:   optional(h.CycleQ),
	}
	o := h.Observed
	if o == nil {
		return out
	}
	out.ObservedSurvival = of(o.Survival)
	out.ObservedRate = of(o.Rate)
	out.ObservedAnnualQ = of(o.AnnualQ)
	out.RelativeSurvival = of(o.RelativeSurvival)
	if o.Net != nil {
		out.NetSurvival, out.NetLimits = of(o.Net.Survival), limits(o.Net.Limits)
	}
	out.RateRatio = optional(o.RateRatio)
	out.EDR, out.EDRLimits, out.EDROverall = of(o.EDR), limits(o.EDRLimits), limits(o.EDROverall)
	out.MR, out.MRLimits, out.MROverall = optional(o.MR), limits(o.MRLimits), limits(o.MROverall)
	out.EDRAtMeanAge = of(o.EDRAtMeanAge)
	out.EDRAtSinger3 = of(o.EDRAtSingerRule)
	return out
}

func intervalOf(v engine.Interval) interval {
	out := interval{
		From: of(v.From), To: of(v.To), ObservedSurvival: of(v.ObservedSurvival), ExpectedSurvival: of(v.ExpectedSurvival),
		EDR: of(v.EDR), EDRLimits: limits(v.EDRLimits), MR: optional(v.MR), MRLimits: limits(v.MRLimits),
	}
	if c := v.Classic; c != nil {
		out.Classic = &classic{
			Entered: of(c.Entered), Withdrawn: of(c.Withdrawn), Exposure: of(c.Exposed), ObservedDeaths: of(c.Died), ExpectedDeaths: of(c.ExpectedDeaths),
			ObservedAnnualQ: of(c.ObservedAnnualQ), ExpectedAnnualQ: of(c.ExpectedAnnualQ), MR: optional(c.MR), EDR: of(c.EDR),
		}
	}
	return out
}

func testOf(t *engine.Test) *test {
	if t == nil {
		return nil
	}
	return &test{of(t.Deviance), t.DF, of(t.P)}
}
