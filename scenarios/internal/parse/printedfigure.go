package parse

import (
	"fmt"
	"math"
	"regexp"
	"strings"
)

var (
	// bracketed parts "78% (95% CI 75-81)" into the figure, the words that name its limits, those, and any unit.
	bracketed = regexp.MustCompile(`(?i)^(.+?)\s*[(\[]\s*((?:95\s*%\s*)?(?:ci|confidence interval)[\s:=,]*)?(.+?)\s*[)\]]([^()\[\]]*)$`)
	// withMargin matches "78% ± 2%", whose margin may be one standard error or two.
	withMargin = regexp.MustCompile(`^[^(\[]*(±|\+/-)`)
	// countAndPercent matches "720 (60%)" and "720/1200 (60%)", as tables of patients have them.
	countAndPercent = regexp.MustCompile(`^(\d[\d, ]*?(?:/\d[\d, ]*?)?) ?\((\d[\d.]* ?%)\)$`)
	// percentAndCount matches "60% (n = 720)".
	percentAndCount = regexp.MustCompile(`^(\d[\d.]* ?%) ?\((?:n ?= ?)?(\d[\d, ]*)\)$`)
)

// takePrintedLimits moves the limits that follow a figure in brackets to the row's `ci`. It returns false after a fault.
func (r *row) takePrintedLimits() bool {
	n := r.figure
	text := n.Printed()
	if !strings.ContainsAny(text, "([±/") {
		return true
	}
	if withMargin.MatchString(text) {
		n.Fail("%s %q is not a number, and does not say what its margin is; give the figure alone, "+
			"and its limits as `ci` or its standard error as `se`", n.Name, n)
		return false
	}
	match := bracketed.FindStringSubmatch(text)
	if match == nil {
		return true
	}
	limits := n.Holding(strings.Replace(match[3], ", ", " to ", 1))
	limits.Name = "ci"
	// After a median they may be quartiles or a range.
	if !limits.IsPair() || strings.Contains(strings.ToLower(match[3]), "ci") || n.Name == "median" && match[2] == "" {
		n.Fail("%s %q is not a number with 95%% limits in brackets; give the figure alone, "+
			"or any 95%% limits as in (95%% CI 30-48)", n.Name, n)
		return false
	}
	if ci := r.fields["ci"]; ci != nil {
		ci.FailKey("%s has its limits in brackets already; keep those or `ci`", n.Name)
		return false
	}
	r.figure = n.Holding(match[1] + match[4])
	r.fields["ci"] = limits
	return true
}

// percentOf returns the percent of "720 (60%)", or else the node as it is. Size is nil where it is not known.
func (p *parser) percentOf(n *node, size *float64) *node {
	var count, percent string
	if match := countAndPercent.FindStringSubmatch(n.Printed()); match != nil {
		count, percent = match[1], match[2]
	} else if match := percentAndCount.FindStringSubmatch(n.Printed()); match != nil {
		percent, count = match[1], match[2]
	} else {
		return n
	}
	if !strings.Contains(count, "/") && size != nil {
		count += fmt.Sprintf("/%.0f", *size)
	}
	if strings.Contains(count, "/") {
		counted, hasCount := n.Holding(count).Proportion()
		stated, hasPercent := n.Holding(percent).Proportion()
		if hasCount && hasPercent && math.Abs(counted-stated) > 0.01 {
			p.warn("count-against-percent", "%s is given as %s, which was used, but %s is %.1f%%",
				n.Name, percent, count, 100*counted)
		}
	}
	return n.Holding(percent)
}
