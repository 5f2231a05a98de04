package engine

// defaultHorizons serve a group with no times of its own.
var defaultHorizons = []float64{1, 5, 10, 20}

// A prepared group is ready to be solved: its inputs are known to fit together.
type prepared struct {
	Group
	mixture  *mixture
	observed *observed
	times    []float64 // of its horizons
}

// prepare sets a group with the given age weights against a baseline. An error
// is about the baseline or the outcome, and its Index is left to the caller.
func prepare(g Group, ages []AgeWeights, warn warner) (*prepared, *Error) {
	p := &prepared{Group: g, observed: observe(g, warn)}
	if counts, ok := g.Observed.(PersonTime); ok {
		// The follow-up may be unknown so far, so this mixture's warnings would not be the right ones.
		x, err := newMixture(g.Cohort, ages, g.Baseline, counts.longest(g.Cohort.Size), ignore)
		if err != nil {
			return nil, errorAt(GroupBaseline, 0, err)
		}
		if p.observed, err = counts.observe(x, g.Cohort.Size); err != nil {
			return nil, errorAt(GroupOutcome, 0, err)
		}
	}
	if p.times = mergeTimes(p.observed.times(), g.Horizons); len(p.times) == 0 {
		p.times = defaultHorizons
	}
	var err error
	if p.mixture, err = newMixture(g.Cohort, ages, g.Baseline, p.end(), warn); err != nil {
		return nil, errorAt(GroupBaseline, 0, err)
	}
	return p, nil
}

func (p *prepared) end() float64 { return p.times[len(p.times)-1] }

// solveHorizons gives all that a comparison of baselines shows of a group.
func (p *prepared) solveHorizons(l level, warn warner) (GroupResult, error) {
	x := p.mixture
	r := GroupResult{Input: p.Group, Weights: x.ages, Tables: x.tables, Variance: p.observed.sources, mixture: x}
	r.AgeMean, r.AgeSD = pooledMoments(x.ages)
	x.checkLastAge(p.end(), p.Baseline, warn)
	var err error
	if r.Horizons, err = horizons(x, p.observed, p.times, l, warn); p.Cycles {
		markCycles(r.Horizons, p.Horizons)
	}
	return r, err
}

func (p *prepared) solve(l level, warn warner) (GroupResult, error) {
	r, err := p.solveHorizons(l, warn)
	if err != nil {
		return r, err
	}
	r.Intervals = intervals(p.mixture, p.observed, r.Horizons, l)
	r.ConstantEDR = constantEDRTest(p.observed, r.Intervals)
	if !p.observed.isWeighted() {
		r.Variance = nil
		for _, h := range r.Horizons {
			if h.Observed != nil && h.Observed.EDRLimits != nil {
				r.Variance = []VarianceSource{FromLimits}
			}
		}
	}
	if hasAssumedSD(p.Cohort) {
		for _, sd := range []float64{5, 15} {
			if horizons, ok := p.atSD(sd, l); ok {
				r.Sensitivity = append(r.Sensitivity, Sensitivity{sd, horizons})
			} else {
				warn("age-sd-assumed", "an SD of %g years is not possible with this mean age and table, so it is not shown", sd)
			}
		}
	}
	return r, nil
}

func hasAssumedSD(c Cohort) bool {
	_, male := c.MaleAges.(MeanAlone)
	_, female := c.FemaleAges.(MeanAlone)
	return male && c.Male > 0 || female && c.Male < 1
}

// atSD solves the horizons again with another SD in place of the assumed one.
func (p *prepared) atSD(sd float64, l level) ([]Horizon, bool) {
	ages, fault := weighAges(p.Cohort, sd, ignore)
	if fault != nil {
		return nil, false
	}
	other, fault := prepare(p.Group, ages, ignore)
	if fault != nil {
		return nil, false
	}
	r, err := other.solveHorizons(l, ignore)
	return r.Horizons, err == nil
}
