package counts

import (
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/lazy"
)

var (
	// someDeaths matches the parameters of CDC WONDER that choose among deaths, and leave the population whole.
	someDeaths = lazy.Compile(`ICD|Cause|Injury|Place of Death|Weekday|Autopsy`)
	allDeaths  = lazy.Compile(`(?i)^all( causes.*)?$`)
	glosses    = lazy.Compile(`#| ?\([^;]*\)`)
)

// queriedEvent returns the causes or circumstances to which a query limits the deaths.
func (f *reader) queriedEvent() string {
	var limits []string
	for _, line := range f.Query() {
		name, value, _ := strings.Cut(line, ": ")
		value = glosses().ReplaceAllString(value, "")
		switch {
		case !someDeaths().MatchString(name) || allDeaths().MatchString(value):
		case strings.Contains(name, "ICD"):
			limits = append(limits, value)
		default:
			limits = append(limits, name+": "+value)
		}
	}
	return strings.Join(limits, "; ")
}

// queriedStretch returns the part of each year to which a query limits the deaths, and the line that does.
// Whole years are no stretch, since WONDER adds up their populations.
func (f *reader) queriedStretch() (line string, stretch heading.Stretch) {
	for _, line := range f.Query() {
		name, value, _ := strings.Cut(line, ": ")
		if !grid.HasWord(name, "year", "month", "week") || grid.HasWord(name, "age", "ages") {
			continue
		}
		if grid.HasWord(value, "partial") {
			return line, heading.Stretch{Words: "an unfinished year", Years: unknownPart}
		}
		covered, years := 0.0, map[string]bool{}
		for item := range strings.SplitSeq(value, ";") {
			switch part := heading.FindStretch(item).Years; {
			case grid.HasWord(item, "week"):
				covered += 1 / float64(heading.Weeks)
			case part > 0 && part < 1:
				covered += part
			default:
				covered++
			}
			years[yearInText().FindString(item)] = true
		}
		if share := covered / float64(len(years)); share < 0.99 {
			return line, heading.Stretch{Words: "part of a year", Years: share}
		}
	}
	return "", heading.Stretch{}
}
