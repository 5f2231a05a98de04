// Package notes collects what the engine has to tell a reader: its warnings,
// and the figures of a study written as words.
package notes

import (
	"fmt"
	"slices"
	"strings"

	"github.com/exact-edr/edr/lifetables"
)

// A Warner records a warning about one subject.
type Warner func(code, format string, args ...any)

// Ignore is the Warner of a calculation that the reader does not see.
func Ignore(string, string, ...any) {}

// Prefixed returns a Warner that opens each message with the given words.
func (warn Warner) Prefixed(prefix string) Warner {
	return func(code, format string, args ...any) {
		warn(code, "%s%s", prefix, fmt.Sprintf(format, args...))
	}
}

// Without returns a Warner that drops the warnings of one code.
func (warn Warner) Without(dropped string) Warner {
	return func(code, format string, args ...any) {
		if code != dropped {
			warn(code, format, args...)
		}
	}
}

// A Notebook collects warnings, and gives one that several groups share once.
// The zero value is ready to use.
type Notebook struct {
	order  []lifetables.Warning
	groups map[lifetables.Warning][]string
}

// About returns the Warner of a group, or with an empty name that of the study.
func (n *Notebook) About(group string) Warner {
	return func(code, format string, args ...any) {
		if n.groups == nil {
			n.groups = map[lifetables.Warning][]string{}
		}
		w := lifetables.Warning{Code: code, Message: fmt.Sprintf(format, args...)}
		groups, seen := n.groups[w]
		if !seen {
			n.order = append(n.order, w)
		}
		if group != "" && !slices.Contains(groups, group) {
			groups = append(groups, group)
		}
		n.groups[w] = groups
	}
}

// Further returns a group's Warner for a further calculation, which its prefix names.
// It drops what the group has already been warned of in the same words.
func (n *Notebook) Further(group, prefix string) Warner {
	return func(code, format string, args ...any) {
		groups, seen := n.groups[lifetables.Warning{Code: code, Message: fmt.Sprintf(format, args...)}]
		if !seen || len(groups) > 0 && !slices.Contains(groups, group) {
			n.About(group).Prefixed(prefix)(code, format, args...)
		}
	}
}

// Adopt adds the warnings of another notebook.
func (n *Notebook) Adopt(other *Notebook) {
	for _, w := range other.order {
		n.About("")(w.Code, "%s", w.Message)
		for _, group := range other.groups[w] {
			n.About(group)(w.Code, "%s", w.Message)
		}
	}
}

// Warnings names the groups of each warning, unless it holds for all of them.
func (n *Notebook) Warnings(groupCount int) []lifetables.Warning {
	warnings := slices.Clone(n.order)
	for i, w := range warnings {
		if groups := n.groups[w]; len(groups) > 0 && len(groups) < groupCount {
			warnings[i].Message = nameGroups(groups) + ": " + w.Message
		}
	}
	return warnings
}

func nameGroups(groups []string) string {
	const most = 5
	if len(groups) <= most {
		return strings.Join(groups, ", ")
	}
	return fmt.Sprintf("%s and %d more groups", strings.Join(groups[:most], ", "), len(groups)-most)
}
