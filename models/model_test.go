package models

import (
	"math"
	"strings"
	"testing"
)

var woman = Variables{Age: 62, EntryAge: 60, Time: 2.5, Rate: 0.01, LifeExpectancy: 20, Female: true, Group: "treated"}

func evaluate(source string) (float64, error) {
	m, err := Compile(Definition{EDR: source, Parameters: []Parameter{{Name: "d"}}}, []string{"treated"})
	if err != nil {
		return 0, err
	}
	return m.EDR.Evaluator()(&woman, []float64{4}), nil
}

func TestValues(t *testing.T) {
	for source, want := range map[string]float64{
		"female ? d/2 : d": 2, "d*(1 - female/2)": 2, `sex == "female" ? 1 : 0`: 1, `d * (group != "treated")`: 0, "male": 0, "female == 1": 1,
		"age - entry_age + t": 4.5, "m * e": 0.2, "1/2": 0.5, "065": 65, "-d^2": -16, "2^3^2": 512, "2**-1": 0.5,
		"exp(0) + log(1) + sqrt(d) + abs(-1)": 4, "pow(d, 2)": 16, "min(3, d, 1) + max(male, 0.5)": 1.5,
		"60 < age < 65 and not male": 1, "age > 70 || t <= 1": 0, "9000000000 * 9000000000": 8.1e19,
	} {
		if got, err := evaluate(source); err != nil || math.Abs(got-want) > 1e-15*math.Abs(want) {
			t.Errorf("%s: got %v, %v; want %v", source, got, err, want)
		}
	}
	if got, err := evaluate("log(-1) > 0 ? 1 : 2"); err != nil || !math.IsNaN(got) {
		t.Errorf("a comparison hid a NaN: got %v, %v", got, err)
	}
}

func TestOnlyTheLanguageIsAllowed(t *testing.T) {
	nested := "d"
	for range 40 {
		nested = "(0 < " + nested + " < 1)"
	}
	for source, want := range map[string]string{
		"d * agee": "agee", "len(1..1000000000)": "len", "1..9": "..", "now()": "now", "map([1], #)": "map", "[1][0]": "not allowed",
		"let x = 1; x": "not allowed", "$env": "$env", "d.x": "not allowed", "d % 2": "%", "d // 2": "//", "d ?? 1": "??", "nil": "not allowed",
		"sex": "text", "sex + 1": "text", "d ? 1 : 2": "condition", `sex == "Female"`: "never", `group == "control"`: "never",
		"exp(1, 2)": "one number", "pow(1)": "two numbers", "ln(2)": "log", "d +": "character", "exp": "exp",
		strings.Repeat("d+", 1000) + "d": "2000", nested: "nested",
	} {
		if _, err := evaluate(source); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.30s: got %v, want an error with %q", source, err, want)
		}
	}
}

func TestBuiltinsCompileAndUseTheirParameters(t *testing.T) {
	for _, name := range Names() {
		d, _ := Builtin(name)
		m, err := Compile(d, nil)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		for _, p := range m.Parameters {
			if !m.Uses(p.Name) || !CanNameParameter(p.Name) {
				t.Errorf("%s: parameter %s", name, p.Name)
			}
		}
	}
}

func FuzzCompile(f *testing.F) {
	for _, seed := range []string{"female ? d/2 : d", "d^(max(0, 100 - age) / 50)", `sex == "male" and 1 < t < 2`, "d * exp(-t/3) | abs()", "if male { 1 } else { m }"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, source string) {
		if source == "" {
			return
		}
		first, err := evaluate(source)
		if err != nil && len(err.Error()) > 600 {
			t.Fatalf("a message of %d bytes", len(err.Error()))
		}
		if second, _ := evaluate(source); math.Float64bits(first) != math.Float64bits(second) {
			t.Fatalf("got %v, then %v", first, second)
		}
	})
}
