package engine

import (
	"fmt"
	"math"

	"github.com/exact-edr/edr/engine/internal/numeric"
	"github.com/exact-edr/edr/lifetables"
	"github.com/exact-edr/edr/models"
)

// A projection integrates a model's rate, mr·m + edr, for every cell of a
// mixture, over steps that break at anniversaries and at the wanted times.
type projection struct {
	*mixture
	steps   []step
	first   []int // the first step of each year, and then len(steps)
	wanted  int   // the number of times asked for
	edr, mr *term
	budget  *budget
}

type step struct {
	from, to float64
	wanted   bool // one of the times asked for
}

// A term is one expression, evaluated once for each distinct value of the
// variables that it uses.
type term struct {
	key      string
	evaluate func(*models.Variables, []float64) float64
	cost     float64
	timed    bool
	slots    []slot
	slotOf   []int32   // by cell and then year
	values   []float64 // by slot; if timed, the mean over each step of the slot's year
}

type slot struct {
	models.Variables // of the first cell to need it
	year, offset     int
}

func newProjection(x *mixture, m *models.Model, group string, times []float64, b *budget) *projection {
	p := &projection{mixture: x, wanted: len(times), budget: b}
	from := 0.0
	for _, t := range times {
		for wanted := false; !wanted; {
			year := min(int(from+sameTime), x.years-1)
			to := float64(year + 1)
			if wanted = t <= to+sameTime; wanted {
				to = t
			}
			if year == len(p.first) {
				p.first = append(p.first, len(p.steps))
			}
			p.steps, from = append(p.steps, step{from, to, wanted}), to
		}
	}
	p.first = append(p.first, len(p.steps))
	p.edr, p.mr = p.newTerm("edr", m.EDR, group), p.newTerm("mr", m.MR, group)
	return p
}

func (p *projection) newTerm(key string, e *models.Expression, group string) *term {
	if e == nil {
		return nil
	}
	years := len(p.first) - 1
	t := &term{key: key, evaluate: e.Evaluator(), cost: evaluationCost(e), timed: e.Uses("t"), slotOf: make([]int32, len(p.cells)*years)}
	// The key holds the variables that the expression uses, and zero for the rest.
	var uses [6]bool
	for i, name := range []string{"age", "entry_age", "m", "e", "t"} {
		uses[i] = e.Uses(name)
	}
	uses[5] = e.Uses("male") || e.Uses("female") || e.Uses("sex")
	index, size := map[[6]uint64]int32{}, 0
	var last [6]uint64
	var lastSlot int32
	for i, c := range p.cells {
		for year := range years {
			v := models.Variables{Age: c.entryAge + float64(year), EntryAge: c.entryAge, Female: c.sex == lifetables.Female, Group: group}
			if uses[2] || uses[3] {
				v.Rate, v.LifeExpectancy = c.rate(c.entryAge, year), c.lifeExpectancy(c.entryAge, year)
			}
			var key [6]uint64
			for k, value := range [6]float64{v.Age, v.EntryAge, v.Rate, v.LifeExpectancy, float64(year), float64(c.sex)} {
				if uses[k] {
					key[k] = math.Float64bits(value)
				}
			}
			if key != last || len(t.slots) == 0 {
				n, seen := index[key]
				if !seen {
					n = int32(len(t.slots))
					index[key], t.slots = n, append(t.slots, slot{v, year, size})
					if size++; t.timed {
						size += p.first[year+1] - p.first[year] - 1
					}
				}
				last, lastSlot = key, n
			}
			t.slotOf[i*years+year] = lastSlot
		}
	}
	t.values = make([]float64, size)
	return t
}

// fill evaluates a term for one set of parameters.
func (p *projection) fill(t *term, parameters []float64) error {
	if t == nil {
		return nil
	}
	var v models.Variables
	calls := 0.0
	at := func(time float64) float64 {
		v.Time = time
		calls++
		return t.evaluate(&v, parameters)
	}
	for _, s := range t.slots {
		v, calls = s.Variables, 0
		steps := p.steps[p.first[s.year]:p.first[s.year+1]]
		if !t.timed {
			steps = steps[:1]
		}
		for k, step := range steps {
			var value float64
			if t.timed {
				value = numeric.Integral(at, step.from, step.to) / (step.to - step.from)
			} else {
				value = at(step.from)
			}
			if t.values[s.offset+k] = value; math.IsNaN(value) || math.IsInf(value, 0) {
				return fmt.Errorf("%s is not finite at age %.4g for a %s (entry age %.4g, %.4g to %.4g years after entry); guard the formula with min, max or ? :, or limit the ages with `range`",
					t.key, v.Age, map[bool]string{false: "male", true: "female"}[v.Female], v.EntryAge, step.from, step.to)
			}
		}
		if !p.budget.spend(calls * t.cost) {
			return errTooMuchWork
		}
	}
	return nil
}

// walk calls visit for each cell with the model's mean rate over each step.
func (p *projection) walk(parameters []float64, visit func(cell int, rates []float64)) error {
	for _, t := range []*term{p.edr, p.mr} {
		if err := p.fill(t, parameters); err != nil {
			return err
		}
	}
	if !p.budget.spend(10 * float64(len(p.cells)) * float64(len(p.steps))) {
		return errTooMuchWork
	}
	years, rates := len(p.first)-1, make([]float64, len(p.steps))
	for i := range p.cells {
		for year := range years {
			baseline := p.hazards[(year+1)*len(p.cells)+i] - p.hazards[year*len(p.cells)+i]
			for k := range p.first[year+1] - p.first[year] {
				rates[p.first[year]+k] = p.mr.value(i*years+year, k, 1)*baseline + p.edr.value(i*years+year, k, 0)
			}
		}
		visit(i, rates)
	}
	return nil
}

// value returns the term in the k-th step of a cell's year, or absent if the model has no such term.
func (t *term) value(cellYear, k int, absent float64) float64 {
	switch {
	case t == nil:
		return absent
	case t.timed:
		return t.values[t.slots[t.slotOf[cellYear]].offset+k]
	}
	return t.values[t.slotOf[cellYear]]
}

// A forecast is a model's survival at each wanted time, with how far it rests
// on rates below zero, under which a cell grows instead of dying out.
type forecast struct {
	survivals []float64
	// negative is the share of the cohort, or of its last survivors if that is
	// more, whose total rate goes below zero.
	negative float64
	// runaway is the largest share of any survival that comes from cells that
	// have grown a hundredfold.
	runaway float64
}

// forecast returns Σ pᵢ exp(−∫rate) at each wanted time.
func (p *projection) forecast(parameters []float64) (forecast, error) {
	survivals, grown := make([]float64, p.wanted), make([]float64, p.wanted)
	var entrants, survivors float64 // with a negative rate
	err := p.walk(parameters, func(cell int, rates []float64) {
		hazard, alive, n, below := 0.0, 0.0, 0, false
		for k, rate := range rates {
			step := &p.steps[k]
			below = below || rate < -1e-12
			if hazard += rate * (step.to - step.from); !step.wanted {
				continue
			}
			alive = p.weights[cell] * math.Exp(-hazard)
			if survivals[n] += alive; hazard < -2*math.Ln10 {
				grown[n] += alive
			}
			n++
		}
		if below {
			entrants, survivors = entrants+p.weights[cell], survivors+alive
		}
	})
	f := forecast{survivals: survivals, negative: entrants}
	for n, survival := range survivals {
		if survival > 0 {
			f.runaway, f.negative = max(f.runaway, grown[n]/survival), max(entrants, survivors/survival)
		}
	}
	return f, err
}
