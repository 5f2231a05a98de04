package main

import (
	"bytes"
	"encoding/json"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// TestAcceptance runs each case and holds it to its own "#=" lines:
//
//	#= FIELD VALUE TOLERANCE   a number in the JSON, by its dotted path
//	#= absent FIELD
//	#= warns
//	#= refused WORD...         exit 2, no result, and a message with file:line and each word
func TestAcceptance(t *testing.T) {
	cases := 0
	err := filepath.WalkDir("testdata/acceptance", func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".yaml" {
			return err
		}
		data, err := os.ReadFile(path)
		cases++
		t.Run(path, func(t *testing.T) {
			runCase(t, path, regexp.MustCompile(`(?m)^#= (.*)`).FindAllStringSubmatch(string(data), -1))
		})
		return err
	})
	if err != nil || cases == 0 {
		t.Fatalf("%d cases, %v", cases, err)
	}
}

func runCase(t *testing.T, path string, checks [][]string) {
	var stdout, stderr bytes.Buffer
	code := execute([]string{"run", path, "--format", "json"}, nil, &stdout, &stderr)
	if len(checks) == 0 {
		t.Fatal("the case has no checks")
	}
	if words, ok := strings.CutPrefix(checks[0][1], "refused"); ok {
		message := strings.ToLower(strings.ReplaceAll(stderr.String(), path, "FILE"))
		for word := range strings.FieldsSeq(strings.ToLower(words)) {
			if code != 2 || stdout.Len() > 0 || !regexp.MustCompile(`file:\d+`).MatchString(message) || !strings.Contains(message, word) {
				t.Errorf("want a refusal with %q, got exit %d: %s", word, code, message)
			}
		}
		return
	}
	var result any
	if err := json.Unmarshal(stdout.Bytes(), &result); err != nil || code != 0 {
		t.Fatalf("exit %d: %s", code, &stderr)
	}
	for _, check := range checks {
		switch words := strings.Fields(check[1]); words[0] {
		case "warns":
			if find(result, "warnings.0") == nil {
				t.Error("want a warning")
			}
		case "absent":
			if got := find(result, words[1]); got != nil {
				t.Errorf("%s is %v, want it absent", words[1], got)
			}
		default:
			want, _ := strconv.ParseFloat(words[1], 64)
			tolerance, _ := strconv.ParseFloat(words[2], 64)
			if got, ok := find(result, words[0]).(float64); !ok || math.Abs(got-want) > tolerance {
				t.Errorf("%s is %v, want %v ± %v", words[0], find(result, words[0]), want, tolerance)
			}
		}
	}
}

func find(value any, path string) any {
	for key := range strings.SplitSeq(path, ".") {
		object, _ := value.(map[string]any)
		list, _ := value.([]any)
		if i, err := strconv.Atoi(key); err == nil && i < len(list) {
			value = list[i]
		} else {
			value = object[key]
		}
	}
	return value
}
