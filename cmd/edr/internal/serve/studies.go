package serve

import (
	"context"
	"errors"
	"io/fs"
	"net/http"
	"path"
	"strings"

	"github.com/exact-edr/edr/cmd/edr/internal/formats"
	"github.com/exact-edr/edr/cmd/edr/internal/library"
	"github.com/exact-edr/edr/golden"
	"github.com/exact-edr/edr/report"
	"github.com/exact-edr/edr/scenarios"
)

const (
	mostListed   = 5000
	mostFindings = 3
)

// A listed study has its findings and its standing, or else an error.
type listed struct {
	Name, Title string
	Findings    []string
	Standing    standing
	Detail      string // the error, or the first difference from the golden files
}

// A standing is how a study compares with its golden files.
type standing struct{ Class, Label string }

var (
	matches   = standing{"good", "Matches its golden file"}
	differs   = standing{"bad", "Differs from its golden file"}
	unmatched = standing{"plain", "No golden file"}
	faulty    = standing{"bad", "Has an error"}
	newer     = standing{"bad", "Its golden file needs a newer edr"}
	unreached = standing{"plain", "Not checked, for lack of time"}
)

// studies lists the folder. It checks for half of the time that a request has, so that a large one is still listed.
func (s *Server) studies(w http.ResponseWriter, r *http.Request) error {
	ctx, cancel := context.WithTimeout(r.Context(), s.patience/2)
	defer cancel()
	var studies []library.Study
	var list []listed
	for _, name := range s.folder.Studies(mostListed) {
		studies = append(studies, library.Study{Path: name, Stem: strings.TrimSuffix(name, path.Ext(name))})
		list = append(list, listed{Name: name, Standing: unreached})
	}
	loader := &scenarios.Loader{FS: s.folder.FS()}
	done := 0
	check := func(study library.Study) listed {
		l := listed{Name: study.Path}
		if err := safely(func() error { return s.check(ctx, loader, study, &l) }); err != nil {
			l.Standing = faulty
			l.Detail, _, _ = strings.Cut(err.Error(), "\n")
		}
		return l
	}
	record := func(l listed) {
		list[done] = l
		done++
	}
	library.Each(ctx, studies, library.Work[listed]{Start: check, Use: record})
	return sendTemplate(w, "studies", struct {
		List  []listed
		IsCut bool
	}{list, len(list) == mostListed})
}

func (s *Server) check(ctx context.Context, loader *scenarios.Loader, study library.Study, l *listed) error {
	scenario, err := loader.LoadContext(ctx, study.Path)
	if err != nil {
		return err
	}
	solved, summary, err := solve(ctx, scenario)
	if err != nil {
		return err
	}
	l.Title = report.Plain(summary.Title)
	l.Findings = solved.Findings()
	l.Findings = l.Findings[:min(len(l.Findings), mostFindings)]
	l.Standing, l.Detail, err = s.compare(solved, "golden/"+study.Stem)
	return err
}

// compare judges as `edr check` does when it is run in the folder.
func (s *Server) compare(solved *report.Report, stem string) (standing, string, error) {
	oldJSON, jsonErr := s.folder.Read(stem+".json", formats.MaxBytes)
	oldPDF, pdfErr := s.folder.Read(stem+".pdf", formats.MaxBytes)
	if errors.Is(jsonErr, fs.ErrNotExist) && errors.Is(pdfErr, fs.ErrNotExist) {
		return unmatched, "", nil
	}
	if jsonErr != nil || pdfErr != nil {
		return differs, errors.Join(jsonErr, pdfErr).Error(), nil //nolint:nilerr // the study itself has no error
	}
	if golden.Edition(oldJSON) > report.Edition() {
		return newer, "", nil
	}
	freshJSON, err := solved.JSON()
	if err != nil {
		return faulty, "", err
	}
	changes := golden.CompareJSON(oldJSON, freshJSON)
	if len(changes) == 0 && golden.Edition(oldJSON) == report.Edition() {
		freshPDF, _, err := solved.PDF()
		if err != nil {
			return faulty, "", err
		}
		changes = golden.ComparePDFGiven(oldPDF, freshPDF, oldJSON, freshJSON)
	}
	if len(changes) > 0 {
		return differs, changes[0].String(), nil
	}
	return matches, "", nil
}
