package doubt

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/exact-edr/edr/engine/internal/mixture"
	"github.com/exact-edr/edr/engine/internal/notes"
	"github.com/exact-edr/edr/lifetables/grid"
)

// nameAgainstCohort spots a group that is named for some of the study's people, but has inherited the cohort of all.
func (g Group) nameAgainstCohort(warn notes.Warner) {
	if g.Name == "all" {
		return // most studies have no other group, and so need not load the vocabulary
	}
	g.nameAgainstSex(warn)
	g.nameAgainstAges(warn)
	g.nameAgainstYears(warn)
}

// nameAgainstSex takes a letter for a sex only where M and F stand together, since arms have letters too.
func (g Group) nameAgainstSex(warn notes.Warner) {
	male := g.Mixture.Cohort.Male
	sex, isSex := grid.ParseSex(g.Name)
	isPlain := len(g.Name) > 1 || g.HasGroup("M") && g.HasGroup("F")
	if !isSex || !isPlain {
		return
	}
	if sex == grid.Male && male < 1 || sex == grid.Female && male > 0 {
		warn("name-against-cohort", "it is named for one sex, but %.3g%% of it is taken to be male; "+
			"give it its own `cohort: {%s: 100%%}`", 100*male, sex)
	}
}

// decades are the ages that one word names.
var decades = map[string]string{
	"sexagenarian": "60-69", "septuagenarian": "70-79", "octogenarian": "80-89", "nonagenarian": "90-99",
}

// nameAgainstAges looks at adult ages. Bare figures count only if they fit some of the cohort and
// reach middle age, since "<40" is as often of body mass or of the heart's output.
func (g Group) nameAgainstAges(warn notes.Warner) {
	const fewestInside, mostOutside, middleAge = 0.02, 0.25, 45
	name := g.Name
	isOfAge := grid.HasWord(name, "age", "aged", "ages", "years", "y", "yrs", "under", "over", "older", "younger")
	if decade, ok := decades[strings.TrimSuffix(strings.ToLower(name), "s")]; ok {
		name, isOfAge = decade, true
	}
	band, isBand := grid.ParseAge(name)
	isBand = isBand && band.Kind != grid.SingleAge && band.Kind < grid.AllAges
	isAdult := band.From >= 18 || band.To >= 18 && !band.IsOpen()
	if !isBand || !isAdult {
		return
	}
	outside := g.shareOutside(band)
	switch {
	case outside <= mostOutside:
	case isOfAge:
		warn("name-against-cohort", "it is named for ages %s, but %.0f%% of it is taken to be of other ages; "+
			"give it its own `cohort: {age: ...}`", band, 100*outside)
	case 1-outside >= fewestInside && band.To >= middleAge:
		warn("name-against-cohort", "its name may be of ages, but %.0f%% of it is taken to be of other ages; "+
			"give it its own `cohort: {age: ...}`, or say in the name what was measured", 100*outside)
	}
}

// shareOutside returns the share of the cohort that is over a year from a band.
func (g Group) shareOutside(band grid.Age) float64 {
	outside := 0.0
	for _, w := range g.Ages.Weights {
		for i, age := range w.Ages {
			if age < float64(band.From)-1 || age > float64(band.To)+1 {
				outside += w.Share * w.Shares[i]
			}
		}
	}
	return outside
}

// yearsInName matches the 1980-1989 of a group's name.
var yearsInName = regexp.MustCompile(`\b((?:19|20)\d\d) ?(?:[-–—]|to) ?((?:19|20)\d\d)\b`)

// nameAgainstYears spots a group that is named for one era, and compared with the death rates of another.
func (g Group) nameAgainstYears(warn notes.Warner) {
	named := yearsInName.FindStringSubmatch(g.Name)
	if named == nil || grid.HasWord(g.Name, "born", "birth") {
		return
	}
	first, _ := strconv.Atoi(named[1]) // digits, by the pattern
	last, _ := strconv.Atoi(named[2])
	c := g.Mixture.Cohort
	year, isPeriod := mixture.Period(g.Mixture.Baseline[0])
	followUp := g.Times[len(g.Times)-1]
	switch {
	case !isPeriod && math.Abs(float64(c.FirstEntry+c.LastEntry-first-last))/2 > 2:
		warn("name-against-cohort", "it is named for %s, but is taken to have entered from %d to %d; "+
			"give it its own `cohort: {entry: %d-%d}`", named[0], c.FirstEntry, c.LastEntry, first, last)
	case isPeriod && year != 0 && isOtherEra(year, float64(first+last)/2, followUp):
		warn("name-against-cohort", "it is named for %s, but the table is of %d; "+
			"give it its own `baseline`, with a year of its time", named[0], year)
	}
}
