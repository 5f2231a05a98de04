package rates

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/exact-edr/edr/engine"
)

type solver struct {
	*Study
	level
	warnings []engine.Warning
	warned   map[engine.Warning]bool
}

func (s *solver) warn(code, format string, args ...any) {
	if w := (engine.Warning{Code: code, Message: fmt.Sprintf(format, args...)}); !s.warned[w] {
		s.warned[w], s.warnings = true, append(s.warnings, w)
	}
}

// Solve computes a study's rates. The error joins one *Error for each
// population that is at fault.
func Solve(study *Study) (*Result, error) {
	s := &solver{Study: study, level: level(cmp.Or(study.Confidence, 0.95)), warned: map[engine.Warning]bool{}}
	result := &Result{Study: study}
	var errs []error
	for i, p := range study.Populations {
		r := s.crude(p)
		if err := s.standardise(&r, p); err != nil {
			err.Population, err.Message = i, fmt.Sprintf("%.60s: %s", p.Name, err.Message)
			errs = append(errs, err)
		}
		result.Populations = append(result.Populations, r)
	}
	if len(errs) > 0 {
		return nil, errors.Join(errs...)
	}
	s.compareWithFirst(result.Populations)
	result.Summary = engine.Summary{About: study.About, Confidence: float64(s.level), Warnings: s.warnings}
	return result, nil
}

// isCounted reports whether every stratum has a count of deaths, not a rate.
func isCounted(p Population) bool {
	return len(p.Strata) > 0 && !slices.ContainsFunc(p.Strata, func(s Stratum) bool { return s.Deaths == nil })
}

// crude gives the rates that need no standard.
func (s *solver) crude(p Population) PopulationResult {
	r := PopulationResult{Name: p.Name, PersonYears: p.PersonYears, Deaths: p.Deaths}
	var size, deaths float64
	for _, stratum := range p.Strata {
		if size += stratum.Size; stratum.hasMortality() {
			deaths += stratum.deaths()
		}
	}
	if len(p.Strata) > 0 && !p.Shares {
		r.PersonYears = &size
	}
	if isCounted(p) {
		r.Deaths = &deaths
	}
	if r.Deaths != nil && r.PersonYears != nil {
		r.Crude = s.poisson(*r.Deaths, *r.PersonYears)
	} else if len(p.Strata) > 0 && p.Strata[0].hasMortality() {
		r.Crude = &Estimate{Value: deaths / size}
	}
	for _, stratum := range p.Strata {
		result := StratumResult{Input: stratum}
		if stratum.Deaths != nil && stratum.Size > 0 {
			result.Rate = s.poisson(*stratum.Deaths, stratum.Size)
		} else if stratum.Rate != nil {
			result.Rate = &Estimate{Value: *stratum.Rate}
		}
		if stratum.hasMortality() && deaths > 0 {
			result.DeathShare = new(stratum.deaths() / deaths)
		}
		r.Strata = append(r.Strata, result)
	}
	if p.InfantDeaths != nil {
		r.InfantMortality = s.poisson(*p.InfantDeaths, *p.LiveBirths)
	}
	if p.MaternalDeaths != nil {
		r.MaternalMortality = s.poisson(*p.MaternalDeaths, *p.LiveBirths)
	}
	for _, cause := range p.Causes {
		r.Causes = append(r.Causes, s.cause(cause, r))
	}
	return r
}

func (s *solver) cause(cause Cause, of PopulationResult) CauseResult {
	result := CauseResult{Input: cause}
	if of.PersonYears != nil {
		result.Rate = s.poisson(cause.Deaths, *of.PersonYears)
	}
	if of.Deaths != nil && *of.Deaths > 0 {
		result.DeathShare = new(cause.Deaths / *of.Deaths)
	}
	if cause.Cases != nil && *cause.Cases > 0 {
		result.CaseFatality = new(cause.Deaths / *cause.Cases)
	}
	return result
}

// standardise gives the direct rate, and the expected deaths from the first of
// these that there is: the study's own figure, a life table, the standard's rates.
func (s *solver) standardise(r *PopulationResult, p Population) *Error {
	stratified := len(p.Strata) > 0
	hasRates := s.Standard != nil && s.Standard.Strata[0].hasMortality()
	useTable := p.Expected == nil && s.Baseline != nil && stratified && p.Strata[0].Age != nil
	useStandard := p.Expected == nil && !useTable && hasRates && stratified
	isDirect := s.Standard != nil && s.Standard.Sized && stratified && p.Strata[0].hasMortality()
	var blocks []block
	var rates []float64
	var err *Error
	if isDirect || useStandard {
		blocks, err = join(p.Strata, s.Standard.Strata)
	}
	if err == nil && isDirect {
		err = s.direct(r, p, blocks)
	}
	if err == nil && useTable {
		if rates, err = s.tableRates(p); hasRates {
			s.warn("two-references", "both the standard and the baseline have rates; expected deaths come from the baseline")
		}
	} else if err == nil && useStandard {
		rates, err = standardRates(p, blocks)
	}
	switch {
	case err != nil:
		return err
	case rates != nil:
		expect(r, p, rates)
	case p.Expected != nil:
		if r.ExpectedDeaths = p.Expected; r.PersonYears != nil {
			r.ExpectedRate = new(*p.Expected / *r.PersonYears)
		}
	case (s.Standard != nil && !isDirect || s.Baseline != nil) && p.LiveBirths == nil:
		s.warn("not-standardised", "%s is not standardised: a direct rate needs deaths or rates by stratum, and an SMR needs people by stratum and reference rates for them", p.Name)
	}
	if s.compareWithExpected(r); useStandard && s.Standard.Sized && r.SMR != nil {
		r.Indirect = r.SMR.linear(s.Standard.crudeRate(), 0)
	}
	return nil
}

func (s *solver) compareWithFirst(results []PopulationResult) {
	first := results[0]
	for i := range results {
		switch r := &results[i]; {
		case r.Direct == nil:
		case first.Direct == nil || first.Direct.Value == 0:
			s.warn("no-first", "the first population has no direct rate above zero, so there are no ratios to it")
		default:
			r.DirectToFirst = new(r.Direct.Value / first.Direct.Value)
			if !slices.EqualFunc(r.Bands, first.Bands, func(a, b Band) bool { return a.Weight == b.Weight }) {
				s.warn("bands-differ", "%s is standardised on other bands than %s, so their ratio is only partly adjusted", r.Name, first.Name)
			}
		}
	}
}
