package abstract

import (
	"math"
	"slices"
	"strings"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/report/internal/doc"
)

const (
	// radix is the number alive at the start of a life table.
	radix = 100_000
	// fewAlive is the share at which a printed table gathers the rest of life into one row.
	fewAlive = 0.005
)

// lifeTables adds each individual's, year by year, under the models that fit: each in full
// if there are few in all, and otherwise side by side.
func (p survivalPage) lifeTables() {
	const mostInFull, abreast = 4, 4
	cases := p.cases[:min(len(p.cases), mostCharted)]
	count := 0
	for _, c := range cases {
		count += len(c.quoted())
	}
	for _, c := range cases {
		heading := func(columns string) {
			p.heading("Life table: " + c.label)
			p.say(doc.Note, "%s on %s. %s The last row is all the rest of life.",
				c.subject(), c.tablesInWords(), columns)
		}
		if count > mostInFull {
			for some := range slices.Chunk(c.quoted(), abreast) {
				heading(briefColumns)
				p.briefLifeTables(some)
			}
			continue
		}
		for _, r := range c.quoted() {
			heading(fullColumns)
			p.fullLifeTable(r)
		}
	}
	if len(p.cases) > mostCharted {
		p.say(doc.Note, "Charts and life tables are shown for the first %d; "+
			"edr run --table life-table gives them all.", mostCharted)
	}
}

const fullColumns = "The table follows 100,000 such people from now. The death rate is the year's mean, " +
	"and the chance of dying in the year is 1 - exp(-rate). " +
	"Years to come are the sum of the years lived from that age on, " +
	"and life expectancy is that sum divided by the number alive."

const briefColumns = "Deaths are those in the year, for each 1000 alive at its start. Years left is the life " +
	"expectancy at that age. For every column of a life table, use edr run --table life-table."

// printedRows returns how many rows of some life tables are worth printing.
func printedRows(ratings ...rating) int {
	rows, shortest := 1, len(ratings[0].lifeTable())
	for _, r := range ratings {
		years := r.lifeTable()
		shortest = min(shortest, len(years))
		for rows < len(years) && years[rows-1].Survivors >= fewAlive {
			rows++
		}
	}
	return min(rows, shortest)
}

// closed returns the first rows of a life table, of which the last stands for all the rest.
func closed(years []engine.LifeTableYear, rows int) []engine.LifeTableYear {
	years = slices.Clone(years[:rows])
	last := &years[rows-1]
	last.Probability = 1
	last.Lived = last.Survivors * last.Expectancy
	last.Rate = 1 / last.Expectancy
	last.BaselineRate = 1 / last.BaselineExpectancy
	return years
}

// ageCell gives every age the decimals of the first.
func ageCell(years []engine.LifeTableYear, row int) string {
	_, decimals, _ := strings.Cut(plain(years[0].Age), ".")
	age := fixed(years[row].Age, min(len(decimals), 2))
	if row == len(years)-1 {
		return age + "+"
	}
	return age
}

func (p survivalPage) fullLifeTable(r rating) {
	people := func(share float64) string { return fixed(radix*share, 0) }
	table := doc.Table{
		Header: []string{
			"Age",
			"Death rate", "Chance of dying", "Alive", "Deaths", "Years lived", "Years to come", "Life expectancy",
			"Death rate", "Alive", "Life expectancy",
		},
		Whole: true,
		Parts: []doc.Part{{Columns: 1}, {Title: r.name(), Columns: 7}, {Title: generalPopulation, Columns: 3}},
	}
	years := closed(r.lifeTable(), printedRows(r))
	for i, y := range years {
		table.Rows = append(table.Rows, []string{
			ageCell(years, i), fixed(y.Rate, 5), fixed(y.Probability, 5),
			people(y.Survivors), people(y.Survivors * y.Probability),
			people(y.Lived), people(y.Survivors * y.Expectancy), tenths(y.Expectancy),
			fixed(y.BaselineRate, 5), people(y.BaselineSurvivors), tenths(y.BaselineExpectancy),
		})
	}
	p.blocks = append(p.blocks, table)
}

func (p survivalPage) briefLifeTables(ratings []rating) {
	count := printedRows(ratings...)
	table := doc.Table{Header: []string{"Age"}, Parts: []doc.Part{{Columns: 1}}, Whole: true}
	table.Rows = make([][]string, count)
	addPart := func(title string, years []engine.LifeTableYear) {
		table.Header = append(table.Header, "Deaths per 1000", "% alive", "Years left")
		table.Parts = append(table.Parts, doc.Part{Title: title, Columns: 3})
		for i, y := range years {
			deaths := tenths(1000 * y.Probability)
			if i == count-1 {
				deaths = "1000"
			}
			table.Rows[i] = append(table.Rows[i], deaths, tenths(100*y.Survivors), tenths(y.Expectancy))
		}
	}
	usual := slices.Clone(ratings[0].lifeTable()[:count])
	for i, y := range usual {
		table.Rows[i] = []string{ageCell(usual, i)}
		usual[i].Probability = -math.Expm1(-y.BaselineRate)
		usual[i].Survivors, usual[i].Expectancy = y.BaselineSurvivors, y.BaselineExpectancy
	}
	addPart(generalPopulation, usual)
	for _, r := range ratings {
		addPart(r.name(), r.lifeTable()[:count])
	}
	p.blocks = append(p.blocks, table)
}
