package parse

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/models"
	"github.com/exact-edr/edr/scenarios/internal/yamlnode"
)

// models returns the models that are valid, and which of them say whether to fit each group alone.
func (p *parser) models(n *node, groups []string) (list []*models.Model, byGroup map[string]bool) {
	byGroup = map[string]bool{}
	taken := map[string]bool{}
	for _, item := range n.Items(maxModels) {
		var m *models.Model
		if p.clean(func() { m = p.model(item, groups, taken) }) && m != nil {
			p.Places[engine.Place{Part: engine.StudyModel, Index: len(list)}] = item.Position
			list = append(list, m)
			if value, ok := item.Has("by_group").Bool(); ok {
				byGroup[m.Name] = value
			}
		}
	}
	return list, byGroup
}

func builtinModel(n *node) (models.Definition, bool) {
	name, ok := n.Text(maxName)
	definition, found := models.Builtin(name)
	if ok && !found {
		n.Fail("%q is not a built-in model%s", n, yamlnode.Suggest(name, models.Names()))
	}
	return definition, found
}

func (p *parser) model(item *node, groups []string, taken map[string]bool) *models.Model {
	f, known := fields{{Key: "use", Value: item}}, true
	if item.IsMap() {
		f, known = item.Fields("name", "use", "edr", "mr", "fit", "given", "by_group")
	}
	var d models.Definition
	var written map[string]*node
	if !p.clean(func() {
		if f.Get("use") != nil {
			d, known = builtinModel(f.Get("use"))
			f.Refuse("cannot be set on a built-in model; remove `use`, or remove this", "edr", "mr")
		} else {
			d.Name = "custom"
			d.EDR = formula(f.Get("edr"))
			d.MR = ratioFormula(f.Get("mr"))
			if known && f.Get("edr") == nil && f.Get("mr") == nil {
				item.Fail("this model has no formula; add `edr`, `mr` or `use`")
			}
		}
		if known {
			written = p.parameters(&d, f)
		}
	}) || !known {
		return nil
	}
	if f.Get("name") != nil {
		d.Name = uniqueName(item, f, "model", taken)
	} else {
		for base, n := d.Name, 2; taken[d.Name]; n++ {
			d.Name = fmt.Sprintf("%s (%d)", base, n)
		}
		taken[d.Name] = true
	}
	m, err := models.Compile(d, groups)
	for _, err := range Split(err) {
		at, hint := item, ""
		if fault := (*models.Error)(nil); errors.As(err, &fault) {
			if nearest, ok := yamlnode.Nearest(fault.Unknown, fault.Known); ok {
				hint = fmt.Sprintf("; did you mean %q?", nearest)
			}
			at = cmp.Or(f.Get(fault.Key), item)
		}
		at.Fail("%v%s", err, hint)
	}
	for _, parameter := range d.Parameters {
		if m != nil && !m.Uses(parameter.Name) {
			written[parameter.Name].FailKey("the parameter %s is not in the formula; use it there, or remove it",
				parameter.Name)
		}
	}
	if m != nil {
		p.warnOfScale(m, append(slices.Collect(maps.Values(written)), f.Get("edr"), f.Get("mr")))
	}
	return m
}

// parameters applies `fit` and `given` to a definition, and returns where each name was written.
func (p *parser) parameters(d *models.Definition, f fields) map[string]*node {
	written := map[string]*node{}
	var own []string
	for _, parameter := range d.Parameters {
		own = append(own, parameter.Name)
	}
	set := func(at *node, parameter models.Parameter) {
		i := slices.Index(own, parameter.Name)
		switch {
		case written[parameter.Name] != nil:
			at.FailKey("the parameter %.40s is listed twice; either fit it or give it", parameter.Name)
		case f.Get("use") != nil && i < 0:
			at.FailKey("%s has no parameter %.40q%s", d.Name, parameter.Name, yamlnode.Suggest(parameter.Name, own))
		case !models.CanNameParameter(parameter.Name):
			at.FailKey("%.40q cannot name a parameter; "+
				"use a plain word that is not a variable or function, such as d or slope", parameter.Name)
		case i < 0:
			d.Parameters = append(d.Parameters, parameter)
		case d.Parameters[i].Given && !parameter.Given && !parameter.HasStart:
			d.Parameters[i].Given, d.Parameters[i].HasStart = false, true
		default:
			d.Parameters[i] = parameter
		}
		written[parameter.Name] = at
	}
	for _, key := range []string{"fit", "given"} {
		if key == "fit" && !f.Get(key).IsMap() {
			for _, item := range f.Get(key).Items(yamlnode.MaxBytes) {
				if name, ok := item.Text(maxName); ok {
					set(item, models.Parameter{Name: name})
				}
			}
			continue
		}
		entries, _ := f.Get(key).Entries("a mapping of values, such as {b: 0.0002}")
		for _, entry := range entries {
			value := p.parameterValue(entry)
			set(entry, models.Parameter{Name: entry.Name, Value: value, Given: key == "given", HasStart: key == "fit"})
		}
	}
	if len(d.Parameters) > maxParameters {
		cmp.Or(f.Get("fit"), f.Get("given")).FailKey("the model has %d parameters, and the limit is %d; use fewer",
			len(d.Parameters), maxParameters)
	}
	return written
}

// Split returns the errors that err joins.
func Split(err error) []error {
	var joined interface{ Unwrap() []error }
	if errors.As(err, &joined) {
		return joined.Unwrap()
	} else if err != nil {
		return []error{err}
	}
	return nil
}
