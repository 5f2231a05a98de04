package curve

import (
	"regexp"
	"slices"

	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/lazy"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

var (
	cohortSize    = lazy.Compile(`(?i)\b(of|in|among|for|from|first) 10{0,2}[, ]?000\b`)
	namesScale    = lazy.Compile(`(?i)\b(per|out of)\b|[‰×/]`)
	tumour        = lazy.Compile(`\bNET\b`)
	netInCapitals = lazy.Compile(`\bNET.SURV`)
)

// says reports whether a pattern is in the curve's heading, or in anything written round the table.
func (c *columns) says(pattern *regexp.Regexp) bool {
	return pattern.MatchString(c.Heading(c.value).Text) ||
		slices.ContainsFunc(c.Notes(), func(note sheet.Note) bool { return pattern.MatchString(note.Text) })
}

// withoutCohortSize takes the 1000 of "Survival of 1000 patients" for no scale, if the figures could be percents.
// So few deaths may well be per 1000, so those are only warned of.
func (f *File) withoutCohortSize(c *columns, h heading.Heading, seen figures) heading.Heading {
	scale := max(h.Per, h.Times)
	switch {
	case scale < 1000, seen.greatestUnsigned > 100*highestRelative, !c.says(cohortSize()), c.says(namesScale()):
	case isMortality(h):
		f.Warn("scale-in-title", "names %.0f people, so %s was read %s; put its scale in its heading, "+
			"as (%%) or per 1000", scale, c.Name(c.value), scaleWords(scale))
	default:
		h.Per, h.Times = 0, 0
	}
	return h
}

// withoutTumour takes NET for a neuroendocrine tumour where the survival is said to be overall. It warns either way.
func (f *File) withoutTumour(c *columns, h heading.Heading) heading.Heading {
	own := c.Heading(c.value)
	if own.Basis != heading.Net || !tumour().MatchString(own.Text) || netInCapitals().MatchString(own.Text) {
		return h
	}
	reading := "net survival, though it may name a tumour"
	if c.says(namesOverall()) {
		h.Basis, reading = 0, "a tumour's name, since the survival is called overall"
	}
	f.Warn("kind-in-note", "has NET in %s, which was taken for %s; head it `observed survival` or `net survival`",
		c.Name(c.value), reading)
	return h
}
