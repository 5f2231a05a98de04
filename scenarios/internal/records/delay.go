package records

import (
	"fmt"

	"github.com/exact-edr/edr/scenarios/internal/lazy"
)

// timeOf matches the squeezed headings of the time of something: "tstart", "entry_time", "Years to entry".
func timeOf(what string) string {
	const unit = `years|months|weeks|days`
	return `(t|time|` + unit + `)?(to|at|of)?(` + what + `)(time)?(in)?(` + unit + `)?`
}

// The two ends of follow-up on one scale of time, as in Stata's _t0 and _t, or R's tstart and tstop.
var (
	startTime = lazy.Compile(`^(t0|time0|` +
		timeOf(`start|enter|(delayed|late|study)?entry|(left)?trunc(ation)?`) + `)$`)
	stopTime = lazy.Compile(`^(t|t1|` + timeOf(`stop|exit|end`) + `)$`)
)

// findDelay keeps the last column of times of entry, since Stata puts its own after the user's.
func (r *reader) findDelay() {
	if found := r.candidates(delay); len(found) > 0 && !r.hasColumn(exitAge) {
		r.columns[delay] = &column{index: found[len(found)-1]}
	}
}

// checkDelay refuses a follow-up that is counted from before the patient came under observation.
// Where the follow-up may be counted from that entry, it warns.
func (r *reader) checkDelay() error {
	c := r.columns[delay]
	if c == nil {
		return nil
	}
	var late []int32
	for i, number := range r.rows {
		if value, err := r.Numbers.Value(c.cell(i)); err == nil && value != 0 {
			late = append(late, number)
		}
	}
	if len(late) == 0 {
		return nil
	}
	const fix = "give each patient one row, with the age at that entry and the follow-up from it"
	if stop := r.columns[duration]; stop != nil && stopTime().MatchString(squeezed(r.Heading(stop.index).Text)) {
		return fmt.Errorf("row %d: %s is not 0, so %s counts time before the patient was at risk, and delayed entry "+
			"is not supported; %s, or keep those followed from 0 with `where: {%s: 0}`; if the times are ages, write "+
			"`columns: {age: %[5]s, exit_age: %s}`",
			late[0], r.name(delay), r.name(duration), fix, r.Key(c.index), r.Key(stop.index))
	}
	r.reading.Warn("records-heading", "has %s, which may be a delayed entry and is not 0 for %s; it was not used, so "+
		"everyone is at risk for all their follow-up; if that is right remove the column, and if not %s",
		r.name(delay), people(len(late)), fix)
	return nil
}
