package scenarios

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"gopkg.in/yaml.v3"

	"github.com/exact-edr/edr/lifetables"
	"github.com/exact-edr/edr/models"
)

// withTextKeys returns YAML as an editor's validator sees it, with every key as text.
func withTextKeys(value any) any {
	switch v := value.(type) {
	case map[any]any:
		object := map[string]any{}
		for key, child := range v {
			object[fmt.Sprint(key)] = withTextKeys(child)
		}
		return object
	case map[string]any:
		for key, child := range v {
			v[key] = withTextKeys(child)
		}
	case []any:
		for i, child := range v {
			v[i] = withTextKeys(child)
		}
	}
	return value
}

// visit calls do for every mapping under value.
func visit(value any, do func(map[string]any)) {
	switch v := value.(type) {
	case map[string]any:
		do(v)
		for key, child := range v {
			// The keys of these are the user's own.
			if !slices.Contains([]string{"bands", "given", "fit", "at_risk"}, key) {
				visit(child, do)
			}
		}
	case []any:
		for _, child := range v {
			visit(child, do)
		}
	}
}

// TestSchemaAgreesWithParser has both accept every example, and both refuse it
// with a stray key in any mapping. The keys that the parser then offers must be
// those of some object in the schema.
func TestSchemaAgreesWithParser(t *testing.T) {
	var document any
	compiler := jsonschema.NewCompiler()
	if err := errors.Join(json.Unmarshal([]byte(Schema()), &document), compiler.AddResource("edr.json", document)); err != nil {
		t.Fatal(err)
	}
	compiled, keySets := compiler.MustCompile("edr.json"), map[string]bool{}
	visit(document, func(object map[string]any) {
		if properties, ok := object["properties"].(map[string]any); ok {
			keySets[strings.Join(slices.Sorted(maps.Keys(properties)), ", ")] = true
		}
	})
	templates, _ := filepath.Glob("../cmd/edr/templates/*.yaml")
	examples, _ := filepath.Glob("examples/*.yaml")
	if len(templates) == 0 || len(examples) == 0 {
		t.Fatal("found no templates or no examples")
	}
	for _, path := range append(templates, examples...) {
		var scenario any
		data, err := os.ReadFile(path)
		if err := errors.Join(err, yaml.Unmarshal(data, &scenario)); err != nil {
			t.Fatal(err)
		}
		scenario = withTextKeys(scenario)
		if _, err := Load(path); errors.Join(err, compiled.Validate(scenario)) != nil {
			t.Errorf("%s: parser: %v; schema: %v", path, err, compiled.Validate(scenario))
		}
		visit(scenario, func(object map[string]any) {
			object["zzzzzzzz"] = 1
			defer delete(object, "zzzzzzzz")
			text, _ := yaml.Marshal(scenario)
			_, err := new(Loader).Read(strings.NewReader(string(text)), path)
			if err == nil || compiled.Validate(scenario) == nil {
				t.Fatalf("%s: a stray key in %v: the parser says %v", path, object, err)
			}
			_, offered, _ := strings.Cut(err.Error(), `"zzzzzzzz"; use one of: `)
			offered, _, _ = strings.Cut(offered, "\n")
			if keys := slices.Sorted(strings.SplitSeq(offered, ", ")); !keySets[strings.Join(keys, ", ")] {
				t.Errorf("%s: no object in the schema has the keys %v", path, keys)
			}
		})
	}
	names := slices.Concat(lifetables.Names(), models.Names())
	for _, standard := range lifetables.Standards() {
		names = append(names, standard.Name)
	}
	for _, name := range names {
		if !strings.Contains(Schema(), `"`+name+`"`) {
			t.Errorf("the schema lacks %s", name)
		}
	}
}

func TestSchemaTakesWhatTheParserTakes(t *testing.T) {
	var document any
	compiler := jsonschema.NewCompiler()
	if err := json.Unmarshal([]byte(Schema()), &document); err != nil {
		t.Fatal(err)
	}
	if err := compiler.AddResource("edr.json", document); err != nil {
		t.Fatal(err)
	}
	compiled := compiler.MustCompile("edr.json")
	for text, valid := range map[string]bool{
		people + "baseline: {table: US, year: 2010}\nreport: {paper: A4}":                                       true,
		base + oneRow + "models: [Constant-EDR]\nindividuals: [{age: 60, sex: Male}]":                           true,
		"kind: Rates\npopulations: [{name: a, population: 9, deaths: 1}]":                                       true,
		base + oneRow + "individuals: [{age: 60, sex: M}, {age: 60, sex: woman}]":                               true,
		base + oneRow + "individuals: [{age: 60, sex: both}]":                                                   false,
		"cohort: {male: 720 (60%), age: 30 ± 12 months}\n" + baseline + oneRow:                                  true,
		withRow("years: 5, survival: 75% (70-80)"):                                                              true,
		withRow("median: 38 months (95% CI 30-48)"):                                                             true,
		withRow("died: 50, person_years: 2,100"):                                                                true,
		"cohort: {size: 4,537, male: 2537, female: 2000, age: 60, entry: March 1990 to June 1999}\n" + baseline: true,
		"cohort: {age: {bands: {18-59: 1,200, 60-90: 300}}, delayed_entry: 'true'}\nversion: '1'\n" + baseline:  true,
		base + "report: {paper: A5}":                                                                            false,
	} {
		var scenario any
		if err := yaml.Unmarshal([]byte(text), &scenario); err != nil {
			t.Fatal(err)
		}
		_, err := new(Loader).Read(strings.NewReader(text), "s.yaml")
		if flagged := compiled.Validate(withTextKeys(scenario)); (err == nil) != valid || (flagged == nil) != valid {
			t.Errorf("%q: parser: %v; schema: %v", text, err, flagged)
		}
	}
}
