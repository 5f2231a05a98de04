package parse

import (
	"slices"
	"strings"

	"github.com/exact-edr/edr/engine"
)

// An outcome is an `observed` key. Each group that uses it checks it against its own cohort.
type outcome struct {
	at      *node
	rows    int
	faulty  bool
	resolve resolver
}

// A resolver checks an outcome against a cohort, whose size it may settle.
type resolver func(*engine.Cohort) engine.Outcome

// A form is one way to write a row under `observed`. Each has a file.
type form struct {
	keys  []string // one of which holds the figure
	when  []string // if set, the row must also have one of these
	takes []string // the other keys that it may have
	// Either figure reads one row, which may stand beside those of other such
	// forms; or rows reads all of them, which must be of this form.
	figure func(*parser, row) engine.Figure
	rows   func(*parser, []row) resolver
}

// forms are tried in order.
var forms = []*form{
	&expectedForm, &personTimeForm, &personRateForm, &lifeTableForm,
	&survivalForm, &relativeForm, &countedRatioForm, &ratioForm, &excessForm, &medianForm, &meanForm,
}

// figureKeys are those that name a row's form, and rowKeys all that a row can have.
var figureKeys, rowKeys = func() (figures, all []string) {
	add := func(list *[]string, keys []string) {
		for _, key := range keys {
			if !slices.Contains(*list, key) {
				*list = append(*list, key)
			}
		}
	}
	add(&figures, survivalForm.keys)
	for _, f := range forms {
		add(&figures, f.keys)
	}
	add(&all, figures)
	for _, f := range forms {
		add(&all, slices.Concat(f.when, f.takes))
	}
	return figures, all
}()

// A row is one entry under `observed`.
type row struct {
	fields
	at     *node
	figure *node // the key that names its form
	time   *node // years, months or days; nil if left out
	years  float64
	deaths *printedCount // nil unless `died` has a percent beside it
	// fraction is the 120/200 of a share that is printed with its percent too.
	fraction *node
}

func (p *parser) observed(n *node) *outcome {
	if n == nil {
		return nil
	}
	o := &outcome{at: n}
	o.faulty = !p.clean(func() {
		if n.Has("file") != nil {
			o.resolve = p.curveOutcome(n)
			return
		}
		items := n.Items(maxHorizons)
		o.rows = len(items)
		o.resolve = p.observedRows(items)
	})
	return o
}

func (p *parser) observedRows(items []*node) resolver {
	figures := make([]typedFigure, 0, len(items))
	var whole *form
	var rows []row
	for _, item := range items {
		r, f := p.readRow(item)
		switch {
		case f == nil:
		case f.figure != nil:
			var figure engine.Figure
			if p.clean(func() { figure = f.figure(p, r) }) && r.years >= 0 {
				figures = append(figures, typedFigure{r, figure})
			}
		case whole == nil || whole == f:
			whole = f
			rows = append(rows, r)
		default:
			r.at.Fail("deaths with a follow-up must be the only row; put the others in a group of their own")
		}
	}
	if whole == nil {
		return p.figures(figures)
	}
	if len(figures) > 0 {
		rows[0].at.Fail("rows with `died` cannot be mixed with rows of survival; " +
			"keep one kind, or put each in a group of its own")
	}
	return whole.rows(p, rows)
}

// readRow returns a row with its form, or with nil after a fault. Its years are −1 if its time is faulty.
func (p *parser) readRow(item *node) (row, *form) {
	f, known := item.Fields(rowKeys...)
	r := row{fields: f, at: item, figure: figureOf(f), time: timeOf(f)}
	if r.time != nil {
		var ok bool
		if r.years, ok = rowTime(r.time); !ok {
			r.years = -1
		}
	}
	if !known {
		r.years = -1
		return r, nil
	}
	if r.figure == nil {
		item.Fail("this row has no outcome; add one of %s", strings.Join(figureKeys, ", "))
		return r, nil
	}
	own := r.form()
	own.refuseOthers(r)
	p.takePrintedCount(&r)
	if slices.Contains(own.takes, "se") {
		r.takePrintedError()
	}
	if slices.Contains(own.takes, "ci") && !r.takePrintedLimits() {
		return r, nil
	}
	return r, own
}

// figureOf returns the key that names a row's form. Deaths may stand beside the rate or SMR that comes of them.
func figureOf(f fields) *node {
	if f.Get("died") == nil || f.Get("rate") == nil && f.Get("smr") == nil {
		return f.OneOf(figureKeys...)
	}
	return f.OneOf(slices.DeleteFunc(slices.Clone(figureKeys), func(key string) bool { return key == "died" })...)
}

// form returns the first that suits a row. A share with a time and limits is an estimate, whatever else it has.
func (r row) form() *form {
	has := func(key string) bool { return r.Get(key) != nil }
	isEstimate := r.time != nil && (has("ci") || has("se") || has("at_risk"))
	if isEstimate && r.figure.Name == "mortality" {
		return &survivalForm
	}
	return forms[slices.IndexFunc(forms, func(own *form) bool {
		return slices.Contains(own.keys, r.figure.Name) && (own.when == nil || slices.ContainsFunc(own.when, has))
	})]
}

// refuseOthers faults the keys of a row that belong to other forms.
func (own *form) refuseOthers(r row) {
	for _, field := range r.fields {
		key := field.Key
		if slices.Contains(figureKeys, key) || slices.Contains(own.when, key) || slices.Contains(own.takes, key) {
			continue
		}
		allowed := slices.Concat(own.when, own.takes, []string{r.figure.Name})
		field.Value.FailKey("%s does not go with %s here; remove it (this row takes %s)",
			key, r.figure.Name, strings.Join(allowed, ", "))
	}
}

// needTime faults a row that has no time, or that has a time of 0 unless that may be.
func (r row) needTime(mayBeZero bool) {
	if r.time == nil {
		r.at.Fail("this row has no time; add years, months or days")
	} else if !mayBeZero && r.years >= 0 {
		r.time.Positive(r.years, true)
	}
}

// limits reads a row's `ci` in the figure's own unit. It is nil if there is none.
func (r row) limits(figure float64, read func(*node) (float64, bool)) *engine.Limits {
	ci := r.Get("ci")
	low, high, ok := ci.PairAround(r.figure, read)
	if !ok {
		return nil
	}
	if figure < low-1e-12 || figure > high+1e-12 {
		ci.Fail("ci does not include the %s of %s; give limits of the %[1]s itself", r.figure.Name, r.figure)
	}
	return &engine.Limits{Low: low, High: high}
}

func withTime(keys ...string) []string { return slices.Concat(timeKeys, keys) }
