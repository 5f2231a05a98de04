package parse

import (
	"math"
	"slices"
	"strings"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/lifetables"
	"github.com/exact-edr/edr/scenarios/internal/yamlnode"
)

var tableKeys = append([]string{"table", "country", "file", "year", "through", "scale", "select"}, fileKeys...)

// baseline reads a table's name, a table or file with its options, or a blend.
// It returns nil if the node is absent or faulty.
func (p *parser) baseline(n *node) (baseline engine.Baseline) {
	if n == nil {
		return nil
	}
	if !p.clean(func() {
		if !n.IsMap() {
			baseline = engine.Baseline{{Table: builtinTable(n), Share: 1, Scale: 1}}
		} else if f, _ := n.Fields(append(slices.Clone(tableKeys), "blend")...); f.Get("blend") != nil {
			baseline = p.blend(f)
		} else {
			baseline = engine.Baseline{p.baselinePart(n, f)}
		}
	}) {
		return nil
	}
	return baseline
}

func (p *parser) blend(f fields) engine.Baseline {
	f.Refuse("belongs on each table of the blend; move it there",
		slices.DeleteFunc(slices.Clone(tableKeys), func(key string) bool { return key == "scale" })...)
	var baseline engine.Baseline
	total, factor := 0.0, scale(f.Get("scale"))
	if !p.clean(func() {
		for _, item := range f.Get("blend").List(maxBaselines) {
			own, ok := item.Fields(append(slices.Clone(tableKeys), "share")...)
			if !item.IsMap() {
				continue
			}
			part := p.baselinePart(item, own)
			if part.Share, _ = own.Get("share").Share(); ok && own.Get("share") == nil {
				item.Fail("this part of the blend has no share; add one, such as share: 80%%")
			}
			if part.Scale, total = part.Scale*factor, total+part.Share; part.Share > 0 {
				baseline = append(baseline, part)
			}
		}
	}) || !p.addsUp(f.Get("blend"), total) {
		return nil
	}
	for i := range baseline {
		baseline[i].Share /= total
	}
	return baseline
}

// addsUp accepts shares within 2% of 100%, which the caller then rescales.
func (p *parser) addsUp(n *node, total float64) bool {
	off := math.Abs(total - 1)
	if off > 0.02+1e-9 {
		n.FailKey("the shares under %s add up to %.4g%%, not 100%%; correct them", n.Name, 100*total)
		return false
	} else if off > 0.0025 {
		p.warn("shares-rescaled", "the shares under %s add up to %.4g%%, and were rescaled to 100%%", n.Name, 100*total)
	}
	return true
}

func (p *parser) baselinePart(n *node, f fields) engine.BaselinePart {
	part := engine.BaselinePart{Share: 1, Scale: scale(f.Get("scale"))}
	f.OneOf("year", "through")
	part.Year, _ = year(f.Get("year"))
	part.Through, _ = year(f.Get("through"))
	selected, ok := f.Get("select").Bool()
	part.Ultimate = ok && !selected
	switch source := f.OneOf("table", "country", "file"); {
	case source == nil:
		n.Fail("the baseline names no table; add `country: NAME`, `table: NAME` or `file: FILE`")
	case source.Name == "table":
		part.Table = builtinTable(source)
		f.Refuse("applies only to a file; remove it", fileKeys...)
	case source.Name == "country":
		part.Table = countryTable(source)
		f.Refuse("applies only to a file; remove it", fileKeys...)
	default:
		part.Table = p.tableFile(source, f)
	}
	if part.Table != nil && part.Year != 0 {
		if len(part.Table.Sexes(part.Year)) == 0 && part.Table.Years()[0] != 0 {
			f.Get("year").Fail("%s has no year %d; use one of %s (a period counts as its middle year)",
				part.Table.Name, part.Year, part.Table.Span())
		}
	}
	return part
}

func builtinTable(n *node) *lifetables.Table {
	name, ok := n.Text(maxName)
	table, found := lifetables.Builtin(name)
	switch {
	case !ok || found:
	case isCountry(name):
		n.Fail("%q is not a built-in table; for the UN's rates write {country: %[1]s}, or else use one of: %s",
			n, strings.Join(lifetables.Names(), ", "))
	case strings.ContainsAny(name, "./"):
		n.Fail("%.60q is not a built-in table; for a download write {file: %.60[1]s}", name)
	default:
		if i := strings.LastIndexAny(name, "- "); i > 0 {
			_, isTable := lifetables.Builtin(name[:i])
			if _, isYear := lifetables.ParseYear(name[i+1:]); isTable && isYear {
				n.Fail("%q is not a built-in table; "+
					"for one year of it write {table: %s, year: %s}, or else use one of: %s",
					n, name[:i], name[i+1:], strings.Join(lifetables.Names(), ", "))
				return nil
			}
		}
		n.Fail("%q is not a built-in table%s", n, yamlnode.Suggest(name, lifetables.Names()))
	}
	return table
}

func isCountry(name string) bool {
	_, found := lifetables.Country(name)
	return found
}

var partsOfBritain = []string{"england", "scotland", "wales", "england and wales", "northern ireland"}

func countryTable(n *node) *lifetables.Table {
	name, ok := n.Text(maxName)
	table, found := lifetables.Country(name)
	if !ok || found {
		return table
	}
	hint := ""
	if slices.Contains(partsOfBritain, strings.ToLower(name)) {
		hint = "; the nearest is United Kingdom, or name a download of its own table under `file`"
	} else if nearest, ok := yamlnode.Nearest(name, lifetables.Countries()); ok {
		hint = "; did you mean " + nearest + "?"
	}
	n.Fail("there is no country %q%s (`edr tables --countries` lists them)", n, hint)
	return nil
}

func scale(n *node) float64 {
	factor, ok := n.Positive(multiple(n))
	switch {
	case !ok:
	case factor > 10 && !n.IsProportion():
		n.Fail("scale %s could be a percent or a multiple; write %[1]s%% or %.10g%%", n, 100*factor)
	case factor < 0.001 || factor > 100:
		n.Fail("scale %s is out of range; the limits are 0.1%% and 10000%%", n)
	default:
		return factor
	}
	return 1
}

func year(n *node) (int, bool) {
	text, ok := n.Text(maxName)
	if !ok {
		return 0, false
	}
	value, ok := lifetables.ParseYear(text)
	if !ok {
		n.Fail("%s %q is not a calendar year from 1700 to 2199; write one such as 2019", n.Name, n)
	}
	return value, ok
}
