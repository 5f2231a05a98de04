package curve

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

// figures is what a column's values show, whatever its heading says.
type figures struct {
	first, last      point // in time
	least, greatest  float64
	areWhole         bool // and have no percent sign
	greatestUnsigned float64
}

func figuresOf(points []point) figures {
	f := figures{first: points[0], last: points[0], least: math.Inf(1), greatest: math.Inf(-1), areWhole: true}
	for _, p := range points {
		isTopOfStep := p.Years == f.first.Years && p.Survival > f.first.Survival && f.first.Survival != 0
		if p.Years < f.first.Years || isTopOfStep {
			f.first = p
		}
		if p.Years >= f.last.Years {
			f.last = p
		}
		f.least = min(f.least, p.Survival)
		f.greatest = max(f.greatest, p.Survival)
		f.areWhole = f.areWhole && !p.isPercent && p.Survival == math.Trunc(p.Survival)
		if !p.isPercent {
			f.greatestUnsigned = max(f.greatestUnsigned, p.Survival)
		}
	}
	return f
}

func (f figures) startAt(value float64) bool { return f.first.Years == 0 && f.first.Survival == value }

func (f figures) startFull() bool { return f.startAt(100) || f.startAt(1) }

// convert turns the points' figures into survival, and says in words what they were.
func (f *File) convert(c *columns, points []point) (string, error) {
	seen := figuresOf(points)
	h := c.valueHeading(seen)
	if kind := kinds[h.Basis]; kind != kinds[c.Heading(c.value).Basis] {
		f.Warn("kind-from-title", "was read as %s, because its title says so; "+
			"if it is not, head the column `observed survival`", survivalNames[kind])
	}
	h = f.heedNotes(c, h, seen)
	h = f.withoutCohortSize(c, h, seen)
	h = f.withoutTumour(c, h)
	if cmp.Or(c.named, heading.Survival) == heading.Survival && isMisnamed(h, seen) {
		f.Warn("curve-from-shape", "has %s, which was read as survival since entry "+
			"because it falls from %g at time 0; if that is right, head it `survival`",
			c.Name(c.value), seen.first.Survival)
		h.Quantity, h.Period, h.Span = heading.Survival, 0, 0
	}
	if err := c.checkPeople(h, seen, len(points)); err != nil {
		return "", err
	}
	quantity, err := c.quantity(h, seen)
	if err != nil {
		return "", err
	}
	per := scaleOf(h.As(quantity), seen)
	if quantity == heading.CumulativeHazard && seen.greatestUnsigned/per > mostHazard {
		return "", fmt.Errorf("%s reaches %.4g, which would leave nobody alive; "+
			"give its scale in the heading, as (%%) or per 1000",
			c.Name(c.value), seen.greatest)
	}
	for i, p := range points {
		if !p.isPercent {
			p.Survival /= per
		}
		points[i].Survival = survivalFrom(quantity, p.Survival, seen)
	}
	f.Kind = kinds[h.Basis]
	f.warnOfValue(c, h, seen)
	return meaning(quantity, f.Kind, per, seen.first.isPercent), nil
}

// mostHazard is a cumulative hazard that leaves under one in 20,000 alive.
const mostHazard = 10

var kinds = map[heading.Basis]engine.SurvivalKind{
	heading.Relative: engine.Relative, heading.Excess: engine.Relative,
	heading.Net: engine.Net, heading.CauseSpecific: engine.CauseSpecific,
}

// valueHeading returns the value's heading, with what it leaves open taken from the title,
// unless the file has other kinds of curve that the title may be of.
func (c *columns) valueHeading(seen figures) heading.Heading {
	h, title := c.Heading(c.value), c.Title()
	h.Event = cmp.Or(h.Event, c.Heading(c.time).Event) // "Time to relapse"
	if c.hasOtherKinds() {
		return h
	}
	h.Event = cmp.Or(h.Event, title.Event)
	// A figure of survival may well have the title "Risk of death", so the curve must agree.
	isRising := seen.last.Survival > seen.first.Survival
	agrees := title.Quantity == heading.Survival || title.Quantity != heading.Unknown && isRising
	if leavesQuantityOpen(h, seen, title) && agrees {
		h.Quantity = title.Quantity
		h.Period, h.Span = cmp.Or(h.Period, title.Period), cmp.Or(h.Span, title.Span)
	}
	if h.Quantity != title.Quantity || h.Quantity == heading.Unknown {
		return h
	}
	h.Per = cmp.Or(h.Per, title.Per)
	if h.Whose != heading.Observed {
		h.Basis = cmp.Or(h.Basis, title.Basis)
	}
	return h
}

// checkPeople refuses rows of patients and counts of people, whose figures can pass for percents.
func (c *columns) checkPeople(h heading.Heading, seen figures, rows int) error {
	if !seen.areWhole || h.Per != 0 {
		return nil
	}
	areCodes := seen.greatest-seen.least == 1 && seen.greatest <= 2 && rows > 2
	isStatus := h.Quantity == heading.Status && seen.greatest <= 9
	if isStatus || areCodes && (!isCurve(h) || seen.last.Survival == seen.first.Survival) {
		return c.patientsError(c.value)
	}
	isCount := sheet.Holds(h, heading.Alive, heading.Deaths, heading.AtRisk, heading.Censored, heading.Population) ||
		(h.Quantity == heading.Unknown && h.Counted || c.isTitledAsCounts(h)) && !seen.startFull()
	isFalling := seen.last.Survival < seen.first.Survival
	isNearFull := seen.startFull() || math.Abs(seen.first.Survival/100-1) <= offTheAxis
	startsAtSize := seen.first.Years == 0 && isFalling && !isNearFull
	if isCount && (!sheet.Holds(h, heading.Alive, heading.Population) || !seen.startFull()) || startsAtSize {
		return fmt.Errorf("%s seems to count people, and a count says nothing of those who left alive; "+
			"give rows of `died` and `withdrawn` under `observed`, or if it is a share, "+
			"head it so: `survival (%%)`, `survival per 1000` or `mortality (%%)`", c.Name(c.value))
	}
	return nil
}

// isTitledAsCounts reports whether a column that names only its people has a title such as "Number at risk".
func (c *columns) isTitledAsCounts(h heading.Heading) bool {
	isCounts := func(title string) bool {
		t := heading.Read(title)
		return sheet.Holds(t, heading.Alive, heading.AtRisk, heading.Deaths) && t.Per == 0 && t.Rest == "" &&
			(t.Counted || t.Quantity == heading.AtRisk) && !grid.HasWord(title, "survival", "mortality")
	}
	return h.Quantity < heading.Survival && c.atRisk == none && slices.ContainsFunc(c.Titles, isCounts)
}

func (c *columns) patientsError(column int) error {
	return fmt.Errorf("%s holds each patient's status, so these are patient rows and not a curve; "+
		"read them with `records`",
		c.Name(column))
}

// isMisnamed reports whether a curve that falls from the top has a heading that only seems to say something else:
// it names its end point ("Death"), an arm ("Weekly paclitaxel"), or how often it is listed ("Yearly survival").
func isMisnamed(h heading.Heading, seen figures) bool {
	isFull := seen.startFull() && (h.Per == 0 || seen.startAt(h.Per))
	if !isFull || seen.greatest > seen.first.Survival || seen.last.Survival > seen.least {
		return false
	}
	switch h.Quantity {
	case heading.Deaths, heading.Mortality, heading.Rate:
		return h.Period == 0
	case heading.Unknown:
		return h.Span != 0 && h.Rest != ""
	}
	return h.Quantity == heading.Survival && grid.HasWord(h.Text, "yearly") && !grid.HasWord(h.Text, "probability")
}

// quantity returns Survival, Probability or CumulativeHazard, and refuses what does not run from entry.
func (c *columns) quantity(h heading.Heading, seen figures) (heading.Quantity, error) {
	// Papers call a curve by its length, as "5-year survival", and call cumulative deaths a "mortality rate".
	isLength := h.Period == heading.Fixed && h.Span >= 0.8*seen.last.Years &&
		(seen.first.Years == 0 || h.Span <= 1.1*seen.last.Years)
	isRate := sheet.Holds(h, heading.DeathRate, heading.Rate)
	isLooseRate := isRate && (h.Loose || h.Per == 100) && (seen.startAt(0) || h.Period == heading.Cumulative)
	isByInterval := h.Period != 0 && h.Period != heading.Cumulative && !isLength
	if h.Symbol && h.Period == 0 && c.named == heading.Unknown && !seen.startFull() && !seen.startAt(0) {
		h.Period, isByInterval = heading.Interval, true
	}
	if isByInterval || isRate && !isLooseRate && c.named == heading.Unknown {
		return 0, fmt.Errorf("%s holds %s, but a curve is cumulative from entry; "+
			"multiply the intervals' survivals together, or if it is cumulative already, head it so",
			c.Name(c.value), h)
	}
	switch {
	case h.Quantity == heading.CumulativeHazard:
		return heading.CumulativeHazard, nil
	case sheet.Holds(h, heading.Probability, heading.Mortality) && seen.last.Survival > seen.first.Survival:
		return heading.Probability, nil // whichever key names it
	case c.named != heading.Unknown:
		return c.named, nil
	case isRate, sheet.Holds(h, heading.Probability, heading.Mortality, heading.Deaths):
		return heading.Probability, nil
	case h.Quantity == heading.Share && seen.startAt(0) && grid.HasWord(h.Text, "risk"):
		return heading.Probability, nil
	case seen.startFull() && h.Quantity != heading.Ratio: // the heading is the name of a group, such as "Exposed"
	case sheet.Holds(h, heading.Ratio, heading.Expectancy, heading.YearsLived, heading.PersonYears,
		heading.Improvement, heading.Other, heading.Age):
		return 0, fmt.Errorf("%s holds %s, from which no survival follows; "+
			"name the right column, as in `columns: {survival: 2}`", c.Name(c.value), h)
	}
	return heading.Survival, nil
}

// scaleOf returns what stands for 1 in cells with no percent sign.
func scaleOf(h heading.Heading, seen figures) float64 {
	areFractions := seen.greatestUnsigned <= highestRelative
	switch {
	case h.Quantity == heading.Survival && areFractions: // axes labelled % often run from 0 to 1
		return 1
	case h.Per != 0:
		return h.Per
	case areFractions || h.Quantity == heading.CumulativeHazard:
		return 1
	}
	return 100
}

func survivalFrom(quantity heading.Quantity, figure float64, seen figures) float64 {
	switch {
	case quantity == heading.Probability:
		return 1 - figure
	case quantity == heading.CumulativeHazard && seen.greatest <= 0: // ln S
		return math.Exp(figure)
	case quantity == heading.CumulativeHazard:
		return math.Exp(-figure)
	}
	return figure
}

func (f *File) warnOfValue(c *columns, h heading.Heading, seen figures) {
	if h.Event != "" {
		f.Warn("other-event", "has a curve whose event is %s, not death from any cause, "+
			"and it is set against deaths from "+
			"all causes, so the EDR and MR do not measure excess mortality; use the study's overall survival", h.Event)
	}
	if !sheet.IsOwn(h) || !sheet.IsEstimate(h) {
		f.Warn("column-not-observed", "has %s in %s, which was taken for the study's own curve; check that it is",
			h, c.Name(c.value))
	}
	f.warnOfUnheededTitle(c, h)
	mayCount := sheet.Holds(c.Heading(c.value), heading.Alive, heading.Population) && h.Rest == "" && h.Per == 0
	if mayCount && seen.areWhole && seen.startAt(100) {
		f.Warn("curve-of-counts", "has 100 alive at entry, and was read as percents; "+
			"if it counts people and some left alive, "+
			"give rows of `died` and `withdrawn`, and if not, head it `survival (%%)`")
	}
}

var survivalNames = map[engine.SurvivalKind]string{
	engine.Overall: "survival", engine.Relative: "relative survival",
	engine.Net: "net survival", engine.CauseSpecific: "cause-specific survival",
}

func meaning(quantity heading.Quantity, kind engine.SurvivalKind, per float64, hasSigns bool) string {
	survival := survivalNames[kind]
	if hasSigns {
		per = 100
	}
	scale := scaleWords(per)
	switch {
	case quantity == heading.Probability:
		return fmt.Sprintf("cumulative mortality, %s, which leaves the %s", scale, survival)
	case quantity == heading.CumulativeHazard && scale == "as a fraction":
		return fmt.Sprintf("the cumulative hazard H, so that %s is exp(−H)", survival)
	case quantity == heading.CumulativeHazard:
		return fmt.Sprintf("the cumulative hazard H, %s, so that %s is exp(−H)", scale, survival)
	}
	return survival + ", " + scale
}

func scaleWords(per float64) string {
	switch per {
	case 100:
		return "in percent"
	case 1:
		return "as a fraction"
	}
	return fmt.Sprintf("per %.0f", per)
}
