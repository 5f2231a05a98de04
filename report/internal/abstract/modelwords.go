package abstract

import (
	"slices"
	"strings"
	"unicode"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/models"
)

// A builtIn is a built-in model in words.
type builtIn struct{ name, words, meaning string }

var builtIns = []builtIn{
	{"constant-edr", "constant excess rate", "d is added to the expected death rate, the same at every age."},
	{"constant-mr", "constant mortality ratio", "r multiplies the expected death rate at every age."},
	{"half-for-females", "excess rate halved for women", "d is the excess rate of men."},
	{"linear-in-age", "excess rate linear in age",
		"a is the excess rate at age 50, and b its change with each year of age."},
	{"inverse-life-expectancy", "excess rate growing with age",
		"c is divided by normal life expectancy, so about the same share of that is lost at every age."},
	{"declining-mr", "ratio fading with age",
		"r is the mortality ratio at age 50, and it falls by a steady factor each year, " +
			"to 1 at the age called parity."},
	{"fading-edr", "excess rate fading with time",
		"lasting is the excess rate in the long run, and early a further one at entry, " +
			"which falls to 37% in tau years."},
}

// is reports whether a model is this one, and not a user's own that took its name.
func (b builtIn) is(m engine.ModelResult) bool {
	if m.Name != b.name {
		return false
	}
	definition, _ := models.Builtin(b.name)
	return definition.EDR == m.EDR && definition.MR == m.MR
}

func (p survivalPage) usesBuiltIn(b builtIn) bool { return slices.ContainsFunc(p.Models, b.is) }

func builtInOf(m engine.ModelResult) (builtIn, bool) {
	i := slices.IndexFunc(builtIns, func(b builtIn) bool { return b.is(m) })
	if i < 0 {
		return builtIn{}, false
	}
	return builtIns[i], true
}

// modelInWords names a model in a sentence. A user's own keeps the name that it was given.
func modelInWords(m engine.ModelResult) string {
	if b, ok := builtInOf(m); ok {
		return b.words
	}
	return m.Name
}

// modelLabel names a model in a table or a chart.
func modelLabel(m engine.ModelResult) string {
	if b, ok := builtInOf(m); ok {
		return capital(b.words)
	}
	return m.Name
}

// variableMeanings define what a formula can use, in the order in which they are listed.
var variableMeanings = [][2]string{
	{"age", "age is the age reached, at the latest anniversary of entry"},
	{"entry_age", "entry_age is the age at entry"},
	{"t", "t is the years since entry"},
	{"m", "m is the general population's death rate at the age reached"},
	{"e", "e is the general population's life expectancy at the age reached, on the table of that year"},
	{"male", "male is true for men"},
	{"female", "female is true for women"},
	{"sex", "sex is the person's sex"},
	{"group", "group is the name of the person's group"},
	{"log", "log is the natural logarithm"},
	{"^", "x^y is x to the power y"},
	{"?", "\"test ? x : y\" is x where the test holds and y elsewhere"},
}

// definitions explains each variable and unusual sign in some models' formulas.
func definitions(list []engine.ModelResult) (meanings []string) {
	used := map[string]bool{}
	isSeparator := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' }
	for _, m := range list {
		text := m.EDR + " " + m.MR
		for word := range strings.FieldsFuncSeq(text, isSeparator) {
			used[word] = true
		}
		for _, sign := range []string{"^", "?"} {
			used[sign] = used[sign] || strings.Contains(text, sign)
		}
	}
	for _, v := range variableMeanings {
		if used[v[0]] {
			meanings = append(meanings, v[1])
		}
	}
	return meanings
}

func isFitted(m engine.ModelResult) bool {
	return slices.ContainsFunc(m.Parameters, func(e engine.Estimate) bool { return !e.Given })
}

// rejection is the p below which the engine holds that a model does not fit.
const rejection = 0.01

const (
	doesNotFit  = "does not fit"
	doubtfulFit = "doubtful fit"
)

func isRejected(m engine.ModelResult) bool { return m.Test != nil && m.Test.P < rejection }

// isDoubtful reports whether a model that is not rejected still fails at the report's own level.
func (p survivalPage) isDoubtful(m engine.ModelResult) bool {
	return m.Test != nil && m.Test.P < 1-p.Confidence && !isRejected(m)
}

// isTested reports whether the study had intervals to spare, and deaths enough, to show that a model does not fit.
func (p survivalPage) isTested(m engine.ModelResult) bool {
	hasDeaths := func(g engine.Prediction) bool {
		return len(p.Groups[g.Group].Intervals) > 0 && !p.Groups[g.Group].FewDeaths
	}
	return m.Test != nil && slices.ContainsFunc(m.Groups, hasDeaths)
}

// fitInWords is the verdict on a model.
func (p survivalPage) fitInWords(m engine.ModelResult) string {
	switch {
	case !p.hasObserved():
		return ""
	case m.Test == nil:
		return "not tested"
	case isRejected(m):
		return doesNotFit
	case p.isDoubtful(m):
		return "doubtful"
	case !p.isTested(m):
		return "too few deaths to tell"
	}
	return "fits"
}
