package engine

import (
	"fmt"
	"slices"
	"strings"
)

// A Part is the kind of input that an Error is about.
type Part int

// The parts of a study.
const (
	WholeStudy Part = iota
	MaleAges
	FemaleAges
	GroupBaseline
	GroupOutcome
	ComparedBaseline
	StudyModel
	StudyIndividual
)

// A Place is one input: the Index-th group's ages, baseline or outcome, or the
// Index-th compared baseline, model or individual.
type Place struct {
	Part  Part
	Index int
}

// An Error says why an input cannot be solved, and how to mend it.
type Error struct {
	Place   Place
	Message string
}

func (e *Error) Error() string { return e.Message }

func errorAt(part Part, index int, err error) *Error { return &Error{Place{part, index}, err.Error()} }

// A notebook collects warnings, and gives one that several groups share once.
type notebook struct {
	order  []Warning
	groups map[Warning][]string
}

// A warner records a warning about one subject.
type warner func(code, format string, args ...any)

// about returns a warner for a group, or with an empty name for the study.
func (n *notebook) about(group, prefix string) warner {
	return func(code, format string, args ...any) {
		w := Warning{Code: code, Message: prefix + fmt.Sprintf(format, args...)}
		groups, seen := n.groups[w]
		if !seen {
			if n.order = append(n.order, w); n.groups == nil {
				n.groups = map[Warning][]string{}
			}
		}
		if group != "" && !slices.Contains(groups, group) {
			groups = append(groups, group)
		}
		n.groups[w] = groups
	}
}

func ignore(string, string, ...any) {}

// warnings names the groups of each warning, unless it holds for all of them.
func (n *notebook) warnings(groupCount int) []Warning {
	warnings := slices.Clone(n.order)
	for i, w := range warnings {
		if groups := n.groups[w]; len(groups) > 0 && len(groups) < groupCount {
			names := strings.Join(groups[:min(len(groups), 5)], ", ")
			if len(groups) > 5 {
				names += fmt.Sprintf(" and %d more groups", len(groups)-5)
			}
			warnings[i].Message = names + ": " + w.Message
		}
	}
	return warnings
}
