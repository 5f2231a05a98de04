package records

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

// mostCodes is the number of different values beyond which a column holds no codes.
const mostCodes = 100

// valuesOf returns the different cells of a role's column, in order and without the missing ones.
func (r *reader) valuesOf(role role) ([]string, error) {
	seen := map[string]bool{}
	for i := range r.rows {
		seen[r.columns[role].cell(i)] = true
		if len(seen) > mostCodes {
			return nil, fmt.Errorf("%s has more than %d different values, so it cannot be `%s`; name the column "+
				"that is, with `columns: {%[3]s: HEADING}`", r.name(role), mostCodes, keys[role])
		}
	}
	return slices.DeleteFunc(slices.Sorted(maps.Keys(seen)), func(cell string) bool {
		return isMissing(cell) && !isAmong(cell, r.Died...) // an x may mark the dead
	}), nil
}

func (r *reader) hasBlank(role role) bool {
	for i := range r.rows {
		if r.columns[role].cell(i) == "" {
			return true
		}
	}
	return false
}

// isAmong reports whether a cell is one of some codes, in any letter case, and with 1.0 for 1.
func isAmong(cell string, codes ...string) bool {
	return slices.ContainsFunc(codes, func(code string) bool {
		a, errA := strconv.ParseFloat(cell, 64)
		b, errB := strconv.ParseFloat(code, 64)
		return strings.EqualFold(cell, code) || errors.Join(errA, errB) == nil && a == b
	})
}

// meanings writes which cells mean what: "M" for men and "F" for women.
func meanings(yes, no string, isYes map[string]bool) string {
	var parts []string
	for i, name := range []string{yes, no} {
		cells := slices.Sorted(maps.Keys(isYes))
		cells = slices.DeleteFunc(cells, func(cell string) bool { return isYes[cell] != (i == 0) })
		if len(cells) > 0 {
			parts = append(parts, sheet.List(cells)+" for "+name)
		}
	}
	return strings.Join(parts, " and ")
}

// sexCodes returns whether each cell that has a meaning means male.
func (r *reader) sexCodes() (map[string]bool, error) {
	if r.columns[sex] == nil {
		return nil, nil
	}
	values, err := r.valuesOf(sex)
	if err != nil {
		return nil, err
	}
	isMale := map[string]bool{}
	var open []string
	h := r.Heading(r.columns[sex].index)
	key, _ := keyIn(h)
	for _, value := range values {
		text := cmp.Or(key[value], value)
		word, isWord := parseSexAmong(text, values)
		answer, _ := grid.ParseAnswer(text)
		switch {
		case isAmong(value, r.Male...), isAmong(value, r.Female...):
			isMale[value] = isAmong(value, r.Male...)
			if plain, isPlain := plainSex(text, h); isPlain && isMale[value] != (plain == grid.Male) {
				r.reading.Warn("records-codes", "has %.40q in %s, which reads as %s but was taken for the opposite; "+
					"check `male` and `female`", value, r.name(sex), plain)
			}
		case h.HasSex && h.Sex != grid.Both && len(text) > 1 && (answer == grid.Yes || answer == grid.No):
			isMale[value] = (answer == grid.Yes) == (h.Sex == grid.Male)
		// With `male: H`, M is the mujeres.
		case isWord && word != grid.Both && (len(text) > 1 || len(r.Male)+len(r.Female) == 0):
			isMale[value] = word == grid.Male
		default:
			open = append(open, value)
		}
	}
	found := slices.Collect(maps.Values(isMale))
	hasBoth := slices.Contains(found, true) && slices.Contains(found, false)
	isOneCode := !slices.ContainsFunc(open, func(value string) bool { return !isAmong(value, open[0]) })
	switch {
	case len(open) == 0 || hasBoth: // any other cell is a fault of its row
	case isOneCode && len(isMale) > 0 && len(r.Male)+len(r.Female) > 0:
		for _, value := range open {
			isMale[value] = len(r.Male) == 0
		}
	case len(r.Male) == 0 || len(r.Female) == 0:
		return nil, fmt.Errorf("the sex in %s has the values %s, and no code is guessed; say which is which, "+
			"with `male: CODE` and `female: CODE`", r.name(sex), sheet.List(values))
	}
	r.use(sex, "the sex, with %s", meanings("men", "women", isMale))
	return isMale, nil
}

// parseSexAmong also reads the letters that have one meaning beside the column's others: homme and femme,
// and M beside the K for a woman of Nordic languages and Polish.
func parseSexAmong(text string, values []string) (grid.Sex, bool) {
	isBeside := func(letter string) bool {
		return len(values) == 2 && slices.ContainsFunc(values, func(value string) bool { return isAmong(value, letter) })
	}
	switch {
	case isAmong(text, "H") && isBeside("F"):
		return grid.Male, true
	case isAmong(text, "K") && isBeside("M"):
		return grid.Female, true
	}
	return grid.ParseSex(text)
}

// plainSex reads a whole word for a sex, or a 1 under a heading such as "Female".
func plainSex(text string, h heading.Heading) (grid.Sex, bool) {
	if sex, ok := grid.ParseSex(h.Text); ok && sex != grid.Both && isAmong(text, "1") {
		return sex, true
	}
	sex, ok := grid.ParseSex(text)
	return sex, ok && sex != grid.Both && len(text) > 1
}

// statusCodes returns whether each cell that has a meaning means dead.
func (r *reader) statusCodes() (map[string]bool, error) {
	if r.columns[status] == nil {
		return nil, nil
	}
	values, err := r.valuesOf(status)
	if err != nil {
		return nil, err
	}
	h := r.Heading(r.columns[status].index)
	key, stem := keyIn(h)
	question := questionOf(stem)
	isDead := map[string]bool{}
	for _, value := range values {
		dead, isKnown := meansDead(cmp.Or(key[value], value), question)
		if key[value] == "" && grid.IsNumber(value) && len(key) > 0 { // a key may be any way round
			isUsual, _ := meansDead(key["1"], question)
			isKnown = isKnown && isUsual
		}
		switch {
		case len(r.Died) > 0:
			isDead[value] = isAmong(value, r.Died...)
			if isKnown && dead != isDead[value] {
				r.reading.Warn("records-codes", "has %.40q in %s, which `died` gives the opposite of its plain "+
					"meaning; list there every code of death, from any cause, and no other", value, r.name(status))
			}
		case !isKnown:
			return nil, fmt.Errorf("%s has the values %s, and no code is guessed; list all that mean death, "+
				"as `died: [CODE]`, and the rest will count as alive", r.name(status), sheet.List(values))
		default:
			isDead[value] = dead
		}
	}
	if len(r.Died) > 0 && !slices.Contains(slices.Collect(maps.Values(isDead)), true) {
		r.reading.Warn("records-codes", "has none of the codes under `died` in %s, only %s, so nobody died",
			r.name(status), sheet.List(values))
	}
	if len(key) == 0 && isAmong("1", r.Died...) && !isAmong("0", r.Died...) && asksIfAlive(h, question) {
		r.reading.Warn("records-codes", "has %s, under which 1 mostly marks the living, but `died` counts it as "+
			"death; write `died: 0` if it does, and if not head that column \"Died\"", r.name(status))
	}
	// Where only deaths are marked, `died` says that the unmarked are alive.
	if len(r.Died) > 0 && !slices.Contains(slices.Collect(maps.Values(isDead)), false) && r.hasBlank(status) {
		isDead[""] = false
	}
	if h.Event != "" {
		r.reading.Warn("other-event", "counts %s in %s, but the baseline counts deaths from every cause",
			h.Event, r.name(status))
	}
	r.use(status, "the vital status, with %s", meanings("dead", "alive", isDead))
	return isDead, nil
}

// asksIfAlive accepts "Alive", "Censored" and CDISC's "CNSR". R's "cens" is 1 for a death.
func asksIfAlive(h heading.Heading, question grid.Answer) bool {
	return question == grid.Alive || question == grid.Censored || grid.HasWord(h.Text, "cnsr", "censoring") ||
		h.Quantity == heading.Censored && h.Occasion == heading.Loss
}

// questionOf returns the one thing that a heading asks, as "Died?" and "Alive (Y/N)" do, or "".
func questionOf(text string) grid.Answer {
	h := heading.Read(text)
	var question grid.Answer
	for _, word := range grid.Words(text) {
		switch answer, _ := grid.ParseAnswer(word); {
		case answer == "" || answer == grid.Yes || answer == grid.No:
			if answer == "" && slices.Contains(strings.Fields(h.Rest), word) {
				return "" // "not dead"
			}
		case question != "" && answer != question:
			return ""
		default:
			question = answer
		}
	}
	// A key that was not read may be any way round, and those who were not lost need not have died.
	if strings.Contains(text, "=") || h.Occasion == heading.Loss {
		return ""
	}
	return question
}

// meansDead reads a cell under a heading that asks the given question. Only under
// "died" are 1 and 0 yes and no: under "censored", programs use them both ways.
func meansDead(cell string, question grid.Answer) (dead, isKnown bool) {
	answer := answerIn(cell)
	switch {
	case answer == grid.Dead, answer == grid.Alive, answer == grid.Censored:
		return answer == grid.Dead, true
	case question == "":
		return false, false
	case answer != "":
		return (answer == grid.Yes) == (question == grid.Dead), true
	}
	return isAmong(cell, "1"), question == grid.Dead && isAmong(cell, "0", "1")
}
