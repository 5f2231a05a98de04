package parse

import (
	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/scenarios/internal/yamlnode"
)

var relativeForm = form{
	keys:   []string{"relative_survival", "net_survival", "cause_specific_survival"},
	takes:  withTime("ci", "se", "at_risk"),
	figure: (*parser).relativeRow,
}

var survivalKinds = map[string]engine.SurvivalKind{
	"relative_survival":       engine.Relative,
	"net_survival":            engine.Net,
	"cause_specific_survival": engine.CauseSpecific,
}

func (p *parser) relativeRow(r row) engine.Figure {
	r.needTime(false)
	kind, read := survivalKinds[r.figure.Name], relativeShare
	if kind == engine.CauseSpecific {
		read = (*node).Share
	}
	figure, ok := read(r.figure)
	if !ok {
		return nil
	}
	return engine.RelativeSurvival{Kind: kind, Survival: engine.Survival{
		Years:    r.years,
		Survival: figure,
		Limits:   r.limits(figure, read),
		SE:       p.errorOfShare(r),
		AtRisk:   yamlnode.Optional(r.Get("at_risk").Count()),
	}}
}

// relativeShare reads a share that may pass 100%, as it does for people who outlive the population.
func relativeShare(n *node) (float64, bool) {
	const most = 1.5
	if value, ok := n.Proportion(); !ok || value <= most || n.IsProportion() && value <= 2*most {
		return value, ok
	}
	return n.Share() // which refuses it
}
