package abstract

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/exact-edr/edr/engine"
)

// adjectives shorten the titles of the built-in tables.
var adjectives = []string{
	"United States", "US", "United Kingdom", "UK", "Canada", "Canadian", "Australia", "Australian", "Germany", "German",
}

// tablesInWords names a baseline as it was used: "the US life tables for 1979 to 1988".
func tablesInWords(uses []engine.TableUse) string { return blendInWords(uses, yearsUsed) }

// yearsUsed writes a table's years, or nothing if it states none.
func yearsUsed(years []int) string {
	first, last := years[0], years[len(years)-1]
	switch first {
	case 0:
		return ""
	case last:
		return fmt.Sprint(first)
	}
	return fmt.Sprintf("%d to %d", first, last)
}

// yearsOnward writes the years of a lifetime, whose last hardly anyone sees.
func yearsOnward(years []int) string {
	if len(years) > 1 {
		return fmt.Sprintf("from %d onward", years[0])
	}
	return yearsUsed(years)
}

func blendInWords(uses []engine.TableUse, when func(years []int) string) string {
	if len(uses) == 1 {
		return tableInWords(uses[0], when(uses[0].Years))
	}
	var parts []string
	for _, use := range uses {
		parts = append(parts, fmt.Sprintf("%s (%s%%)", tableInWords(use, when(use.Years)), plain(100*use.Share)))
	}
	return "a blend of " + listInWords(parts, "and")
}

// severalFiles matches the name of a joined table, as "men.csv and women.csv", but not "England and Wales.csv".
var severalFiles = regexp.MustCompile(`\.[A-Za-z]{3,4} and `)

func tableInWords(use engine.TableUse, years string) string {
	t, noun := use.Table, "life table"
	if len(use.Years) > 1 {
		noun += "s"
	}
	var text string
	joint := " for "
	switch country, isUN := strings.CutPrefix(t.Title, "UN "); {
	case t.Source == "" && severalFiles.MatchString(t.Name):
		text = "the " + noun + " in the files " + t.Name
	case t.Source == "":
		text = "the " + noun + " in the file " + t.Name
	case isUN:
		text, joint = "the UN "+noun+" for "+country, " in "
	default:
		text = "the " + adjective(t.Title) + " " + noun
	}
	if t.Choice != "" {
		text += " (" + t.Choice + ")"
	}
	if strings.HasPrefix(years, "from") {
		joint = " "
	}
	if years != "" {
		text += joint + years
	}
	if use.Ultimate {
		text += " at ultimate rates"
	}
	if use.Scale != 1 {
		text += " with rates multiplied by " + plain(use.Scale)
	}
	return text
}

// adjective turns a built-in table's title into what stands before "life table". Its year is said after that.
func adjective(title string) string {
	for pair := range slices.Chunk(adjectives, 2) {
		title = strings.Replace(title, pair[0], pair[1], 1)
	}
	return strings.TrimRight(title, " 0123456789")
}

// periodUses returns the uses of a baseline that is all period tables.
func periodUses(b engine.Baseline) (uses []engine.TableUse) {
	for _, part := range b {
		years := part.Table.Years()
		if len(years) > 1 {
			years = []int{part.Year}
		}
		uses = append(uses, engine.TableUse{BaselinePart: part, Years: years})
	}
	return uses
}

// asCell turns the words for a baseline into an entry of a table: "US life table for 2010".
func asCell(words string) string {
	return capital(strings.TrimPrefix(strings.TrimPrefix(words, "the "), "a "))
}

func baselineCell(g *engine.GroupResult) string { return asCell(tablesInWords(g.Tables)) }
