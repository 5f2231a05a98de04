package lexicon

import (
	_ "embed"
	"strings"
	"sync"
)

//go:embed ages.txt
var ageWords string

var ageSigns = sync.OnceValue(func() map[string]string {
	signs := map[string]string{}
	for line := range strings.Lines(ageWords) {
		words := strings.Fields(line)
		if words[0] == "#" {
			continue
		}
		for _, word := range words[1:] {
			signs[word] = strings.Trim(words[0], ".")
		}
	}
	return signs
})

// AgeSign returns what a lower-case word of an age label stands for: one of
// - < ≤ + >, 1 for the number, I for infinity, T for all ages, U for unknown, or "" for a filler.
func AgeSign(word string) (sign string, known bool) {
	if sign, known = ageSigns()[word]; known {
		return sign, true
	}
	sign, known = ageSigns()[Fold(word)]
	return sign, known
}
