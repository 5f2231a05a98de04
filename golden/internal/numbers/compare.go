// Package numbers finds and names the differences between two JSON reports.
package numbers

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

// tolerance is a hundred times the last of the 8 digits that reports carry.
var tolerance = cmpopts.EquateApprox(1e-6, 1e-9)

// A Difference is one value that moved, or one entry that came or went.
type Difference struct {
	Place, What string
	IsText      bool

	rank int
}

// An object is decoded JSON. The golden may be from any release, so it has no fixed type.
type object = map[string]any

// Compare returns the differences, the main results first.
func Compare(golden, fresh []byte) ([]Difference, error) {
	var before, after object
	if err := json.Unmarshal(golden, &before); err != nil {
		return nil, err
	}
	if err := json.Unmarshal(fresh, &after); err != nil {
		return nil, err
	}
	var found differences
	found.objects(nil, before, after)
	slices.SortStableFunc(found, func(a, b Difference) int { return a.rank - b.rank })
	return found, nil
}

type differences []Difference

func (d *differences) add(place []string, rank int, isText bool, format string, args ...any) {
	place = slices.DeleteFunc(slices.Clone(place), func(part string) bool { return part == "" })
	*d = append(*d, Difference{strings.Join(place, ", "), fmt.Sprintf(format, args...), isText, rank})
}

func keysOf(before, after object) []string {
	return slices.Compact(slices.Sorted(slices.Values(slices.AppendSeq(slices.Collect(maps.Keys(before)), maps.Keys(after)))))
}

func (d *differences) objects(place []string, before, after object) {
	place = slices.Clip(place)
	for _, key := range keysOf(before, after) {
		old, fresh := before[key], after[key]
		oldObject, wasObject := old.(object)
		freshObject, isObject := fresh.(object)
		switch {
		case cmp.Equal(old, fresh, tolerance):
		case (wasObject || old == nil) && (isObject || fresh == nil):
			d.objects(append(place, sectionName(key)), oldObject, freshObject)
		case isList(old) && isList(fresh):
			d.lists(place, key, entries(old), entries(fresh))
		default:
			f := fieldOf(key)
			_, wasText := old.(string)
			_, isText := fresh.(string)
			d.add(place, f.rank, wasText || isText, "%s", f.describe(old, fresh))
		}
	}
}

// isList reports whether a value is absent, or a list of objects and not a pair of limits.
func isList(value any) bool {
	list, ok := value.([]any)
	return value == nil || ok && len(entries(value)) == len(list)
}

func entries(value any) (objects []object) {
	list, _ := value.([]any)
	for _, item := range list {
		if o, ok := item.(object); ok {
			objects = append(objects, o)
		}
	}
	return objects
}

// lists pairs entries by label, so that one inserted horizon is one difference.
// Lists of one length whose labels differ were edited in place, and pair by position.
func (d *differences) lists(place []string, key string, before, after []object) {
	oldLabels, labels := labelsOf(key, before), labelsOf(key, after)
	isWarning := key == "warnings"
	reordered := slices.Equal(slices.Sorted(slices.Values(oldLabels)), slices.Sorted(slices.Values(labels)))
	if reordered && !slices.Equal(oldLabels, labels) {
		d.add(place, minor, true, "the order of the %s changed", key)
	}
	inPlace := len(before) == len(after) && !reordered && !isWarning
	unmatched := map[string]int{}
	for i, label := range oldLabels {
		unmatched[label] = i
	}
	for i, label := range labels {
		j, found := unmatched[label]
		if inPlace {
			j, found = i, true
		}
		if !found {
			d.add(place, major, isWarning, "added %s", entryName(key, label))
			continue
		}
		if delete(unmatched, oldLabels[j]); key == "groups" && len(after) == 1 && label == "all" {
			label = ""
		}
		d.objects(append(place, label), before[j], after[i])
	}
	for _, j := range slices.Sorted(maps.Values(unmatched)) {
		d.add(place, major, isWarning, "removed %s", entryName(key, oldLabels[j]))
	}
}
