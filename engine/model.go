package engine

import (
	"errors"
	"math"
	"slices"

	"github.com/exact-edr/edr/lifetables"
	"github.com/exact-edr/edr/models"
)

// chartPoints is the number of even steps in a model's curve.
const chartPoints = 24

// A ModelResult is a fitted or given model, with what it predicts.
type ModelResult struct {
	Name        string
	EDR, MR     string // the formulas; either may be empty
	Parameters  []Estimate
	Test        *Test
	Groups      []Prediction
	Individuals []LifeExpectancy
}

// An Estimate is the value of a parameter.
type Estimate struct {
	Name   string
	Value  float64
	Limits *Limits
	Given  bool
}

// A Prediction is a model's survival in one group.
type Prediction struct {
	Name     string
	Horizons []ModelHorizon // at the group's own horizons
	Curve    []Point
	Profiles []Profile
}

// A ModelHorizon is a model's survival at a time, and the constant EDR that would give it.
type ModelHorizon struct {
	Years, Survival float64
	EDR             *float64
	CycleQ          *float64 // the probability of death in the cycle that ends here
}

// A Profile is a model's excess rate, (mr − 1)·m + edr, in the first year
// after entry at each age.
type Profile struct {
	Sex        lifetables.Sex
	Ages, EDRs []float64
}

func (s *solver) solveModel(m *models.Model, people []*person) (ModelResult, error) {
	r := ModelResult{Name: m.Name}
	if m.EDR != nil {
		r.EDR = m.EDR.String()
	}
	if m.MR != nil {
		r.MR = m.MR.String()
	}
	warn := s.notes.about("", "model "+m.Name+": ")
	f := s.newFit(m)
	if err := f.solve(warn); err != nil {
		return r, err
	}
	r.Test = f.test
	for i, p := range m.Parameters {
		e := Estimate{Name: p.Name, Value: f.values[i], Given: p.Given}
		if k := slices.Index(f.free, i); k >= 0 && f.covariance != nil {
			gradient := make([]float64, len(f.free))
			gradient[k] = 1
			margin := s.z * math.Sqrt(f.covariance.Variance(gradient))
			e.Limits = &Limits{e.Value - margin, e.Value + margin}
		}
		r.Parameters = append(r.Parameters, e)
	}
	for _, g := range s.groups {
		prediction, err := s.predict(f, g)
		if err != nil {
			return r, err
		}
		r.Groups = append(r.Groups, prediction)
	}
	for _, p := range people {
		e, err := s.lifeExpectancy(f, p, warn)
		if err != nil {
			return r, err
		}
		r.Individuals = append(r.Individuals, e)
	}
	return r, nil
}

func (s *solver) predict(f *fit, g *prepared) (Prediction, error) {
	warn := s.notes.about(g.Name, "model "+f.model.Name+": ")
	times := slices.Clone(g.times)
	for i := 1; i < chartPoints; i++ {
		times = append(times, g.end()*float64(i)/chartPoints)
	}
	times = mergeTimes(times)
	forecast, err := newProjection(g.mixture, f.model, g.Name, times, &s.budget).forecast(f.values)
	if err != nil {
		return Prediction{}, err
	}
	if forecast.negative > 1e-4 { // less is only the far tail of a smooth age distribution
		warn("negative-rate", "the total death rate goes below zero for %.3g%% of the cohort or of its survivors", 100*forecast.negative)
	}
	p := Prediction{Name: g.Name, Curve: []Point{{0, 1}}, Profiles: s.profiles(f, g)}
	wanted, cycles, before := g.times, g.Horizons, 1.0
	for i, t := range times {
		survival := forecast.survivals[i]
		if !(survival < 1e100) {
			return p, errors.New("its rates are so far below zero that survival is not finite; check the signs and units of its parameters")
		}
		if p.Curve = append(p.Curve, Point{t, survival}); len(wanted) == 0 || wanted[0] > t+sameTime {
			continue
		}
		h := ModelHorizon{Years: wanted[0], Survival: survival}
		if survival > 1e-300 {
			h.EDR = new(excessRate(survival, g.mixture.survival(t), t))
		} else {
			warn("no-survivors", "it leaves nobody alive at some horizons, which then have no finite EDR; rates are per person-year, so 10 per 1000 is 0.01")
		}
		if g.Cycles && len(cycles) > 0 && cycles[0] <= t+sameTime {
			if before > 0 {
				h.CycleQ = new(1 - survival/before)
			}
			before, cycles = survival, cycles[1:]
		}
		p.Horizons, wanted = append(p.Horizons, h), wanted[1:]
	}
	return p, nil
}

// profiles covers the middle 99% of each sex's entry ages, and at least ten
// years on either side of the mean. Ages at which the model has no value are
// outside the cohort, and are left out.
func (s *solver) profiles(f *fit, g *prepared) []Profile {
	var profiles []Profile
	for _, w := range g.mixture.ages {
		from, to, below := w.Mean-10, w.Mean+10, 0.0
		for i, share := range w.Shares {
			if below += share; below > 0.005 && below-share < 0.995 {
				from, to = min(from, w.Ages[i]), max(to, w.Ages[i])
			}
		}
		first := g.mixture.strands[slices.IndexFunc(g.mixture.strands, func(s *strand) bool { return s.sex == w.Sex })]
		profile := Profile{Sex: w.Sex}
		for _, span := range [][2]float64{{from, to}, {max(from, w.Ages[0]), min(to, w.Ages[len(w.Ages)-1])}} {
			x := &mixture{years: 1}
			for age := math.Max(math.Round(span[0]), 0); age <= math.Round(span[1]); age++ {
				x.cells = append(x.cells, cell{first, age})
			}
			x.accumulate()
			err := newProjection(x, f.model, g.Name, []float64{1}, &s.budget).walk(f.values, func(i int, rates []float64) {
				profile.Ages, profile.EDRs = append(profile.Ages, x.cells[i].entryAge), append(profile.EDRs, rates[0]-x.anniversary(1)[i])
			})
			if err == nil {
				profiles = append(profiles, profile)
				break
			}
		}
	}
	return profiles
}
