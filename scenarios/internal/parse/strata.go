package parse

import (
	"cmp"
	"io"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/exact-edr/edr/engine/rates"
	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/scenarios/internal/counts"
	"github.com/exact-edr/edr/scenarios/internal/yamlnode"
)

// strata are a checked list, with where each stands.
type strata struct {
	list          []rates.Stratum
	at            []yamlnode.Position
	sized, shares bool
	origin
}

// An origin is the file that strata come from, if they do.
type origin struct {
	file  string
	event string // what it counts, if not death from any cause
	isCut bool   // it has strata outside the standard's ages that could not be read
}

// written is strata as they were written, with a way to fault each.
type written struct {
	rows  []counts.Row
	nodes []*node
	origin
}

func (w written) fail(i int, format string, args ...any) {
	if w.file != "" {
		format, args = "%s: row %d: "+format, append([]any{w.file, w.rows[i].Line}, args...)
	}
	w.nodes[i].Fail(format, args...)
}

// strata reads a list or a file. The options have what depends on whose strata they are.
func (p ratesParser) strata(n *node, options counts.Options) (s strata) {
	var w written
	if n == nil || !p.clean(func() {
		if n.Has("file") != nil {
			w = p.strataFile(n, options)
		} else {
			for _, item := range n.Items(maxStrata) {
				w.rows, w.nodes = append(w.rows, p.stratum(item)), append(w.nodes, item)
			}
		}
	}) {
		return s
	}
	if len(w.rows) == 0 || len(w.rows) > maxStrata {
		n.FailKey("there are %d strata; give from 1 up to the limit of %d", len(w.rows), maxStrata)
		return s
	}
	if !p.countRows(n, len(w.rows)) || !p.clean(w.checkAlike) || !p.clean(w.checkOverlaps) {
		return s
	}
	s.origin = w.origin
	s.sized = w.rows[0].Population != nil || w.rows[0].PersonYears != nil
	total, fractions := 0.0, true
	for _, row := range w.rows {
		total, fractions = total+*cmp.Or(row.Population, row.PersonYears, new(0.0)), fractions && row.Population != nil && *row.Population < 1
	}
	if s.shares = w.rows[0].IsShare || fractions && math.Abs(total-1) <= 0.02; s.shares && !p.addsUp(n, total) {
		return s
	}
	if s.sized && total == 0 {
		n.FailKey("the strata have no people; correct their sizes")
	}
	for i, row := range w.rows {
		stratum := rates.Stratum{Key: row.Key, Deaths: row.Deaths, Rate: row.Rate, Expected: row.Expected}
		switch {
		case s.shares:
			stratum.Size = *row.Population / total
		case row.Population != nil:
			stratum.Size = *row.Population * *cmp.Or(options.Period, new(1.0))
		case row.PersonYears != nil:
			stratum.Size = *row.PersonYears
		}
		s.list, s.at = append(s.list, stratum), append(s.at, w.nodes[i].Position)
	}
	if s.sized {
		p.checkDeaths(w, s)
	}
	return s
}

// checkDeaths compares each stratum's deaths with its people.
func (p ratesParser) checkDeaths(w written, s strata) {
	// The very oldest can enter a stratum and die in it between two counts.
	few := max(2, sumOf(s.list).deaths/1000)
	for i, row := range w.rows {
		switch died := *cmp.Or(row.Deaths, new(0.0)); {
		case died > few && s.list[i].Size == 0:
			w.fail(i, "stratum %s has deaths but no people; give its `population` or `person_years`", row.Key)
		case died > 0 && s.list[i].Size == 0:
			p.warn("deaths-without-people", "stratum %s has deaths but no people, "+
				"as when someone dies between two counts; "+
				"they are in the totals and in any band that it is merged into", row.Key)
		case row.Population != nil && !s.shares && died > *row.Population:
			p.warn("deaths-exceed-people", "stratum %s has more deaths than people, "+
				"which is possible only if its people were replaced during the period", row.Key)
		}
	}
}

func (p ratesParser) strataFile(n *node, options counts.Options) (w written) {
	f, known := n.Fields("file", "sheet", "where", "columns")
	options.Where = texts(f.Get("where"))
	options.Columns = texts(f.Get("columns"), counts.Roles...)
	options.Sheet, _ = f.Get("sheet").Text(maxName)
	options.Per, options.Ages = p.per, p.ages
	if !known {
		return w
	}
	var file counts.File
	w.file = p.readFile(f.Get("file"), func(r io.Reader) (err error) {
		file, err = counts.Read(r, options)
		return err
	})
	if len(file.Rows) == 0 {
		return w
	}
	p.report(w.file, file.Reading)
	w.rows, w.event, w.isCut = file.Rows, file.Event, file.IsCut
	w.nodes = slices.Repeat([]*node{f.Get("file")}, len(w.rows))
	return w
}

func (p ratesParser) stratum(item *node) (row counts.Row) {
	f, known := item.Fields("age", "sex", "category", "population", "person_years", "deaths", "rate")
	row.Age = ageBand(f.Get("age"))
	if value, ok := sex(f.Get("sex")); ok {
		row.Sex = &value
	}
	row.Category, _ = f.Get("category").Text(maxName)
	if known && f.Get("age") == nil && f.Get("sex") == nil && f.Get("category") == nil {
		item.Fail("this stratum has no label; add age, sex or category")
	}
	size, mortality := f.OneOf("population", "person_years"), f.OneOf("deaths", "rate")
	if known && size == nil && f.Get("rate") == nil {
		item.Fail("this stratum has no people; add population or person_years")
	}
	row.IsShare = f.Get("population") != nil && f.Get("population").IsProportion()
	if row.IsShare {
		row.Population = yamlnode.Optional(f.Get("population").Share())
	} else {
		row.Population = yamlnode.Optional(f.Get("population").Amount())
		row.PersonYears = yamlnode.Optional(f.Get("person_years").Amount())
	}
	row.Deaths = yamlnode.Optional(f.Get("deaths").Count())
	switch rate, ok := f.Get("rate").Quantity(); {
	case !ok:
	case rate < 0:
		f.Get("rate").Fail("rate %s is negative; check it", f.Get("rate"))
	case f.Get("rate").HasUnit():
		row.Rate = &rate
	case p.per == 0:
		mortality.Fail("rate %s has no unit; write %[1]s per 1000, or set `per: 1000` at the top of the scenario",
			f.Get("rate"))
	default:
		row.Rate = new(rate / p.per)
	}
	return row
}

func ageBand(n *node) *grid.Age {
	text, ok := n.Text(maxName)
	if !ok {
		return nil
	}
	band, ok := grid.ParseAge(text)
	if !ok || band.Kind >= grid.AllAges {
		n.Fail("%s %q is not an age band; write it as 55, 40-49, \"<20\" or 85+, and leave totals out", n.Name, n)
		return nil
	}
	return &band
}

// checkAlike faults strata that do not have the same parts as the first.
func (w written) checkAlike() {
	parts := func(r counts.Row) [6]bool {
		return [6]bool{r.Age != nil, r.Sex != nil, r.Category != "", r.Population != nil || r.PersonYears != nil, r.Deaths != nil || r.Rate != nil, r.IsShare}
	}
	names := [6]string{"an age", "a sex", "a category", "a size", "deaths or a rate", "a size given as a share"}
	first := parts(w.rows[0])
	for i, row := range w.rows {
		for k, has := range parts(row) {
			if has != first[k] {
				w.fail(i, "only one of the strata %s and %s has %s; give it for all or for none", w.rows[0].Key, row.Key, names[k])
				break
			}
		}
	}
}

// checkOverlaps settles edges that touch, and faults strata that count the same people.
func (w written) checkOverlaps() {
	byLabel := map[string][]int{}
	for i, row := range w.rows {
		row.Age = nil
		label := strings.ToLower(row.String())
		byLabel[label] = append(byLabel[label], i)
	}
	fix := "remove one"
	if w.file != "" {
		fix += ", or pick rows with `where: {COLUMN: VALUE}`"
	}
	for _, label := range slices.Sorted(maps.Keys(byLabel)) {
		indexes := byLabel[label]
		ages := make([]grid.Age, len(indexes))
		for k, i := range indexes {
			ages[k] = *cmp.Or(w.rows[i].Age, &grid.Age{})
		}
		ages = grid.Untouch(ages)
		var owner [grid.MaxAge + 1]*counts.Row
		for k, i := range indexes {
			if j := slices.IndexFunc(owner[ages[k].From:ages[k].To+1], func(r *counts.Row) bool { return r != nil }); j >= 0 {
				w.fail(i, "stratum %s overlaps %s, so the same people would count twice; %s", w.rows[i].Key, owner[ages[k].From+j].Key, fix)
				break
			}
			row := w.rows[i]
			for age := ages[k].From; age <= ages[k].To; age++ {
				owner[age] = &row
			}
			if row.Age != nil {
				w.rows[i].Age = &ages[k]
			}
		}
	}
}
