package parse

import (
	"strings"

	"github.com/exact-edr/edr/scenarios/internal/lazy"
)

var (
	// bracketed parts "78% (95% CI 75-81)" into the figure, the words that name its limits, those, and any unit.
	bracketed = lazy.Compile(`(?i)^(.+?)\s*[(\[]\s*((?:95\s*%\s*)?(?:ci|confidence interval)[\s:=,]*)?(.+?)\s*[)\]]([^()\[\]]*)$`)
	// withMargin matches "78% ± 2%", whose margin may be one standard error or two.
	withMargin = lazy.Compile(`^[^(\[]*(±|\+/-)`)
	// withError parts "70% (SE 1.3)".
	withError = lazy.Compile(`(?i)^(.+?)\s*[(\[]\s*(?:s\.?e\.?m?|standard error)[\s:=,]*([\d.,]+\s*%?)\s*[)\]]$`)
	// pValue matches the end of "95% CI 1.6-2.0; P<0.001".
	pValue = lazy.Compile(`(?i)[;,]\s*p\s*[<=>≤≥]\s*[\d.]+$`)
)

// takePrintedError moves the standard error that follows a figure in brackets to the row's `se`.
func (r *row) takePrintedError() {
	text := r.figure.Printed()
	if r.Get("se") != nil || !strings.ContainsAny(text, "([") {
		return
	}
	match := withError().FindStringSubmatch(text)
	if match == nil {
		return
	}
	r.figure = r.figure.Holding(match[1])
	r.Set("se", r.figure.Holding(match[2]))
}

// takePrintedLimits moves the limits that follow a figure in brackets to the row's `ci`. It returns false after a fault.
func (r *row) takePrintedLimits() bool {
	n := r.figure
	text := n.Printed()
	if !strings.ContainsAny(text, "([±/") {
		return true
	}
	if withMargin().MatchString(text) {
		n.Fail("%s %q is not a number, and does not say what its margin is; give the figure alone, "+
			"and its limits as `ci` or its standard error as `se`", n.Name, n)
		return false
	}
	match := bracketed().FindStringSubmatch(text)
	if match == nil {
		return true
	}
	inside := pValue().ReplaceAllString(match[3], "")
	limits := n.Holding(strings.Replace(inside, ", ", " to ", 1))
	limits.Name = "ci"
	// After a median they may be quartiles or a range.
	if !limits.IsPair() || strings.Contains(strings.ToLower(inside), "ci") || n.Name == "median" && match[2] == "" {
		n.Fail("%s %q is not a number with 95%% limits in brackets; give the figure alone, "+
			"or any 95%% limits as in (95%% CI 30-48)", n.Name, n)
		return false
	}
	if ci := r.Get("ci"); ci != nil {
		ci.FailKey("%s has its limits in brackets already; keep those or `ci`", n.Name)
		return false
	}
	r.figure = n.Holding(match[1] + match[4])
	r.Set("ci", limits)
	return true
}
