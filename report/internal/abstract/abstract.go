// Package abstract lays a result out as the blocks of a report.
package abstract

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/report/internal/doc"
)

// An Abstract is a report's blocks, with what a book says of it.
type Abstract struct {
	Title     string
	Blocks    []doc.Block
	Headlines []Headline
}

// A Headline is the main result of one group or population.
type Headline struct {
	Group, Baseline, FollowUp string
	EDR, MR                   *float64
	EDRLimits, MRLimits       *engine.Limits
}

// mostCharted is the number of groups or populations that get charts and working of their own.
const mostCharted = 12

// A page collects blocks.
type page struct {
	blocks []doc.Block
	level  string // "95%"
}

func newPage(s engine.Summary, untitled string) (*page, string) {
	title := cmp.Or(s.Title, untitled)
	p := &page{blocks: []doc.Block{doc.Title(title)}, level: plain(100*s.Confidence) + "%"}
	if s.Source != "" {
		p.say(doc.Note, "Source: %s", s.Source)
	}
	return p, title
}

func (p *page) say(style doc.Style, format string, args ...any) {
	p.blocks = append(p.blocks, doc.Paragraph{Text: fmt.Sprintf(format, args...), Style: style})
}

func (p *page) heading(text string) { p.blocks = append(p.blocks, doc.Heading(text)) }

// table adds a table without its empty columns, if it has any rows.
func (p *page) table(textColumns int, header []string, rows [][]string) {
	if len(rows) > 0 {
		p.blocks = append(p.blocks, doc.Table{Header: header, Rows: rows, TextColumns: textColumns}.Compact())
	}
}

func (p *page) charts(charts ...doc.Chart) {
	if len(charts) > 0 {
		p.blocks = append(p.blocks, doc.Charts{Charts: charts})
	}
}

// rowsPerChart is as many categories as fit well on half a page.
const rowsPerChart = 24

// categoryChart adds a chart of categories across the page, in parts that share one axis.
func (p *page) categoryChart(chart doc.Chart) {
	for _, s := range chart.Series {
		for _, point := range s.Points {
			if chart.X = append(chart.X, point.X); point.Limits != nil {
				chart.X = append(chart.X, point.Limits[:]...)
			}
		}
	}
	if len(chart.X) > 0 {
		chart.X = []float64{slices.Min(chart.X), slices.Max(chart.X)}
	}
	for first := 0; first < len(chart.Categories); first += rowsPerChart {
		part := chart
		part.Categories, part.Series = chart.Categories[first:min(first+rowsPerChart, len(chart.Categories))], nil
		for _, s := range chart.Series {
			points := s.Points
			s.Points = nil
			for _, point := range points {
				if point.Y -= float64(first); point.Y > -0.5 && point.Y < rowsPerChart-0.5 {
					s.Points = append(s.Points, point)
				}
			}
			part.Series = append(part.Series, s)
		}
		p.blocks = append(p.blocks, doc.Charts{Charts: []doc.Chart{part}, Wide: true})
	}
}

// opening adds what follows the finding in every report.
func (p *page) opening(s engine.Summary) {
	if s.Notes != "" {
		p.say(doc.Body, "%s", s.Notes)
	}
	if len(s.Warnings) == 0 {
		return
	}
	p.heading("Warnings")
	var list doc.Bullets
	for _, w := range s.Warnings {
		// Only these are sure to be plain words, and not a name that must keep its case.
		if first, rest, _ := strings.Cut(w.Message, " "); slices.Contains([]string{"a", "an", "at", "follow-up", "life", "model", "no", "nobody", "only", "the", "where", "workbook"}, first) {
			w.Message = strings.ToUpper(first[:1]) + first[1:] + " " + rest
		}
		list = append(list, w.Message+".")
	}
	p.blocks = append(p.blocks, list)
}

// A statements is sentences in the order first said, each once.
type statements struct {
	list doc.Bullets
	said map[string]bool
}

func (s *statements) add(format string, args ...any) {
	if sentence := fmt.Sprintf(format, args...); !s.said[sentence] {
		if s.list = append(s.list, sentence); s.said == nil {
			s.said = map[string]bool{}
		}
		s.said[sentence] = true
	}
}

// describeTable credits a life table, or says how its file was read.
func (s *statements) describeTable(part engine.BaselinePart) {
	t := part.Table
	if t.Source != "" {
		s.add("Table %s (%s). Source: %s %s", t.Name, t.Title, t.Source, strings.Join(t.Caveats, " "))
		return
	}
	title := ""
	if t.Title != "" {
		title = fmt.Sprintf(", titled \"%.200s\"", t.Title)
	}
	s.add("Table from the file %s%s. %s", t.Name, title, strings.Join(t.Caveats, " "))
}

// nameOf names a baseline in a sentence: "the United States life table (us 2005)".
func nameOf(b engine.Baseline) string {
	switch {
	case len(b) > 1:
		return "the blend " + b.String()
	case b[0].Table.Source != "":
		return fmt.Sprintf("the %s life table (%s)", b[0].Table.Title, b)
	}
	return "the life table in " + b.String()
}
