package evidence

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/exact-edr/edr/engine/internal/mixture"
	"github.com/exact-edr/edr/engine/internal/notes"
	"github.com/exact-edr/edr/engine/internal/numeric"
	"github.com/exact-edr/edr/models"
)

// PersonTime is deaths over person-years. Years is the longest follow-up, or 0
// to infer one length of follow-up from the cohort's size.
type PersonTime struct {
	Years, Died, PersonYears float64
	// PersonYears is the cohort's size times a mean follow-up, or a median one that stands for it.
	FromMean, FromMedian bool
}

// An SMR compares a group's deaths with those expected over its own person-years.
type SMR struct {
	Deaths, PersonYears, ExpectedDeaths float64
	Ratio                               float64
	Limits                              numeric.Limits
}

// longest returns a time that the follow-up cannot exceed: the survivors alone
// live (size − deaths)·K person-years.
func (p PersonTime) longest(size float64) float64 {
	if p.Years > 0 {
		return p.Years
	}
	return min(1.5*p.PersonYears/(size-p.Died), mixture.LastAge)
}

func (p PersonTime) extent(size float64, _ int) Extent {
	return Extent{Rows: 1, Years: p.longest(size), Passes: 50}
}

// A tally is deaths and person-years on a baseline.
type tally struct {
	PersonTime
	mean     float64 // person-years for each entrant; 0 with no size
	mixture  *mixture.Mixture
	grid     grid
	spectra  []mixture.Spectrum // at the times of the grid
	expected []float64          // survival, at the same
}

var errNoFollowUp = errors.New("no survival over any possible follow-up gives these deaths and person_years; " +
	"check them, the time and the size")

// observe finds the constant excess, and the constant ratio, whose death rate
// ∫C·(−dS) / ∫C·S is D/Y, each with the follow-up C that gives it Y.
func (p PersonTime) observe(s Setting) (*Observed, error) {
	t, err := p.tally(s)
	if err != nil {
		return nil, err
	}
	excess := t.solve(t.withExcess, p.Died/p.PersonYears, 0.02, s.Level)
	if excess == nil {
		return nil, errNoFollowUp
	}
	years := p.Years
	if years == 0 {
		years = excess.followUp.until
	}
	if p.Years == 0 && years >= mixture.LastAge {
		return nil, errNoFollowUp
	}
	solution := &Solution{EDR: excess.value, EDRLimits: &excess.limits}
	if ratio := t.solveRatio(s.Level); ratio != nil {
		solution.MR, solution.MRLimits = &ratio.value, &ratio.limits
	}
	expected := t.mixture.Survival(years)
	survival := func(edr float64) float64 { return min(expected*math.Exp(-edr*years), 1) }

	o := &Observed{Sources: []VarianceSource{FromPersonYears}, SMR: t.smr(solution, s.Level, s.Warn), against: t.against}
	if !o.add(years, survival(excess.value), notes.Ignore) {
		return nil, errNoFollowUp
	}
	row := &o.Rows[0]
	row.Exposed = p.PersonYears / years
	row.Limits = mapLimits(&excess.limits, survival)
	row.Solution = solution
	row.FollowUp = FollowUp{IsGuessed: true, IsMedian: p.FromMedian}
	if t.mean > 0 {
		row.FollowUp.Shortfall = max(0, 1-t.withExcess(excess.value).wholeYears()/t.mean)
	}
	o.Listed = o.Rows
	o.Given = []Statement{t.describe(*row)}
	o.Method = t.method(excess.followUp)
	if p.FromMedian {
		s.Warn("median-follow-up", "the median follow-up stands for the mean, which in real cohorts was 18%% off on "+
			"average; give `mean_follow_up` or `person_years` if the paper has either")
	}
	return o, nil
}

func (p PersonTime) tally(s Setting) (*tally, error) {
	t := &tally{PersonTime: p, grid: newGrid(p.longest(s.Cohort.Size))}
	if s.Cohort.Size > 0 {
		t.mean = p.PersonYears / s.Cohort.Size
	}
	var err error
	if t.mixture, err = s.follow(t.grid.end()); err != nil {
		return nil, err
	}
	for _, time := range t.grid {
		spectrum := t.mixture.Spectrum(time)
		t.spectra = append(t.spectra, spectrum)
		t.expected = append(t.expected, t.mixture.Survival(time))
	}
	return t, nil
}

func (t *tally) stretch(c *course) followUp { return c.stretch(t.mean, t.Years > 0) }

func (t *tally) withExcess(edr float64) *course {
	survivals := make([]float64, len(t.grid))
	for i, time := range t.grid {
		survivals[i] = t.expected[i] * math.Exp(min(-edr*time, 600))
	}
	return t.grid.course(survivals)
}

func (t *tally) withRatio(mr float64) *course {
	survivals := slices.Repeat([]float64{1}, len(t.grid))
	t.mixture.Meter.Check()
	for i, spectrum := range t.spectra {
		if mr > 0 {
			survivals[i] = spectrum.Survival(mr)
		}
	}
	return t.grid.course(survivals)
}

// An estimate is the value of one constant, with the follow-up that goes with it.
type estimate struct {
	value    float64
	limits   numeric.Limits
	followUp followUp
}

// solve finds the constant whose curve has the rate D/Y, searching from a guess
// in steps of about the given size. Its limits hold the follow-up as it is there.
func (t *tally) solve(curve func(float64) *course, guess, step float64, level numeric.Level) *estimate {
	value, ok := numeric.RisingRoot(func(value float64) float64 {
		c := curve(value)
		return c.rate(t.stretch(c)) - t.Died/t.PersonYears
	}, guess, step)
	if !ok {
		return nil
	}
	e := &estimate{value: value, followUp: t.stretch(curve(value))}
	giving := func(rate float64) float64 {
		gap := func(v float64) float64 { return curve(v).rate(e.followUp) - rate }
		limit, found := numeric.RisingRoot(gap, value, step)
		ok = ok && found
		return limit
	}
	rates := t.rateLimits(level)
	e.limits = numeric.Limits{Low: value, High: giving(rates.High)}
	if t.Died > 0 {
		e.limits.Low = giving(rates.Low)
	}
	if !ok {
		return nil
	}
	return e
}

// solveRatio returns nil if the baseline has no deaths to multiply.
func (t *tally) solveRatio(level numeric.Level) *estimate {
	expected := t.baselineRate()
	if !(expected > 1e-14) {
		return nil
	}
	guess := t.Died / t.PersonYears / expected
	// Below 0 the ratio goes on as an excess, so that the search can pass through it.
	curve := func(mr float64) *course {
		if mr < 0 {
			return t.withExcess(mr - 1)
		}
		return t.withRatio(mr)
	}
	return t.solve(curve, guess, max(guess, t.rateLimits(level).High/expected)/4, level)
}

// rateLimits returns (D/Y)·exp(±z/√D), or with no deaths 0 and −ln(α/2)/Y.
func (t *tally) rateLimits(level numeric.Level) numeric.Limits {
	if t.Died == 0 {
		return numeric.Limits{High: -math.Log(level.Tail()) / t.PersonYears}
	}
	rate, spread := t.Died/t.PersonYears, math.Exp(level.Z/math.Sqrt(t.Died))
	return numeric.Limits{Low: rate / spread, High: rate * spread}
}

func (t *tally) baselineRate() float64 {
	c := t.withExcess(0)
	return c.rate(t.stretch(c))
}

// smr takes the expected deaths as the geometric mean of those under the EDR,
// D − edr·Y, and under the MR, D/mr, since real cohorts lie between the two.
func (t *tally) smr(s *Solution, level numeric.Level, warn notes.Warner) *SMR {
	const farApart = 1.7
	if s.MR == nil {
		return nil
	}
	expected := t.PersonYears * t.baselineRate()
	if t.Died > 0 {
		byExcess, byRatio := t.Died-s.EDR*t.PersonYears, t.Died / *s.MR
		expected = math.Sqrt(byExcess * byRatio)
		if max(byExcess/byRatio, byRatio/byExcess) > farApart {
			warn("expected-unsure", "the expected deaths are %.3g if the excess is the same at all ages, and %.3g if "+
				"the ratio is; the SMR uses a figure between them, and its limits leave that doubt out", byExcess, byRatio)
		}
	}
	perExpected := func(deaths float64) float64 { return deaths / expected }
	return &SMR{
		Deaths:         t.Died,
		PersonYears:    t.PersonYears,
		ExpectedDeaths: expected,
		Ratio:          perExpected(t.Died),
		Limits:         *mapLimits(new(level.Poisson(t.Died)), perExpected),
	}
}

// against compares D with Y × a model's rate, as a hazard over the mean time that a person could be followed.
func (t *tally) against(m *models.Model, sample Sample) ([]Datum, trial) {
	years := sample.Rows[0].Years
	var held *followUp
	trial := newCurveTrial(t.mixture.Project(m, sample.Name, t.grid), len(t.grid))
	trial.read = func(survivals, hazards []float64) {
		c, f := t.grid.course(survivals), held
		if f == nil {
			f = new(t.stretch(c))
		}
		hazards[0] = years * c.rate(*f)
	}
	trial.settle = func(survivals []float64) { held = new(t.stretch(t.grid.course(survivals))) }
	return []Datum{{Hazard: years * t.Died / t.PersonYears, Exposed: t.PersonYears / years}}, trial
}

func (t *tally) describe(row Row) Statement {
	time := " in " + notes.Number(t.PersonYears) + " person-years"
	switch {
	case t.FromMean:
		time = ", mean follow-up " + notes.Years(t.mean)
	case t.FromMedian:
		time = ", median follow-up " + notes.Years(t.mean)
	}
	if t.Years > 0 {
		time += ", longest " + notes.Years(t.Years)
	}
	return Statement{
		Years: row.Years,
		Given: notes.Number(t.Died) + " deaths" + time,
		How: fmt.Sprintf("the constant EDR that gives %.1f deaths per 1000 person-years",
			1000*t.Died/t.PersonYears),
		Survival: row.Survival,
	}
}

func (t *tally) method(f followUp) []string {
	followUp := "With no longest follow-up given, everyone is taken to have been followed for the same time, " +
		"the one that gives the person-years."
	switch {
	case f.shares != nil:
		followUp = "Follow-up is taken to be staggered: the share still followed falls from entry to the longest " +
			"follow-up, along the power curve that gives the person-years."
	case t.Years > 0:
		followUp = "Everyone is taken to have been followed until death or the stated time."
	}
	return []string{
		"The EDR and the MR are each the constant one that gives the study's deaths per person-year. " +
			"The observed survival is the one that follows from that EDR.",
		followUp,
		"Expected deaths are the geometric mean of those under a constant EDR and under a constant MR, " +
			"and the SMR has exact Poisson limits.",
	}
}
