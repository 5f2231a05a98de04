package records

import (
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/lazy"
)

func squeezed(text string) string { return strings.Join(grid.Words(text), "") }

// rereadHeadings settles the headings whose meaning rests on their first cells. "Start" or "Died" is a date only
// above one, and the Swedish "Död" is spelt as DOD, a date of death. A cause-specific survival has an event.
func (r *reader) rereadHeadings() {
	for index, h := range r.Headings {
		if h.Basis == heading.CauseSpecific {
			r.Headings[index].Event = "death from one cause"
		}
		cell := r.Rows[0].Cell(index)
		_, isDate := scanDate(cell)
		var plain string
		switch name := squeezed(h.Text); {
		case (name == "start" || h.Quantity == heading.PersonYears && h.Edge == heading.Start) && isDate:
			plain = "date of entry"
		case (name == "end" || name == "stop") && (isDate || isMissing(cell)),
			h.Quantity == heading.PersonYears && h.Edge == heading.End && isDate:
			plain = "date of exit"
		case r.headsDeathDates(index):
			plain = "date of death"
		case name == "död":
			plain = "died"
		default:
			continue
		}
		r.Headings[index] = heading.Read(plain)
		r.Headings[index].Text = h.Text
	}
}

// headsDeathDates accepts "Died on" or "Deceased" above dates, unless another column is headed as the date of death.
func (r *reader) headsDeathDates(index int) bool {
	h := r.Heading(index)
	if h.Quantity != heading.Deaths || questionOf(h.Text) != grid.Dead || h.Event != "" {
		return false
	}
	w, isDate := scanDate(r.FirstFigure(index))
	isDated := func(other heading.Heading) bool { return roleOf(other) == death }
	return isDate && w.month != 0 && !slices.ContainsFunc(r.Headings, isDated)
}

// isLoss reports whether a heading or a status speaks of leaving follow-up alive and early.
func isLoss(text string) bool { return heading.Read(text).Occasion == heading.Loss }

// answerIn reads a cell that says dead, alive, censored, yes or no, or starts as "Dead of disease" does.
func answerIn(cell string) grid.Answer {
	if answer, ok := grid.ParseAnswer(cell); ok {
		return answer
	}
	words := grid.Words(cell)
	if len(words) < 2 || !slices.Contains([]string{"dead", "died", "deceased", "alive", "living"}, words[0]) {
		return ""
	}
	answer, _ := grid.ParseAnswer(words[0])
	for _, word := range words[1:] {
		if other, _ := grid.ParseAnswer(word); word == "or" || other != "" && other != grid.No && other != answer {
			return ""
		}
	}
	return answer
}

var (
	codeFirst = lazy.Compile(`\b(\d+|\pL) ?[=:] ?`)
	codeLast  = lazy.Compile(`(\pL{2}[\pL -]*?) ?= ?(\d+)\b`)
)

// keyIn returns the words for each code that a heading explains, as "Status (0=alive, 1=dead)" and
// "Status (alive=0 dead=1)" do, and the text before them. An entry runs up to the next, so that
// "1=dead of cancer" and "0=not dead" are not cut short.
func keyIn(h heading.Heading) (key map[string]string, stem string) {
	key = map[string]string{}
	if entries := codeLast().FindAllStringSubmatch(h.Text, -1); entries != nil {
		for _, entry := range entries {
			key[entry[2]] = entry[1]
		}
		return key, h.Text[:strings.Index(h.Text, entries[0][0])]
	}
	stem = h.Text
	for _, at := range slices.Backward(codeFirst().FindAllStringSubmatchIndex(h.Text, -1)) {
		key[h.Text[at[2]:at[3]]] = strings.Trim(stem[at[1]:], " ,;/|)]")
		stem = stem[:at[0]]
	}
	return key, stem
}
