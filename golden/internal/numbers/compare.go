// Package numbers finds and names the differences between two JSON reports.
package numbers

import (
	"encoding/json"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/google/go-cmp/cmp"
)

// Two values are the same within either tolerance. The first is a hundred times the last of the
// 8 digits that reports carry. Whole numbers are likely to be counts, and get only that last digit.
const (
	relativeTolerance = 1e-6
	absoluteTolerance = 1e-9
	countTolerance    = 1e-7
)

var tolerance = cmp.Comparer(func(a, b float64) bool {
	relative := relativeTolerance
	if a == math.Trunc(a) && b == math.Trunc(b) {
		relative = countTolerance
	}
	return math.Abs(a-b) <= max(absoluteTolerance, relative*min(math.Abs(a), math.Abs(b)))
})

// A Difference is one value that moved, or entries that came or went.
type Difference struct {
	Place, What string
	IsText      bool
	Size        float64 // how far a main result moved, as a share of itself; 0 for any other

	rank int
}

// An object is decoded JSON. The golden may be from any release, so it has no fixed type.
type object = map[string]any

func decode(golden, fresh []byte) (before, after object, err error) {
	if err := json.Unmarshal(golden, &before); err != nil {
		return nil, nil, err
	}
	err = json.Unmarshal(fresh, &after)
	return before, after, err
}

// Compare returns the differences, the main results and their largest moves first. For a golden of an older
// edition it leaves out the warnings, and the fields that the golden lacks.
func Compare(golden, fresh []byte, isOlder bool) ([]Difference, error) {
	before, after, err := decode(golden, fresh)
	if err != nil {
		return nil, err
	}
	if isOlder {
		for _, key := range []string{"edition", "warnings"} {
			delete(before, key)
			delete(after, key)
		}
	}
	liftPooled(before)
	liftPooled(after)
	d := &differences{isOlder: isOlder}
	d.objects(nil, before, after)
	slices.SortStableFunc(d.found, func(a, b Difference) int {
		if a.rank == headline && b.rank == headline {
			return b.magnitude() - a.magnitude()
		}
		return a.rank - b.rank
	})
	return d.found, nil
}

// magnitude is 3 for a move of over 10%, 2 for one of over 1%, and so down to 0. Ordering by so
// coarse a measure keeps a large move from being cut off a list, and like moves in the report's order.
func (d Difference) magnitude() int { return int(math.Log10(max(d.Size, 1e-4) * 1e4)) }

type differences struct {
	isOlder bool
	found   []Difference
}

func (d *differences) add(place []string, difference Difference) {
	place = slices.DeleteFunc(slices.Clone(place), func(part string) bool { return part == "" })
	difference.Place = strings.Join(place, ", ")
	d.found = append(d.found, difference)
}

func keysOf(before, after object) []string {
	return slices.Compact(slices.Sorted(slices.Values(slices.AppendSeq(slices.Collect(maps.Keys(before)), maps.Keys(after)))))
}

// askedFor are the lists that every edition writes when a scenario asks for them. One that an older
// golden lacks is a change to the scenario, and no new field.
var askedFor = []string{"groups", "models", "individuals", "compare", "populations", "strata", "causes"}

func (d *differences) objects(place []string, before, after object) {
	place = slices.Clip(place)
	for _, key := range keysOf(before, after) {
		old, fresh := before[key], after[key]
		oldObject, wasObject := old.(object)
		freshObject, isObject := fresh.(object)
		switch {
		case d.isOlder && old == nil && !slices.Contains(askedFor, key):
		case cmp.Equal(old, fresh, tolerance):
		case wasObject && fresh == nil && sectionName(key) != "":
			d.add(place, Difference{What: "removed " + sectionName(key), rank: minor})
		case (wasObject || old == nil) && (isObject || fresh == nil):
			d.objects(append(place, sectionName(key)), oldObject, freshObject)
		case isList(old) && isList(fresh):
			d.lists(place, key, entries(old), entries(fresh))
		default:
			d.values(place, key, old, fresh)
		}
	}
}

func (d *differences) values(place []string, key string, old, fresh any) {
	f := fieldOf(key)
	if key == "edr" && len(place) > 0 && place[0] == "pooled" {
		f.rank = pooled
	}
	_, wasText := old.(string)
	_, isText := fresh.(string)
	difference := Difference{What: f.describe(old, fresh), IsText: wasText || isText, rank: f.rank}
	before, wasNumber := old.(float64)
	after, isNumber := fresh.(float64)
	if wasNumber && isNumber && f.rank < minor && key != "value" {
		difference.Size = size(key, before, after)
	}
	d.add(place, difference)
}

// size is |after − before| / max(|before|, |after|). An EDR can pass through 0, where any move would
// look huge, so it is measured against at least 10 per 1000.
func size(key string, before, after float64) float64 {
	scale := max(math.Abs(before), math.Abs(after))
	if key == "edr" {
		scale = max(scale, 0.01)
	}
	return math.Abs(after-before) / scale
}
