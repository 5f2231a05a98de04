package mixture

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/exact-edr/edr/engine/internal/numeric"
	"github.com/exact-edr/edr/models"
)

// A Projection integrates a model's rate, mr·m + edr, over steps that break at
// anniversaries, birthdays and the wanted times.
//
// The model is evaluated once for each class of cells that it cannot tell apart.
// Unless it reads the table, a class is all the cells of one sex and entry age,
// however many entry years and tables there are.
type Projection struct {
	x       *Mixture
	model   *models.Model
	group   string
	times   []float64
	steps   []Step
	first   []int // the first step of each year, and then len(steps)
	cells   []cell
	classes []cell  // a member of each
	classOf []int32 // by cell
	edr, mr *formula

	shares   []float64   // by class
	unfaded  [][]float64 // by wanted time and class: the weight left before the model's own hazard
	baseline [][]float64 // by step and class: the rate that mr multiplies
}

// A Step is a span in which each cell has one baseline rate.
type Step struct {
	From, To float64
	Wanted   bool // it ends at one of the times asked for
	year     int
}

// middle returns the time into its follow-up year of the step's middle.
func (s Step) middle() float64 { return (s.From+s.To)/2 - float64(s.year) }

// Project prepares a model for rising times. Group is the value of the variable of that name.
func (x *Mixture) Project(m *models.Model, group string, times []float64) *Projection {
	readsTable := m.MR != nil || m.Uses("m") || m.Uses("e")
	return x.project(m, group, times, readsTable)
}

// Rough returns a quicker projection for a search to explore, in which a model
// sees only the table of the middle entry year. It is p itself if that saves nothing.
func (p *Projection) Rough() *Projection {
	if len(p.classes) < len(p.cells) || len(p.x.strands) == len(p.x.Ages) {
		return p
	}
	return p.x.project(p.model, p.group, p.times, false)
}

func (x *Mixture) project(m *models.Model, group string, times []float64, byCell bool) *Projection {
	p := &Projection{x: x, model: m, group: group, times: times, cells: make([]cell, 0, len(x.Weights))}
	for _, c := range x.cells {
		p.cells = append(p.cells, c)
	}
	p.divide()
	p.classify(byCell)
	p.edr = p.newFormula("edr", m.EDR, 0)
	p.mr = p.newFormula("mr", m.MR, 1)
	return p
}

// divide cuts follow-up into steps.
func (p *Projection) divide() {
	breaks := p.breaks()
	from := 0.0
	for _, t := range p.times {
		for wanted := false; !wanted; {
			year := min(int(from+SameTime), p.x.years-1)
			next, _ := slices.BinarySearch(breaks, from-float64(year)+SameTime)
			to := float64(year) + breaks[min(next, len(breaks)-1)]
			wanted = t <= to+SameTime || next == len(breaks)
			if wanted {
				to = t
			}
			if year == len(p.first) {
				p.first = append(p.first, len(p.steps))
			}
			p.steps = append(p.steps, Step{From: from, To: to, Wanted: wanted, year: year})
			from = to
		}
	}
	p.first = append(p.first, len(p.steps))
}

// breaks returns the times into a year at which some cell's rate changes, the last being 1.
func (p *Projection) breaks() []float64 {
	breaks := []float64{1}
	for _, c := range p.cells {
		isKnown := func(t float64) bool { return math.Abs(t-c.birthday()) <= SameTime }
		if c.fraction > 0 && !slices.ContainsFunc(breaks, isKnown) {
			breaks = append(breaks, c.birthday())
		}
	}
	slices.Sort(breaks)
	return breaks
}

func (p *Projection) classify(byCell bool) {
	p.classOf = make([]int32, 0, len(p.cells))
	if byCell {
		p.classes = p.cells
		for i := range p.cells {
			p.classOf = append(p.classOf, int32(i))
		}
		return
	}
	for _, w := range p.x.Ages {
		strands := p.x.strandsOf(w.Sex)
		for range strands {
			for k := range w.Ages {
				p.classOf = append(p.classOf, int32(len(p.classes)+k))
			}
		}
		for _, age := range w.Ages {
			p.classes = append(p.classes, strands[len(strands)/2].at(age))
		}
	}
}

// fill evaluates both formulas for one set of parameters.
func (p *Projection) fill(parameters []float64) error {
	if err := p.edr.fill(parameters); err != nil {
		return err
	}
	return p.mr.fill(parameters)
}

// Walk calls visit for each step in turn, with the model's mean rate over it in
// each cell. The rates are only valid during the call.
func (p *Projection) Walk(parameters []float64, visit func(s Step, rates []float64)) error {
	if err := p.fill(parameters); err != nil {
		return err
	}
	rates := make([]float64, len(p.cells))
	for k, step := range p.steps {
		p.x.Meter.Spend(5 * float64(len(rates)))
		edr, mr := p.edr.in(k), p.mr.in(k)
		for i, class := range p.classOf {
			rates[i] = mr[class]*p.cells[i].rateAt(step.year, step.middle()) + edr[class]
		}
		visit(step, rates)
	}
	return nil
}

// Survivals writes the survival at each wanted time. It returns the largest
// share of any that comes from classes which negative rates have made grow a hundredfold.
func (p *Projection) Survivals(parameters, survivals []float64) (runaway float64, err error) {
	if err := p.fill(parameters); err != nil {
		return 0, err
	}
	if p.unfaded == nil {
		p.share()
	}
	hazards := make([]float64, len(p.classes))
	left := make([]float64, len(p.classes)) // e^(−hazard)
	n := 0
	for k, step := range p.steps {
		p.x.Meter.Spend(2 * float64(len(hazards)))
		p.advance(hazards, k)
		if !step.Wanted {
			continue
		}
		p.x.Meter.Spend(8 * float64(len(hazards)))
		numeric.Exps(left, hazards, -1, 0)
		survival, grown := 0.0, 0.0
		for c, weight := range p.unfaded[n] {
			alive := weight * left[c]
			survival += alive
			if alive > 100*p.shares[c] {
				grown += alive
			}
		}
		if grown > 0 {
			runaway = max(runaway, grown/survival)
		}
		survivals[n] = survival
		n++
	}
	return runaway, nil
}

// advance adds to each class the model's own hazard over step k: that of the
// EDR, and with an MR the baseline's too.
func (p *Projection) advance(hazards []float64, k int) {
	span := p.steps[k].To - p.steps[k].From
	if p.model.EDR != nil {
		floats.AddScaled(hazards, span, p.edr.in(k))
	}
	if p.model.MR != nil {
		for c, ratio := range p.mr.in(k) {
			hazards[c] += span * ratio * p.baseline[k][c]
		}
	}
}

// share works out, once, all that does not depend on the parameters.
func (p *Projection) share() {
	shares := make([]float64, len(p.classes))
	for i, class := range p.classOf {
		shares[class] += p.x.Weights[i]
	}
	var unfaded, baseline [][]float64
	covered := make([]float64, len(p.classes)) // the baseline hazard that the model's own includes
	for _, step := range p.steps {
		p.x.Meter.Check()
		if p.model.MR != nil {
			rates := make([]float64, len(p.classes))
			for c := range rates {
				rates[c] = p.classes[c].rateAt(step.year, step.middle())
			}
			floats.AddScaled(covered, step.To-step.From, rates)
			baseline = append(baseline, rates)
		}
		switch {
		case !step.Wanted:
		case p.model.MR != nil && len(p.classes) == len(p.cells):
			unfaded = append(unfaded, shares)
		default:
			weights := make([]float64, len(p.classes))
			for i, hazard := range p.x.HazardsAt(step.To) {
				class := p.classOf[i]
				weights[class] += p.x.Weights[i] * math.Exp(covered[class]-hazard)
			}
			unfaded = append(unfaded, weights)
		}
	}
	p.shares, p.unfaded, p.baseline = shares, unfaded, baseline
}
