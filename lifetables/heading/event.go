package heading

import (
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables/internal/lazy"
)

// event names an end point other than death, or one cause of death. A disease
// beside "survival" or "patients" says who the people are, and is no event.
func (p phrase) event(q Quantity) string {
	if q < Survival && q != Unknown && q != Time && q != Status && q != Date {
		return ""
	}
	deadly := q.isDeadly()
	for i, term := range p {
		var name string
		switch {
		case term.Is("endpoint"):
			name = p.nameAround(i)
		case term.Is("free") && p.at(i-1).Is("entry"): // "transplant-free"
			name = p[i-1].Text
		case term.Is("free"), term.Is("related") && deadly:
			name = p.nameAround(i - 1)
		case term.Is("freeof"), term.Is("dueto") && deadly:
			name = p.nameAround(i + 1)
		case deadly && term.Is("partial") && p.qualifiesDeaths(i):
			name = "death (" + term.Text + ")"
		case (q == Status || q == Time && p.has("survival")) && p.isCauseSpecific(i):
			name = "death from one cause"
		case !deadly || p.has("allcause"):
		case term.Is("cause") && !p.at(i+1).Is("people", "group"):
			name = p.nameAround(i)
		case term.Is("specific"):
			name = term.Text
		case term.Text == "from" && p.at(i-1).Is("death", "deaths", "mortality") && p.at(i+1).Tags == nil:
			name = p.nameAround(i + 1)
		case term.Is("incidence") && !p.has("death", "deaths", "mortality", "endpoint", "cause"):
			name = p.rest("")
			if q == DeathRate || q == Rate {
				name = strings.TrimSpace(name + " " + term.Text)
			}
		}
		if name != "" {
			return name
		}
	}
	return ""
}

func (q Quantity) isDeadly() bool {
	return slices.Contains([]Quantity{Deaths, Probability, Mortality, DeathRate, Rate, CumulativeHazard}, q)
}

// isCauseSpecific accepts the "DSS" of "DSS status", and the "specific" of "cancer-specific survival time".
func (p phrase) isCauseSpecific(i int) bool {
	return p[i].Is("specific") && p[i].Text != "corrected" || p[i].Is("related") && p.at(i-1).Is("cause")
}

// qualifiesDeaths tells "hospital deaths" and "deaths in hospital" from "deaths of hospital workers".
func (p phrase) qualifiesDeaths(i int) bool {
	isDeath := func(j int) bool { return p.at(j).Is("death", "deaths", "mortality") }
	follows := isDeath(i-1) || p.at(i-1).Is("filler") && isDeath(i-2)
	isLast := i+1 == len(p) || p[i+1].Is("filler", "numeral", "scaled", "percentage", "male", "female")
	return isDeath(i+1) || follows && isLast
}

const code = `[A-Z]\d\d(?:\.\d)?`

var (
	// diseaseCodes matches a range of ICD-10 codes, or one code in brackets or after "ICD".
	diseaseCodes = lazy.Compile(`\b(` + code + ` ?[-–] ?` + code + `)\b|` +
		`(?:\(|(?:ICD|CIM|CIE|CID)(?:[- ]?\d\d?)?:? )(` + code + `(?: ?[-–] ?` + code + `|[-–]\d\d)?)\b`)
	everyCode = lazy.Compile(`^A00\W+[UYZ]`)
)

// codedCause returns the codes of the causes that are counted, unless they are all causes.
func (p phrase) codedCause(q Quantity, text string) string {
	if !q.isDeadly() || p.has("allcause") {
		return ""
	}
	match := diseaseCodes().FindStringSubmatch(text)
	if match == nil || everyCode().MatchString(match[1]+match[2]) {
		return ""
	}
	return match[1] + match[2]
}

// nameAround joins term i with the unknown words and names of diseases beside it.
func (p phrase) nameAround(i int) string {
	inName := func(j int) bool {
		term := p.at(j)
		return term.Text != "" && (term.Tags == nil || term.Is("cause", "endpoint", "event") || term.Text == "failure")
	}
	if !inName(i) {
		return ""
	}
	for inName(i - 1) {
		i--
	}
	var words []string
	for ; inName(i); i++ {
		words = append(words, p[i].Text)
	}
	name := strings.Join(words, " ")
	if meaning, ok := abbreviations[name]; ok {
		return meaning + " (" + name + ")"
	}
	return name
}

var abbreviations = map[string]string{
	"pfs": "progression", "ttp": "progression", "dfs": "recurrence of disease", "idfs": "recurrence of disease",
	"rfs": "relapse", "lfs": "relapse", "efs": "any event", "ffs": "treatment failure",
	"mfs": "metastasis", "dmfs": "metastasis", "pfi": "progression", "dfi": "recurrence of disease",
}
