package evidence

import (
	"fmt"
	"math"

	"github.com/exact-edr/edr/engine/internal/mixture"
	"github.com/exact-edr/edr/engine/internal/notes"
)

// ExpectedDeaths are a study's deaths, beside the number that it expected.
type ExpectedDeaths struct {
	Years          float64 // 0 if the study does not say
	Died, Expected float64
	PersonYears    float64 // 0 if the study does not say; it only checks the result
}

func (e ExpectedDeaths) reach() float64 { return Ratio{Years: e.Years}.reach() }

// restate takes their ratio as an SMR, with exact Poisson limits.
func (e ExpectedDeaths) restate(x *mixture.Mixture, s Setting) (Survival, error) {
	perExpected := func(deaths float64) float64 { return deaths / e.Expected }
	limits := mapLimits(new(s.Level.Poisson(e.Died)), perExpected)
	ratio := Ratio{Years: e.Years, Ratio: perExpected(e.Died), Limits: limits}
	row, err := ratio.restate(x, s)
	row.origin.given = fmt.Sprintf("%s deaths, %s expected", notes.Number(e.Died), notes.Number(e.Expected))
	row.origin.level = &s.Level
	row.origin.deaths = e.Died
	if e.PersonYears > 0 {
		e.checkExcess(mixture.ExcessRate(row.Survival, x.Survival(row.Years), row.Years), s.Warn)
	}
	return row, err
}

// checkExcess sets the EDR that the ratio gives on this baseline against the study's own:
//
//	(died − expected) / person-years
func (e ExpectedDeaths) checkExcess(implied float64, warn notes.Warner) {
	const mostGap = 0.15
	own := (e.Died - e.Expected) / e.PersonYears
	if math.Abs(implied-own) > mostGap*math.Abs(own)+1e-9 {
		warn("excess-against-ratio", "the study's own excess rate is %.3g per 1000 person-years, but its ratio gives "+
			"%.3g for these ages on this baseline, and that was used; to use its own, write "+
			"`{years: %.3g, edr: %.3[1]g per 1000}`", 1000*own, 1000*implied, e.reach())
	}
}
