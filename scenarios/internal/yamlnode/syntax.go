package yamlnode

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"sort"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"

	"github.com/exact-edr/edr/scenarios/internal/lazy"
)

// A source is a document's lines, each with its ending.
type source []string

// lineEnds are all those that the YAML library counts.
var lineEnds = lazy.Compile("\r\n|[\r\n\u0085\u2028\u2029]")

func sourceOf(text string) source {
	var lines source
	start := 0
	for _, end := range lineEnds().FindAllStringIndex(text, -1) {
		lines = append(lines, text[start:end[1]])
		start = end[1]
	}
	return append(lines, text[start:])
}

// line returns a line by its number, or "".
func (s source) line(number int) string {
	if number < 1 || number > len(s) {
		return ""
	}
	return s[number-1]
}

// A complaint is the YAML library's error. Its line is that of the block or value that was being read.
type complaint struct {
	line    int
	problem string
}

var complaintForm = lazy.Compile(`(?s)^(?:yaml: )?(?:line (\d+): )?(.*)`)

// complaintUpTo parses the first lines alone. It returns the zero complaint if they are valid.
func (s source) complaintUpTo(last int) complaint {
	// The library names another place when the block starts on the first line, so a blank one goes before it.
	decoder := yaml.NewDecoder(strings.NewReader("\n" + strings.Join(s[:last], "")))
	for {
		err := decoder.Decode(new(yaml.Node))
		if errors.Is(err, io.EOF) {
			return complaint{}
		}
		if err != nil {
			match := complaintForm().FindStringSubmatch(err.Error())
			line, _ := strconv.Atoi(match[1]) // 0 where it names none
			return complaint{line, match[2]}
		}
	}
}

// firstWith returns the line by which the text already draws a complaint that it draws up to the last.
func (s source) firstWith(c complaint, last int) int {
	return 1 + sort.Search(last-1, func(i int) bool { return s.complaintUpTo(i+1) == c })
}

// syntaxFault finds the line at fault in text that is not valid YAML, and says what to do there.
func (s source) syntaxFault() Fault {
	c := s.complaintUpTo(len(s))
	line := s.firstWith(c, len(s))
	// A quotation mark that is left open does no harm until the next one.
	if before := s.complaintUpTo(line - 1); strings.Contains(before.problem, "unexpected end of stream") {
		c = before
		line = s.firstWith(c, line-1)
	}
	// Nor does a key with no colon, until the next key.
	above := s.lineAbove(line)
	if strings.Contains(c.problem, "mapping values are not allowed") && s.lacksColon(above, line) {
		c.problem = "could not find expected ':'"
		line = above
	}
	if strings.Contains(c.problem, "max depth") {
		c.problem = fmt.Sprintf("the nesting is deeper than %d levels, the limit", maxDepth)
	}
	message := fmt.Sprintf("this is not valid YAML (%.100s); %s", c.problem, fixFor(c.problem, s.line(line)))
	return Fault{Position{line, 1}, message}
}

// lineAbove returns the nearest line above that is neither blank nor a comment, or 0.
func (s source) lineAbove(line int) int {
	for line--; line > 0; line-- {
		if text := strings.TrimSpace(s.line(line)); text != "" && text[0] != '#' {
			break
		}
	}
	return line
}

var keyEnd = lazy.Compile(`:(\s|$)`)

// lacksColon reports whether a line has no key, though it is indented like a later one that has.
func (s source) lacksColon(line, later int) bool {
	return line > 0 && !keyEnd().MatchString(s.line(line)) && len(indentOf(s.line(line))) == len(indentOf(s.line(later)))
}

func indentOf(line string) string { return line[:len(line)-len(strings.TrimLeft(line, " \t-"))] }

var leadingBang = lazy.Compile(`(edr|mr):\s+!`)

// filePattern matches a name of scenarios, not in quotes, with a mark that YAML takes for its own.
var filePattern = lazy.Compile(`(^|[\s,\[])(\*|[^\s,"'\[]*(\?|\[[\w-]+\]))[^\s,"']*\.ya?ml`)

func fixFor(problem, line string) string {
	says := func(parts ...string) bool {
		return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(problem, part) })
	}
	switch text := strings.TrimSpace(line); {
	case strings.HasPrefix(text, "```") || strings.HasPrefix(text, "~~~"):
		return "this line is a Markdown code fence, pasted with the scenario; remove it, and the other one"
	case strings.Contains(indentOf(line), "\t") || says("tab character"):
		return "this line has a tab; indent with spaces, not tabs"
	case leadingBang().MatchString(line):
		return bangFix
	case filePattern().MatchString(line):
		return `put quotes round a pattern of files that starts with * or holds ? or [, as in "*.yaml"`
	case says("unknown anchor"):
		return "define it first with &, or put quotes round text that starts with *"
	case says("control characters"):
		return "remove them, and save the file as plain text"
	case says("nesting"):
		return "close the brackets"
	case says("unexpected end of stream", "unexpected document indicator"):
		return "close the quotation mark that opens on this line"
	case says("unknown escape", "hexdecimal"):
		return `put single quotes round text that has \ in it`
	case says("expected ':'"):
		return "write a key, a colon, a space and then its value"
	case says("mapping values are not allowed"):
		return `put quotes round text that has ": " in it, as in edr: "female ? d/2 : d", or mend the indentation`
	case says("expected ','"):
		return "add the comma or closing bracket that this line lacks, and put quotes round text that has : " +
			"# or ? in it"
	}
	return "check this line's indentation and brackets, " +
		"and put single quotes round the whole of a text that has \" : # > or ? in it"
}
