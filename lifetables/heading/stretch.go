package heading

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/exact-edr/edr/lifetables/internal/lazy"
	"github.com/exact-edr/edr/lifetables/internal/lexicon"
)

// A Stretch is a part of the calendar that is not one year.
type Stretch = lexicon.Stretch

const (
	aYear = `((?:19|20)\d\d)`
	// These keep a year and month apart from a longer number, and from a whole date.
	opening = `(^|[^\d./-]|\pL[./-])`
	closing = `($|[^\d._/-]|[._/-]+(?:$|[^\d._/-]))`
)

// respellings undo what R, Stata and databases make of a period: Deaths.2018.2020, deaths20182020, 2021-W05.
var respellings = []struct {
	pattern lazy.Pattern
	as      string
}{
	{lazy.Compile(`(\pL)[._]+|[._]+(\pL)`), "$1 $2"},
	{lazy.Compile(`(\pL\pL|\b[Xx])` + aYear), "$1 $2"},
	{lazy.Compile(`\b` + aYear + `[._ ]*` + aYear + `\b`), "$1-$2"},
	{lazy.Compile(opening + aYear + `[._]*(\d\d)` + closing), "$1$2-$3$4"},
	{lazy.Compile(`(?i)(?:` + aYear + `[ _-]?w|\bwk ?|\bweek)(\d\d?)\b`), " week $2"},
}

// numberedMonth matches 2020-04, 2020M04 and 4/2020.
var numberedMonth = lazy.Compile(`(?i)` + opening + aYear + `(?:[/-]| ?m)(0[1-9]|1[0-2])` + closing +
	`|` + opening + `(0?[1-9]|1[0-2])[/-]` + aYear + closing)

// FindStretch returns the run of years, or the part of a year, that a heading or title names, in words or as a program
// writes it. A date of publication names none.
func FindStretch(text string) Stretch {
	for _, r := range respellings {
		text = r.pattern().ReplaceAllString(text, r.as)
	}
	text = stamps().ReplaceAllString(text, "")
	if stretch := lexicon.FindStretch(text); stretch.Years != 0 {
		return stretch
	}
	var months []string
	for _, match := range numberedMonth().FindAllStringSubmatch(text, -1) {
		year, _ := strconv.Atoi(match[2] + match[7]) // digits, by the pattern
		month, _ := strconv.Atoi(match[3] + match[6])
		if isFinancialYear := strings.Contains(match[0], fmt.Sprintf("%d/%02d", year, (year+1)%100)); !isFinancialYear {
			months = append(months, fmt.Sprint(time.Month(month), " ", year))
		}
	}
	return lexicon.FindStretch(strings.Join(months, " to "))
}
