// Package mixture sets a cohort's weights against a baseline, and gives its
// expected survival and its survival under a model.
//
// Sexes, ages, entry years and the parts of a blend are all just cells. With pᵢ
// the weight of cell i and mᵢ its baseline rate,
//
//	expected survival   E(t) = Σ pᵢ·exp(−∫mᵢ)
//	at a constant ratio r      Σ pᵢ·exp(−r·∫mᵢ)
//	under a model              Σ pᵢ·exp(−∫(mr·mᵢ + edr))
package mixture

import (
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/exact-edr/edr/engine/internal/ages"
	"github.com/exact-edr/edr/engine/internal/notes"
	"github.com/exact-edr/edr/engine/internal/scratch"
	"github.com/exact-edr/edr/engine/internal/work"
	"github.com/exact-edr/edr/lifetables"
)

// SameTime is how near two times are when they count as one: 1/12 written as
// 0.083333333 is still a month.
const SameTime = 1e-7

// LastAge is where the engine stops following people. Hardly anyone is left by then.
const LastAge = 130

// A Population is a cohort with its weights and its baseline.
type Population struct {
	Cohort   ages.Cohort
	Ages     []ages.AgeWeights
	Baseline Baseline
	Meter    *work.Meter
	// Since is the years from entry that its people have already survived. Their Ages are those of now, from
	// which all times run; only a model's t and entry_age, and select rates, look back to entry.
	Since float64
}

// A Mixture is a population as weighted cells, followed for some years.
type Mixture struct {
	Population
	Tables  []TableUse
	Weights []float64 // by cell

	strands       []*strand // their cells are in order of sex, strand and age
	years         int       // of follow-up covered
	anniversaries *anniversaries
}

func yearsCovering(t float64) int { return max(1, int(math.Ceil(t-SameTime))) }

// Follow returns the population's mixture for follow-up until a time.
func (p Population) Follow(until float64, warn notes.Warner) (*Mixture, error) {
	x := &Mixture{Population: p, years: yearsCovering(until), anniversaries: &anniversaries{}}
	x.Weights = make([]float64, 0, p.cellCount())
	for _, w := range p.Ages {
		x.Tables = x.Tables[:0] // the same for each sex
		for _, part := range p.Baseline {
			if err := x.add(w, part, warn); err != nil {
				return nil, err
			}
		}
	}
	if err := x.checkEntryAges(warn); err != nil {
		return nil, err
	}
	return x, nil
}

func (p Population) cellCount() int {
	count := 0
	for _, part := range p.Baseline {
		entries := Entries(part, p.Cohort)
		for _, w := range p.Ages {
			count += entries * len(w.Ages)
		}
	}
	return count
}

// add appends the cells of one sex on one table.
func (x *Mixture) add(w ages.AgeWeights, part BaselinePart, warn notes.Warner) error {
	calendar, err := part.calendar(x.Cohort, x.years, warn)
	if err != nil {
		return err
	}
	schedules, err := part.schedules(calendar, w.Sex, warn)
	if err != nil {
		return err
	}
	_, isPeriod := Period(part)
	x.Tables = append(x.Tables, TableUse{BaselinePart: part, Years: slices.Compact(calendar), Moving: !isPeriod})

	entries := Entries(part, x.Cohort)
	for entry := range entries {
		x.Meter.Check()
		x.strands = append(x.strands, &strand{
			sex:       w.Sex,
			weight:    part.Share * ages.EntryShare(&w, entry, entries),
			schedules: schedules[entry:],
			duration:  int(math.Round(x.Since)),
			ages:      w.Ages,
			first:     len(x.Weights),
		})
		for i := range w.Ages {
			ofAge := part.Share * ages.EntryShareAt(&w, i, entry, entries)
			x.Weights = append(x.Weights, w.Share*ofAge*w.Shares[i])
		}
	}
	return nil
}

// cells yields each cell with its index.
func (x *Mixture) cells(yield func(int, cell) bool) {
	for _, s := range x.strands {
		for i, age := range s.ages {
			if !yield(s.first+i, s.at(age)) {
				return
			}
		}
	}
}

// Unmetered returns the mixture for use once its calculation has ended.
func (x *Mixture) Unmetered() *Mixture {
	free := *x
	free.Meter = nil
	return &free
}

// IsSelect reports whether any of its tables has select rates.
func (x *Mixture) IsSelect() bool {
	return slices.ContainsFunc(x.strands, func(s *strand) bool {
		_, _, isSelect := s.schedule(0).SelectAges()
		return isSelect
	})
}

func (x *Mixture) agesOf(sex lifetables.Sex) *ages.AgeWeights {
	if x.Ages[0].Sex == sex {
		return &x.Ages[0]
	}
	return &x.Ages[1]
}

// Survival returns E(t) = Σ pᵢSᵢ(t).
func (x *Mixture) Survival(t float64) float64 { return x.SurvivalAtRatio(1, t) }

// SurvivalAtRatio returns Σ pᵢSᵢ(t)ʳ, the survival with every baseline rate multiplied by r.
func (x *Mixture) SurvivalAtRatio(r, t float64) float64 {
	return Exposure{x.Weights, x.HazardsAt(t)}.Survival(r)
}

// A Moment is a mixture at one time from entry.
type Moment struct {
	Exposure
	Years    float64
	Survival float64 // E

	x         *Mixture
	survivals []float64 // by cell
}

// At returns the mixture at a time.
func (x *Mixture) At(t float64) Moment { return x.at(t, make([]float64, len(x.Weights))) }

// Moments yields the mixture at each of some times, with its index. Each takes the place of the one before.
func (x *Mixture) Moments(times []float64) iter.Seq2[int, Moment] {
	return func(yield func(int, Moment) bool) {
		room := scratch.Borrow(len(x.Weights))
		defer room.Return()
		for i, t := range times {
			if !yield(i, x.at(t, room.Values)) {
				return
			}
		}
	}
}

func (x *Mixture) at(t float64, room []float64) Moment {
	e := Exposure{x.Weights, x.HazardsAt(t)}
	survivals := e.survivals(room, 1, 0)
	return Moment{Exposure: e, Years: t, Survival: floats.Dot(e.Weights, survivals), x: x, survivals: survivals}
}

// atWholeAge returns the survival of a strand's cell, if its ages are whole and it has that one.
func (m *Moment) atWholeAge(s *strand, age int) (survival float64, ok bool) {
	i := age - int(s.ages[0])
	if i < 0 || i >= len(s.ages) || s.ages[i] != float64(age) {
		return 0, false
	}
	return m.survivals[s.first+i], true
}

// ByAge returns survival by sex and entry age, averaged over entry years and tables. The caller must not change it.
func (m Moment) ByAge() [][]float64 {
	byAge := make([][]float64, len(m.x.Ages))
	rest := m.survivals
	for i, w := range m.x.Ages {
		strands := m.x.strandsOf(w.Sex)
		if len(strands) == 1 {
			byAge[i], rest = rest[:len(w.Ages)], rest[len(w.Ages):]
			continue
		}
		byAge[i] = make([]float64, len(w.Ages))
		for _, s := range strands {
			floats.AddScaled(byAge[i], s.weight, rest[:len(w.Ages)])
			rest = rest[len(w.Ages):]
		}
	}
	return byAge
}

func (x *Mixture) strandsOf(sex lifetables.Sex) []*strand {
	each := len(x.strands) / len(x.Ages)
	if x.Ages[0].Sex == sex {
		return x.strands[:each]
	}
	return x.strands[each:]
}

// LifeExpectancyAt returns the baseline's life expectancy at any age, for a mixture of one sex.
func (x *Mixture) LifeExpectancyAt(age float64) float64 {
	sum := 0.0
	for _, s := range x.strands {
		sum += s.weight * s.at(age).lifeExpectancy(0)
	}
	return sum
}

// MergeTimes returns the times of all the lists in order, each once.
func MergeTimes(lists ...[]float64) []float64 {
	times := slices.Concat(lists...)
	slices.Sort(times)
	merged := times[:0]
	for _, t := range times {
		if len(merged) == 0 || t-merged[len(merged)-1] > SameTime {
			merged = append(merged, t)
		}
	}
	return merged
}

// YearsLivedAtExcess returns ∫E(t)·exp(−d·t) from entry to a time, roughly: the rate is held for a year at a time.
func (x *Mixture) YearsLivedAtExcess(d, until float64) float64 {
	const fewest = 1e-9
	sum, alive := 0.0, 1.0
	for from := 0.0; from < until && alive > fewest; from++ {
		to := min(from+1, until)
		left := max(x.Survival(to)*math.Exp(-d*to), fewest)
		sum += alive * lifetables.YearsLived(math.Log(alive/left)/(to-from), to-from)
		alive = left
	}
	return sum
}

// MeanLifeAtRatio returns ∫Σ pᵢSᵢ(t)ʳ over the rest of life. The last rate goes on for whoever outlives the mixture.
func (x *Mixture) MeanLifeAtRatio(r float64) float64 {
	sum := 0.0
	for i, c := range x.cells {
		x.Meter.Check()
		alive, before, after := x.Weights[i], 0.0, 0.0
		for year := 0; year < x.years && alive > 1e-18; year++ {
			before, after = c.rates(year)
			sum += alive * lifetables.YearsLived(r*before, c.birthday())
			alive *= math.Exp(-r * before * c.birthday())
			sum += alive * lifetables.YearsLived(r*after, c.fraction)
			alive *= math.Exp(-r * after * c.fraction)
		}
		if alive > 1e-18 {
			sum += alive / (r * after)
		}
	}
	return sum
}
