package layout

import (
	"regexp"
	"slices"
	"strings"
)

var (
	uncertainty = regexp.MustCompile(`\b(margin of error|std|se|sd|ci|confidence|lower|upper|variance|flag|adjusted|standard|standardi[sz]ed|of total|share|expected)\b`)
	symbol      = regexp.MustCompile(`\b[n15]?([qmpledtsan]) ?x\b`)
	livedSymbol = regexp.MustCompile(`(^|[^A-Za-z])n?L[ _(]?x`)
)

var symbols = map[string]Measure{
	"q": Probability, "m": Rate, "p": Surviving, "l": Survivors, "e": Expectancy,
	"d": Unused, "t": Unused, "s": Unused, "a": Unused, "n": Unused,
}

// phrases are tried in order, so that the more exact wording wins.
var phrases = []struct {
	pattern *regexp.Regexp
	measure Measure
}{
	{regexp.MustCompile(`expectancy|expectation|lebenserwartung|espérance|lifexp`), Expectancy},
	{regexp.MustCompile(`years lived|pyliv|durchleb|number (of people )?dying|numberdying`), Unused},
	{regexp.MustCompile(`(prob\w*|chance) (of )?surv|surv\w* prob|probsurv|überlebenswahr|probabilité de survie`), Surviving},
	{regexp.MustCompile(`(prob\w*|chance|risk) (of )?(dying|death)|(death|mortality) prob|probdeath|sterbewahr|probabilité de décès|quotient|deaths .*alive`), Probability},
	{regexp.MustCompile(`survivors|surviving|left alive|number alive|number of lives|überlebende|survivants`), Survivors},
	{regexp.MustCompile(`survival|birth|fertility`), Vague},
	{regexp.MustCompile(`death ?rate|mortality rate|rates? of mortality|central rate|hazard|force of mortality|sterberate|sterbeziffer|taux de mortalité`), Rate},
	{regexp.MustCompile(`\brates?\b`), CrudeRate},
	{regexp.MustCompile(`\b(deaths?|died|sterbefälle|décès)\b`), Deaths},
	{regexp.MustCompile(`\b(population|pop|people|at risk|exposures?|exposed|person years|personyears|pyears|pyrs|bevölkerung)\b`), Population},
	{regexp.MustCompile(`\b(mortality|prob|probability|risk)\b`), Vague},
}

// measureOf names the measure in a label, given its words without any sex.
// A symbol such as qx outranks wording, which publishers use loosely.
func measureOf(text string, words []string) (measure Measure, loose bool) {
	joined := strings.Join(words, " ")
	if uncertainty.MatchString(joined) {
		return Unused, false
	}
	if joined == "q" || joined == "m" || joined == "l" || joined == "p" {
		return symbols[joined], false
	}
	if match := symbol.FindStringSubmatch(joined); match != nil {
		if match[1] == "l" && livedSymbol.MatchString(text) {
			return Lived, false
		}
		return symbols[match[1]], false
	}
	if slices.Contains(words, "q") {
		return Probability, false
	}
	for _, phrase := range phrases {
		if !phrase.pattern.MatchString(joined) {
			continue
		}
		if phrase.measure == Deaths && strings.Contains(strings.ToLower(text), " per ") {
			return Rate, false
		}
		loose = strings.Contains(joined, "mortality") && strings.Contains(joined, "rate") &&
			!slices.ContainsFunc(words, func(w string) bool { return w == "population" || w == "central" || w == "person" })
		return phrase.measure, loose
	}
	return Unnamed, false
}
