package abstract

import (
	"fmt"
	"math"
	"slices"

	"github.com/exact-edr/edr/engine"
	"github.com/exact-edr/edr/report/internal/doc"
)

func (p survivalPage) working() {
	p.heading("Working")
	for i := range min(len(p.Groups), mostCharted) {
		p.yearByYear(i)
		p.byAge(i)
	}
	p.shortcuts()
	if !p.hasObserved() {
		return
	}
	p.say(doc.Label, "The exact EDR, and the classic measures beside it")
	p.table(1, []string{"Group", "Years k", "Observed S", "Expected E", "Relative survival S/E", "Exact EDR -ln(S/E)/k",
		"Observed annual q", "Expected annual q", "Classic EDR", "Classic MR"},
		p.rowsByGroup(func(_ int, g *engine.GroupResult) (rows [][]string) {
			for _, i := range listed(g) {
				if h, o := g.Horizons[i], g.Horizons[i].Observed; o != nil {
					row := []string{timeCell(h.Years), fixed(o.Survival, 5), fixed(h.ExpectedSurvival, 5), fixed(o.RelativeSurvival, 5), fixed(o.EDR, 5),
						fixed(o.AnnualQ, 5), fixed(h.ExpectedAnnualQ, 5), fixed(o.AnnualQ-h.ExpectedAnnualQ, 5)}
					if o.RateRatio != nil {
						row = append(row, classicRatio(o.AnnualQ/h.ExpectedAnnualQ))
					}
					rows = append(rows, row)
				}
			}
			return rows
		}))
	p.say(doc.Note, "Figures are per person. Annual q is the yearly probability of death, 1 - S^(1/k). "+
		"Classic abstracts subtract the two q for an EDR and divide them for an MR. A probability cannot pass 1, and "+
		"their MR ignores that the survivors' ages change, "+
		"so both fall further short of the exact ones as mortality rises.")
}

// yearByYear lists expected survival at each anniversary, folded into three runs of columns.
func (p survivalPage) yearByYear(group int) {
	g := &p.Groups[group]
	end := g.Horizons[len(g.Horizons)-1].Years
	var entries [][]string
	before := 1.0
	for from := 0.0; from < end-1e-6; from++ {
		to := min(from+1, end)
		survival := p.expectedSurvival(group, to)
		rate := -math.Log(survival/before) / (to - from)
		entries = append(entries, []string{plain(to), fixed(survival, 5), fixed(rate, 5)})
		before = survival
	}
	if len(entries) < 2 {
		return
	}
	p.say(doc.Label, "%s", p.titled("Expected survival year by year, with the expected death rate in each year", group))
	p.folded([]string{"Year", "Survival", "Rate"}, entries, 3)
}

// folded sets a long, narrow table as several runs of columns. It has at least one entry.
func (p *page) folded(header []string, entries [][]string, runs int) {
	runs = min(runs, (len(entries)+1)/2)
	height := (len(entries) + runs - 1) / runs
	rows := make([][]string, height)
	for i, entry := range entries {
		rows[i%height] = append(rows[i%height], entry...)
	}
	p.partedTable(0, slices.Repeat(header, runs), rows, slices.Repeat([]doc.Part{{Columns: len(header)}}, runs)...)
}

func bandName(first, last int) string {
	if first == last {
		return fmt.Sprint(first)
	}
	return fmt.Sprintf("%d-%d", first, last)
}

// byAge shows the average that is expected survival, in bands of entry age.
func (p survivalPage) byAge(group int) {
	const width = 5
	g := &p.Groups[group]
	h := last(*g)
	type band struct{ share, alive [2]float64 }
	var bands [200 / width]band
	youngest, oldest := math.MaxInt, 0
	survivals := g.ExpectedSurvivalByAge(h.Years)
	for i, w := range g.Weights {
		for k, age := range w.Ages {
			b, share := &bands[int(age)/width], w.Share*w.Shares[k]
			b.share[w.Sex] += share
			b.alive[w.Sex] += share * survivals[i][k]
			if share > 0 {
				youngest, oldest = min(youngest, int(age)), max(oldest, int(age))
			}
		}
	}
	var entries [][]string
	header := []string{"Entry age"}
	for _, w := range g.Weights {
		header = append(header, sexNames[w.Sex]+": share", "Survival")
	}
	for i, b := range bands {
		if b.share[0]+b.share[1] < 4.9e-5 {
			continue
		}
		entry := []string{bandName(max(i*width, youngest), min(i*width+width-1, oldest))}
		for _, w := range g.Weights {
			if b.share[w.Sex] < 4.9e-5 {
				entry = append(entry, "0", "-")
			} else {
				entry = append(entry, fixed(b.share[w.Sex], 4), fixed(b.alive[w.Sex]/b.share[w.Sex], 4))
			}
		}
		entries = append(entries, entry)
	}
	if len(entries) > 1 || len(g.Weights) > 1 {
		label := fmt.Sprintf("Expected survival to %s by age at entry: share × survival adds up to %s",
			span(h.Years), fixed(h.ExpectedSurvival, 4))
		p.say(doc.Label, "%s", p.titled(label, group))
		p.folded(header, entries, 4-len(g.Weights))
	}
}
