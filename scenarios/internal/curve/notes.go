package curve

import (
	"cmp"
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/lifetables/heading"
	"github.com/exact-edr/edr/scenarios/internal/lazy"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

const (
	longestName = 4   // the most words that name a kind of figure: "progression free survival"
	mostWords   = 100 // that are read of a note
)

var (
	clauseEnd = lazy.Compile(`[.,;:=] +|[.;]$`)
	// pointsAway matches a note that denies a kind of figure, or says where else it is found.
	pointsAway = lazy.Compile(
		`(?i)\b(not|no|see|elsewhere|separately|unlike|rather than|source|(in|and) (table|figure|fig|the appendix))\b`)
	namesEvent   = lazy.Compile(`(?i)\b(events?|end ?points?|outcomes?)\b *([:=]|is\b|are\b|was\b|were\b)(.*)`)
	namesOverall = lazy.Compile(`(?i)\b(overall|os|observed|absolute|all[- ]causes?|any cause)\b`)
)

// namesIn returns the kinds of figure that a line of prose names, reading a few words at a time.
func namesIn(text string) (names []heading.Heading) {
	for _, clause := range clauseEnd().Split(text, mostWords/longestName) {
		words := strings.Fields(clause)
		words = words[:min(len(words), mostWords)]
		for i := range words {
			h := heading.Read(strings.Join(words[i:min(i+longestName, len(words))], " "))
			if isCurve(h) {
				names = append(names, h)
			}
			if i+longestName >= len(words) {
				break
			}
		}
	}
	return names
}

// heedNotes fills in what a heading leaves open from the titles, the sheet's name and the footnotes.
// It warns wherever one of them changes the reading, or seems to but was not followed.
func (f *File) heedNotes(c *columns, h heading.Heading, seen figures) heading.Heading {
	hasOtherKinds := c.hasOtherKinds()
	for _, note := range c.Notes() {
		h = f.heedScale(c, h, seen, note)
		if hasOtherKinds {
			continue
		}
		names := namesIn(note.Text)
		for _, named := range names {
			h = f.heedName(c, h, seen, note, named)
		}
		h.Event = cmp.Or(h.Event, c.eventIn(note, names))
	}
	return h
}

// heedScale applies "Values are percentages" where the figures do not show their own scale.
func (f *File) heedScale(c *columns, h heading.Heading, seen figures, note sheet.Note) heading.Heading {
	if h.Per != 0 || seen.last.isPercent || grid.HasWord(h.Text, "proportion", "fraction") {
		return h
	}
	for _, clause := range clauseEnd().Split(note.Text, mostWords/longestName) {
		said := heading.Read(clause)
		isOfCurve := isCurve(said) && isMortality(said) == isMortality(h) ||
			sheet.Holds(said, heading.Unknown, heading.Value, heading.Share, heading.Units, heading.Note, heading.Rate)
		if said.Per == 0 || !isOfCurve {
			continue
		}
		before := scaleOf(h, seen)
		h.Per = said.Per
		if h.Quantity == heading.Deaths {
			h.Quantity = heading.Probability
		}
		isFalling := seen.last.Survival < seen.first.Survival
		if scaleOf(h, seen) != before && (!isFalling || seen.greatestUnsigned > highestRelative) {
			f.Warn("scale-in-title", "has %s, so %s was read %s; put its scale in its heading",
				note, c.Name(c.value), scaleWords(h.Per))
		}
		break
	}
	return h
}

// heedName takes the kind of figure from a note that names one.
func (f *File) heedName(
	c *columns, h heading.Heading, seen figures, note sheet.Note, n heading.Heading,
) heading.Heading {
	isRising := seen.last.Survival > seen.first.Survival
	isPlain := !pointsAway().MatchString(note.Text) && !note.IsTitle
	if leavesQuantityOpen(h, seen, n) && isPlain && (n.Quantity == heading.Survival) != isRising {
		h.Quantity = n.Quantity
	}
	isOfCurve := isMortality(n) == isMortality(h) && (isCurve(h) || !isRising)
	if !isOfCurve || note.IsTitle || h.Whose == heading.Observed {
		return h
	}
	isOtherKind := kinds[n.Basis] != kinds[h.Basis] && h.Basis == 0
	isOtherPeriod := n.Period == heading.Interval && h.Period == 0 && !seen.startFull() && !seen.startAt(0)
	isSure := isPlain && !namesOverall().MatchString(note.Text+" "+h.Text)
	switch {
	case isOtherKind && isSure:
		h.Basis = n.Basis
		f.Warn("kind-from-title", "has %s, so %s was read as %s; if it is not, head it `observed survival`",
			note, c.Name(c.value), survivalNames[kinds[h.Basis]])
	case isOtherKind, isOtherPeriod, n.Whose == heading.Expected && !n.MayBeName && isSure:
		f.warnOnce("kind-in-note", "has %s, but %s was read as the study's overall survival since entry; "+
			"head it `observed survival` if it is, or else with what it holds, as `relative survival`",
			note, c.Name(c.value))
	}
	return h
}

// warnOfUnheededTitle warns of a title such as "Relative survival" over a column that was read as overall.
func (f *File) warnOfUnheededTitle(c *columns, h heading.Heading) {
	title := c.Title()
	isSettled := h.Basis != 0 || h.Whose == heading.Observed || namesOverall().MatchString(h.Text) || c.hasOtherKinds()
	if title.Quantity == heading.Survival && kinds[title.Basis] != f.Kind && !isSettled {
		f.warnOnce("kind-in-note", "has a title that speaks of %s, but %s was not read so; "+
			"head it with what it holds, as `observed survival` or `relative survival`",
			survivalNames[kinds[title.Basis]], c.Name(c.value))
	}
}

// eventIn returns the event other than death that a note gives the curve, unless its heading rules that out.
func (c *columns) eventIn(note sheet.Note, names []heading.Heading) string {
	h := c.Heading(c.value)
	if namesOverall().MatchString(h.Text) && !grid.HasWord(h.Text, "observed") {
		return ""
	}
	if match := namesEvent().FindStringSubmatch(note.Text); match != nil {
		clause := strings.TrimSpace(clauseEnd().Split(match[3], 2)[0])
		if event := cmp.Or(heading.Read(clause).Event, compositeIn(clause)); event != "" {
			return event
		}
	}
	if note.IsName {
		return cmp.Or(heading.ReadTitle(note.Text).Event, compositeIn(note.Text))
	}
	i := slices.IndexFunc(names, func(n heading.Heading) bool {
		return n.Event != "" && isMortality(n) == isMortality(h)
	})
	if i < 0 || note.IsTitle {
		return ""
	}
	return names[i].Event
}

// hasOtherKinds reports whether the file has a curve of another kind, which a title or note may be of.
func (c *columns) hasOtherKinds() bool {
	own := c.Heading(c.value)
	return slices.ContainsFunc(c.Headings, func(h heading.Heading) bool {
		isOther := h.Quantity != own.Quantity || h.Basis != own.Basis || h.Event != own.Event
		return isCurve(h) && sheet.IsEstimate(h) && sheet.IsOwn(h) && h.Period != heading.Interval && isOther
	})
}
