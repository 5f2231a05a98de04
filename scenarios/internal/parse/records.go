package parse

import (
	"cmp"
	"errors"
	"io"
	"math"
	"strings"
	"time"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/scenarios/internal/records"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

// maxCodes is the number that one of `male`, `female`, `died` and the columns of `where` may list.
const maxCodes = 100

// maxPatients is the number that one scenario may hold, over all its files.
const maxPatients = records.MaxRows

// patients are a file of records, in place of a cohort and what it observed.
type patients struct {
	at, byAt *node
	groups   []records.Group // none if it is faulty
}

// records reads the key of that name, and returns nil if there is none.
func (p *parser) records(level fields) *patients {
	n := level.Get("records")
	if n == nil {
		return nil
	}
	level.Refuse("cannot stand beside `records`, which give the cohort and what it observed; remove it",
		"cohort", "observed")
	result := &patients{at: n}
	f := fields{{Key: "file", Value: n}} // `records: FILE` is short for that
	var options records.Options
	if n.IsMap() && !p.clean(func() { f, options = recordsOptions(n) }) {
		return result
	}
	result.byAt = f.Get("by")
	name, file := p.readRecords(f, options)
	for _, g := range file.Groups {
		p.patients += len(g.Patients)
	}
	switch {
	case p.patients > maxPatients:
		n.FailKey("the scenario has more than 2,000,000 patients, the limit; split it")
	case file.Groups != nil:
		p.report(name, file.Reading)
		result.groups = file.Groups
	}
	return result
}

// readRecords reads the file, or the rows that are written out in its place. It returns no groups after a fault.
func (p *parser) readRecords(f fields, options records.Options) (name string, file records.File) {
	var faults records.Faults
	read := func(r io.Reader) (err error) {
		file, err = records.Read(r, options)
		if errors.As(err, &faults) {
			return nil
		}
		return err
	}
	name = p.readFile(f.Get("file"), read)
	if text, ok := f.Get("rows").Text(math.MaxInt); ok {
		name = "`rows`"
		if err := read(strings.NewReader(text)); err != nil {
			f.Get("rows").Fail("%s: %v", name, err)
		}
	}
	for _, fault := range faults {
		cmp.Or(f.Get("file"), f.Get("rows")).Fail("%s: %s", name, fault)
	}
	return name, file
}

// recordsOptions reads the long form of `records`.
func recordsOptions(n *node) (fields, records.Options) {
	f, known := n.Fields("file", "rows", "columns", "by", "where", "sheet", "male", "female", "sex", "died",
		"dates", "latest_year", "until", "age_basis", "time_basis")
	switch {
	case f.Get("file") != nil:
		f.Refuse("cannot stand beside `file`; keep one", "rows")
	case known && f.Get("rows") == nil:
		n.FailKey("records has no file; add one, as in `records: {file: patients.csv}`")
	}
	options := records.Options{
		Where:   whereAny(f.Get("where")),
		Columns: texts(f.Get("columns"), records.Roles...),
		Male:    codes(f.Get("male")),
		Female:  codes(f.Get("female")),
		Died:    codes(f.Get("died")),
	}
	options.Sheet, _ = f.Get("sheet").Text(maxName)
	options.By, _ = f.Get("by").Text(maxName)
	options.Dates, _ = f.Get("dates").Choice(records.DateForms...)
	options.AgeBasis, _ = f.Get("age_basis").Choice("exact", "last-birthday")
	options.TimeBasis, _ = f.Get("time_basis").Choice("exact", "completed")
	options.LatestYear, _ = year(f.Get("latest_year"))
	options.Until = day(f.Get("until"))
	if everyone, ok := sex(f.Get("sex")); ok {
		options.Sex = &everyone
	}
	return f, options
}

// whereAny reads a `where` that may list several values for a column.
func whereAny(n *node) sheet.Where {
	entries, _ := n.Entries("a mapping, such as {Stage: [I, II]}")
	where := sheet.Where{}
	for _, entry := range entries {
		where[entry.Name] = codes(entry)
	}
	return where
}

// day reads a date, and returns the zero time if there is none.
func day(n *node) time.Time {
	text, ok := n.Text(maxName)
	if !ok {
		return time.Time{}
	}
	date, err := time.Parse(time.DateOnly, text)
	if err != nil {
		n.Fail("%.40q is not a date; write it as 2020-12-31", text)
	}
	return date
}

// codes reads one code of a column, or a list of them.
func codes(n *node) []string {
	var list []string
	for _, item := range n.Items(maxCodes) {
		code, _ := item.Text(maxName)
		list = append(list, code)
	}
	return list
}

// addRecords adds a group for each that the records have, and returns their names and whether all are valid.
// Name is that of the scenario's own group, or "" if it lists none.
func (p *parser) addRecords(study *engine.Study, name string, at *node, s settings) (names []string, whole bool) {
	r := s.records
	switch {
	case s.baselineAt == nil && !s.misspelt:
		at.Fail(noBaseline)
	case name != "" && r.byAt != nil:
		r.byAt.FailKey("by makes the groups itself; remove `groups`, or give each group its own `records` with `where`")
		return []string{name}, false
	case name != "" && !s.ownRecords:
		r.at.FailKey("groups cannot inherit `records`; use `by` for a group for each value, `compare` for other " +
			"baselines, or give each group its own `records` with `where`")
		return []string{name}, false
	}
	if s.faulty || s.baseline == nil || r.groups == nil {
		return []string{cmp.Or(name, "all")}, false
	}
	for _, g := range r.groups {
		for part, n := range map[engine.Part]*node{engine.GroupBaseline: s.baselineAt, engine.GroupOutcome: r.at} {
			p.Places[engine.Place{Part: part, Index: len(study.Groups)}] = n.Position
		}
		names = append(names, cmp.Or(name, g.Name, "all"))
		study.Groups = append(study.Groups, engine.Group{
			Name:     names[len(names)-1],
			Cohort:   g.Patients.Cohort(),
			Baseline: s.baseline,
			Observed: g.Patients,
			Horizons: s.horizons,
			Cycles:   s.cycles,
		})
	}
	return names, true
}
