package counts

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

// Roles are what a column can hold. The first three label a stratum.
var Roles = []string{"age", "sex", "category", "population", "person_years", "deaths", "rate"}

// columns holds the column of each role, for the rows of one sex in a wide
// file or for grid.Both otherwise.
type columns map[string]int

// roleOf names what a heading says that its column holds, or returns "".
func roleOf(heading string) string {
	has := func(words ...string) bool { return grid.HasWord(heading, words...) }
	switch text := strings.Join(grid.Words(heading), " "); {
	case has("code", "id", "lower", "upper", "ci", "confidence", "error", "se", "adjusted", "expected", "span") || strings.Contains(text, "of total"):
		return ""
	case has("rate", "rates", "mx") || has("deaths") && has("per"):
		return "rate"
	case strings.Contains(text, "person years") || has("personyears", "pyears", "pyrs", "py", "exposure"):
		return "person_years"
	case has("age", "ages", "agegrp", "agegroup", "alter"):
		return "age"
	case has("deaths", "death", "died", "observed", "sterbefälle"):
		return "deaths"
	case has("population", "pop", "people", "persons", "weight", "share", "bevölkerung") || text == "n":
		return "population"
	case text == "sex" || text == "gender" || text == "geschlecht":
		return "sex"
	case has("category", "group", "stratum"):
		return "category"
	}
	return ""
}

// heading returns a column's label, with the one that spans it from the row above.
func heading(labels []grid.Row, c int) (own, above string) {
	own = labels[len(labels)-1].Cell(c)
	if len(labels) > 1 {
		upper := labels[len(labels)-2]
		for left := c; left >= 0 && above == "" && (left == c || own != ""); left-- {
			above = upper.Cell(left)
		}
	}
	return own, above
}

func sexOf(text string) grid.Sex {
	found := grid.Both
	for _, word := range grid.Words(text) {
		if sex, _ := grid.ParseSex(word); sex != grid.Both && len(word) > 1 {
			if found != grid.Both && found != sex {
				return grid.Both
			}
			found = sex
		}
	}
	return found
}

func findColumns(s *sheet.Sheet, named map[string]string) (map[grid.Sex]columns, error) {
	bySex := map[grid.Sex]columns{grid.Both: {}}
	for _, role := range slices.Sorted(maps.Keys(named)) {
		c, err := s.Column(named[role])
		if err != nil {
			return nil, err
		}
		bySex[grid.Both][role] = c
	}
	taken := slices.Collect(maps.Values(bySex[grid.Both]))
	labels := s.Labels()
	for c := 0; len(labels) > 0 && c < max(len(labels[len(labels)-1].Cells), len(s.Rows[0].Cells)); c++ {
		own, above := heading(labels, c)
		role, sex := roleOf(own), sexOf(own)
		if _, isSex := grid.ParseSex(own); role == "" && (own == "" || isSex || labels[max(0, len(labels)-2)].Cell(c) != "") {
			role = roleOf(above + " " + own)
		}
		if _, isSex := grid.ParseSex(above); isSex && sex == grid.Both {
			sex = sexOf(above)
		}
		if slices.Index(Roles, role) < 3 {
			sex = grid.Both
		}
		if role == "" || named[role] != "" || slices.Contains(taken, c) {
			continue
		}
		if bySex[sex] == nil {
			bySex[sex] = columns{}
		}
		if other, twice := bySex[sex][role]; twice {
			return nil, fmt.Errorf("columns %d and %d could both be the %s; choose with `columns: {%[3]s: %[1]d}`", other+1, c+1, role)
		}
		bySex[sex][role] = c
	}
	if len(bySex) > 1 { // the columns for both sexes together are totals
		for _, role := range Roles[:3] {
			if c, ok := bySex[grid.Both][role]; ok {
				for _, own := range bySex {
					own[role] = c
				}
			}
		}
		delete(bySex, grid.Both)
	}
	for sex, own := range bySex {
		if !own.hasAny(Roles[:3]) && sex == grid.Both || !own.hasAny(Roles[3:]) {
			return nil, errors.New("it needs a column headed age, sex or category, and one headed population, person_years, deaths or rate; rename them, or use `columns`")
		}
	}
	return bySex, nil
}

func (c columns) hasAny(roles []string) bool {
	return slices.ContainsFunc(roles, func(role string) bool { _, ok := c[role]; return ok })
}
