package parse

import (
	"io"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/scenarios/internal/curve"
	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

// curveOutcome reads a curve's file, and returns what checks it against each cohort that uses it.
func (p *parser) curveOutcome(n *node) func(*engine.Cohort) engine.Outcome {
	var file curve.File
	var risk riskTable
	if !p.clean(func() { file, risk = p.curveFile(n) }) {
		return func(*engine.Cohort) engine.Outcome { return nil }
	}
	return func(cohort *engine.Cohort) engine.Outcome {
		c := file.Curve
		c.AtRisk = p.riskSets(risk, file, cohort)
		return c
	}
}

func (p *parser) curveFile(n *node) (file curve.File, risk riskTable) {
	var f fields
	var options curve.Options
	if !p.clean(func() {
		f, _ = n.Fields("file", "time", "sheet", "columns", "where", "at_risk")
		options = curveOptions(f)
	}) {
		return file, risk
	}
	var name string
	if !p.clean(func() {
		name = p.readFile(f.Get("file"), func(r io.Reader) (err error) {
			file, err = curve.Read(r, options)
			return err
		})
	}) {
		return file, risk
	}
	file.Name = name
	if file.End() > maxYears {
		f.Get("file").Fail("%s: the curve ends at %.4g years, and the limit on follow-up is %d; "+
			"check the unit of `time`", name, file.End(), maxYears)
	}
	p.countRows(n, len(file.Points)/10)
	p.report(name, file.Reading)
	if f.Get("at_risk").IsMap() {
		return file, typedRisk(f.Get("at_risk"), file.Unit)
	}
	return file, riskTable{sets: file.AtRisk, at: f.Get("file"), isAskedFor: options.Columns["at_risk"] != ""}
}

func curveOptions(f fields) curve.Options {
	unit, _ := f.Get("time").Choice("years", "months", "weeks", "days")
	options := curve.Options{
		Unit:    curve.Units[unit],
		Where:   texts(f.Get("where")),
		Columns: texts(f.Get("columns"), curve.Roles...),
	}
	options.Sheet, _ = f.Get("sheet").Text(maxName)
	switch n := f.Get("at_risk"); {
	case n == nil:
	case options.Columns["at_risk"] != "":
		n.FailKey("at_risk is also named under `columns`; keep one")
	case n.IsList():
		n.Fail("at_risk needs the time of each number; write it as {0: 300, 24: 221}, in the curve's unit of time")
	case !n.IsMap():
		options.Columns["at_risk"], _ = n.Text(maxName)
	}
	return options
}

// report passes on how a file was read, and the warnings about it.
func (p *parser) report(file string, reading sheet.Reading) {
	p.explain("The file " + file + " " + reading.Account)
	for _, w := range reading.Warnings {
		p.warn(w.Code, "%s %s", file, w.Message)
	}
}
