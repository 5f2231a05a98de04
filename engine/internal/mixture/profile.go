package mixture

import (
	"math"

	"github.com/exact-edr/edr/engine/internal/ages"
	"github.com/exact-edr/edr/lifetables"
	"github.com/exact-edr/edr/models"
)

// A Profile is a model's excess rate, (mr − 1)·m + edr, in the first year
// after entry at each age.
type Profile struct {
	Sex        lifetables.Sex
	Ages, EDRs []float64
}

// Profiles covers the middle 99% of each sex's entry ages, and at least ten
// years on either side of the mean. Ages at which the model has no value are
// outside the cohort, and are left out.
func (x *Mixture) Profiles(m *models.Model, group string, parameters []float64) []Profile {
	var profiles []Profile
	for _, w := range x.Ages {
		usual := ages.Middle(w, 0.99)
		from, to := min(usual.Low, w.Mean-10), max(usual.High, w.Mean+10)
		youngest, oldest := w.Ages[0], w.Ages[len(w.Ages)-1]
		for _, span := range [][2]float64{{from, to}, {max(from, youngest), min(to, oldest)}} {
			if profile, ok := x.entrants(w.Sex, span[0], span[1], 1).profile(m, group, parameters); ok {
				profiles = append(profiles, profile)
				break
			}
		}
	}
	return profiles
}

// entrants returns one person of a sex at each whole age in a span, followed on the table of the first entry.
func (x *Mixture) entrants(sex lifetables.Sex, from, to float64, years int) *Mixture {
	s := *x.strandsOf(sex)[0]
	s.ages, s.first = nil, 0
	for age := max(math.Round(from), 0); age <= math.Round(to); age++ {
		s.ages = append(s.ages, age)
	}
	return &Mixture{Population: Population{Meter: x.Meter}, strands: []*strand{&s}, years: years}
}

func (x *Mixture) profile(m *models.Model, group string, parameters []float64) (Profile, bool) {
	profile := Profile{Sex: x.strands[0].sex}
	for _, c := range x.cells {
		profile.Ages = append(profile.Ages, c.entryAge)
		profile.EDRs = append(profile.EDRs, -c.meanRate(0))
	}
	err := x.project(m, group, []float64{1}, true).Walk(parameters, func(s Step, rates []float64) {
		for i, rate := range rates {
			profile.EDRs[i] += rate * (s.To - s.From)
		}
	})
	return profile, err == nil
}

// A Course is a model's excess rate, (mr − 1)·m + edr, through follow-up for someone of a sex's mean age.
type Course struct {
	Sex         lifetables.Sex
	EntryAge    float64
	Years, EDRs []float64 // the middle of each step, and the mean rate over it
}

// Courses follows each sex until a time, on the table of the first entry.
// One that the model has no value for is left out.
func (x *Mixture) Courses(m *models.Model, group string, parameters []float64, until float64) []Course {
	const steps = 120
	times := make([]float64, steps)
	for i := range times {
		times[i] = until * float64(i+1) / steps
	}
	var courses []Course
	for _, w := range x.Ages {
		course := Course{Sex: w.Sex, EntryAge: math.Round(w.Mean)}
		one := x.Unmetered().entrants(w.Sex, w.Mean, w.Mean, x.years).project(m, group, times, true)
		entrant := one.cells[0]
		err := one.Walk(parameters, func(s Step, rates []float64) {
			course.Years = append(course.Years, (s.From+s.To)/2)
			course.EDRs = append(course.EDRs, rates[0]-entrant.rateAt(s.year, s.middle()))
		})
		if err == nil {
			courses = append(courses, course)
		}
	}
	return courses
}
