package records

import (
	"strings"
	"testing"

	"github.com/exact-edr/edr/scenarios/internal/sheet"
)

func inYears(column string) Options { return Options{Columns: map[string]string{"years": column}} }

func TestDelayedEntryIsRefused(t *testing.T) {
	for _, ends := range []string{"_t0,_t", "tstart,tstop", "entry_time,exit_time", "Years to entry,Years to exit"} {
		_, stop, _ := strings.Cut(ends, ",")
		text := "age,sex," + ends + ",died|61.5,m,0,2.5,1|70.25,f,1.5,4,0"
		_, err := read(text, inYears(stop))
		if err == nil || !strings.Contains(err.Error(), "row 3") || !strings.Contains(err.Error(), "delayed entry") {
			t.Errorf("%s: got %v", text, err)
		}
	}
}

func TestEntriesAtZeroAreNoDelay(t *testing.T) {
	const text = "age,sex,entry,_t0,_t,died|61.5,m,2001,0,2.5,1|70.25,f,2003,0,4,0"
	chosen := inYears("_t")
	chosen.Where = sheet.Where{"_t0": {"0"}}
	for text, options := range map[string]Options{text: inYears("_t"), text + "|50.5,m,2001,1,3,1": chosen} {
		if f, err := read(text, options); err != nil || summary(f) != two || len(f.Warnings) > 0 {
			t.Errorf("%s: got %s, %v, %v", text, summary(f), f.Warnings, err)
		}
	}
}

func TestADelayBesideALengthDrawsAWarning(t *testing.T) {
	f, err := read("age,sex,entry,tstart,years,died|61.5,m,2001,1,2.5,1|70.25,f,2003,0,4,0", Options{})
	if err != nil || summary(f) != two || !hasWarning(f, "records-heading") {
		t.Errorf("got %s, %v, %v", summary(f), f.Warnings, err)
	}
}

func TestAStatusOfOneCauseIsNotTakenForDeath(t *testing.T) {
	for _, status := range []string{"dss_status", "DSS", "Cancer-specific survival status", "PFI", "DFI status"} {
		text := "age,sex,entry,years," + status + "|" + twoTimed
		f, err := read(text, Options{Died: []string{"1"}})
		if err == nil && len(f.Warnings) == 0 {
			t.Errorf("%s: read in silence", text)
		}
		text = "age,sex,entry,years," + status + ",os_status|61.5,m,2001,2.5,0,1|70.25,f,2003,4,0,0"
		if f, err = read(text, Options{Died: []string{"1"}}); err != nil || summary(f) != two {
			t.Errorf("%s: got %s, %v", text, summary(f), err)
		}
	}
}
