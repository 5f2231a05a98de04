package sheet

import (
	"strings"

	"github.com/exact-edr/edr/lifetables/grid"
	"github.com/exact-edr/edr/scenarios/internal/lazy"
)

// maxQuery is the most lines of a query that are read.
const maxQuery = 1000

// A query is the "Query Parameters" at the foot of an export from CDC WONDER.
type query struct {
	parameters []string
	linesLeft  int // 0 outside it
}

var parameterName = lazy.Compile(`^\pL[^:;()]*: `)

// Query returns the parameters that the file was exported with, each as "Name: value".
func (s *Sheet) Query() []string { return s.query.parameters }

// read keeps a line of the query. It reports false for the rest of a long value, which could pass for figures.
func (q *query) read(row grid.Row) bool {
	if q.linesLeft == 0 {
		if row.Cell(0) == "Query Parameters:" {
			q.linesLeft = maxQuery
		}
		return true
	}
	q.linesLeft--
	switch line := rejoin(row.Cells); {
	case parameterName().MatchString(line):
		q.parameters = append(q.parameters, line)
	case strings.HasPrefix(line, "---") || len(q.parameters) == 0 || CountNumbers(row) > 1:
		q.linesLeft = 0
	default:
		q.parameters[len(q.parameters)-1] += " " + line
		return false
	}
	return true
}
