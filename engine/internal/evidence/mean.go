package evidence

import (
	"fmt"
	"math"

	"github.com/exact-edr/edr/engine/internal/mixture"
	"github.com/exact-edr/edr/engine/internal/notes"
	"github.com/exact-edr/edr/engine/internal/numeric"
)

// A MeanSurvival is the life expectancy at entry that a study gives for its cohort.
type MeanSurvival struct {
	Years float64
}

func (MeanSurvival) reach() float64 { return mixture.LastAge }

// restate finds the constant ratio r that gives the cohort this mean, and gives
// S = ½ at the median that follows from it.
func (m MeanSurvival) restate(x *mixture.Mixture, s Setting) (Survival, error) {
	logRatio, found := numeric.RisingRoot(func(logRatio float64) float64 {
		return math.Log(m.Years / x.MeanLifeAtRatio(math.Exp(logRatio)))
	}, 0, 0.5)
	ratio := math.Exp(logRatio)
	overHalf := func(t float64) float64 { return x.SurvivalAtRatio(ratio, t) - 0.5 }
	median, reached := numeric.Root(overHalf, 0, mixture.LastAge)
	if !found || !reached {
		return Survival{}, fmt.Errorf("no multiple of the baseline rates gives this cohort a life expectancy of %s; "+
			"give the years that remain from entry, not the age at death", notes.Years(m.Years))
	}
	m.checkExcess(x, median, s.Warn)
	return Survival{
		Years:    median,
		Survival: 0.5,
		origin: origin{
			given: "life expectancy " + notes.Number(m.Years) + " years",
			how:   fmt.Sprintf("a constant MR of %.3g gives that mean, and this median", ratio),
		},
	}, nil
}

// checkExcess warns where the constant EDR that gives the median is far from giving the mean.
func (m MeanSurvival) checkExcess(x *mixture.Mixture, median float64, warn notes.Warner) {
	const mostGap = 0.1
	edr := mixture.ExcessRate(0.5, x.Survival(median), median)
	if edr <= 0 {
		return
	}
	if mean := x.YearsLivedAtExcess(edr, mixture.LastAge); math.Abs(mean/m.Years-1) > mostGap {
		warn("mean-needs-ratio", "the life expectancy of %s was turned into a median by taking the MR to be constant, "+
			"and the EDR and every model rest on that median; the EDR, held for life, gives %.3g years, and only "+
			"a constant MR gives the mean back, so use the paper's survival if it has any", notes.Years(m.Years), mean)
	}
}
