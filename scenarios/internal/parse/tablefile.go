package parse

import (
	"fmt"

	"github.com/exact-edr/edr/lifetables"
)

var (
	fileKeys    = []string{"sheet", "region", "where", "columns", "measure", "per"}
	columnRoles = []string{
		"age", "year", "sex", "male", "female", "both", "value", "qx", "mx", "px", "lx", "deaths", "population",
	}
)

func (p *parser) tableFile(n *node, f fields) *lifetables.Table {
	var options lifetables.Options
	if !p.clean(func() {
		options = lifetables.Options{Where: texts(f.Get("where")), Columns: texts(f.Get("columns"), columnRoles...)}
		options.Sheet, _ = f.Get("sheet").Text(maxName)
		options.Region, _ = f.Get("region").Text(maxName)
		options.Per, _ = f.Get("per").Positive(f.Get("per").Count())
		if name, ok := f.Get("measure").Text(maxName); ok {
			var err error
			if options.Measure, err = lifetables.ParseMeasure(name); err != nil {
				f.Get("measure").Fail("%v", err)
			}
		}
	}) {
		return nil
	}
	read := func(n *node) *lifetables.Table {
		path, ok := p.path(n, fmt.Sprint(options))
		if !ok {
			return nil
		}
		table, err := p.Tables.Read(p.Root, path, options)
		if err != nil {
			n.Fail("%v", err)
		}
		return table
	}
	if !n.IsMap() {
		return read(n)
	}
	var male, female *lifetables.Table
	if !p.clean(func() {
		sexes, _ := n.Fields("male", "female")
		if male, female = read(sexes.Get("male")), read(sexes.Get("female")); len(sexes) == 0 {
			n.Fail("file names no file; write {male: FILE, female: FILE}")
		}
	}) {
		return nil
	}
	table, err := lifetables.Join(male, female)
	if err != nil {
		n.Fail("%v", err)
	}
	return table
}
