package counts

import (
	"strings"
	"testing"
)

const (
	byAge   = "Age,Population,Deaths|"
	ofMen   = "0-64,1000,3|65+,200,10|"
	ofWomen = "0-64,1100,2|65+,300,12|"
)

func TestLabelsPrintedOnce(t *testing.T) {
	plain, err := read("Sex,"+byAge+"M,0-64,1000,3|M,65+,200,10|F,0-64,1100,2|F,65+,300,12", Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{
		byAge + "Males,,|" + ofMen + "Females,,|" + ofWomen,
		byAge + "Men (n = 1200):|" + ofMen + "Women (n = 1400):|" + ofWomen + "Source: the registry",
		byAge + ",Männer,|" + ofMen + ",Frauen,|" + ofWomen,
		byAge + "Males,Males,Males|" + ofMen + "Females,Females,Females|" + ofWomen,
		byAge + "Males|Age group|" + ofMen + "Females|Age group|" + ofWomen,
		byAge + "Males|" + ofMen + "Total,1200,13|Females|" + ofWomen + "Total,1400,14|Total,2600,27",
		byAge + "Both sexes|0-64,2100,5|65+,500,22|Males|" + ofMen + "Females|" + ofWomen,
		byAge + "Males|" + ofMen + "Females|" + ofWomen + "Total|0-64,2100,5|65+,500,22",
		byAge + "Total,2600,27|Male,1200,13|" + ofMen + "Female,1400,14|" + ofWomen,
		"Males|" + byAge + ofMen + "|Females|" + byAge + ofWomen,
		"Age    Population  Deaths|Males|0-64         1000       3|65+           200      10|" +
			"Females|0-64         1100       2|65+           300      12",
		"Sex," + byAge + "Male,0-64,1000,3|,65+,200,10|Female,0-64,1100,2|,65+,300,12",
		"Sex," + byAge + "Male,,,|,0-64,1000,3|,65+,200,10|Female,,,|,0-64,1100,2|,65+,300,12",
		"Sex," + byAge + "Male,0-64,1000,3|,65+,200,10|,Total,1200,13|Female,0-64,1100,2|,65+,300,12|,Total,2600,27",
		"Year,Sex," + byAge + "2019,Male,0-64,1000,3|,,65+,200,10|,Female,0-64,1100,2|,,65+,300,12|Total,,,2600,27",
		"             population  deaths|sex    age                     |Male   0-64        1000       3|" +
			"       65+          200      10|Female 0-64        1100       2|       65+          300      12",
	} {
		f, err := read(text, Options{})
		if err != nil || summary(f) != summary(plain) || len(f.Warnings) > 0 {
			t.Errorf("%s\ngave %q, %v and %v", text, summary(f), f.Warnings, err)
		}
		if !strings.Contains(f.Account, "lines that part") && !strings.Contains(f.Account, "label above it") {
			t.Errorf("%s\nwas explained as %q", text, f.Account)
		}
	}
}

func TestWhereChoosesAmongSharedLabels(t *testing.T) {
	for _, c := range []struct{ text, column, value string }{
		{byAge + "Smokers|" + ofMen + "Never smoked|" + ofWomen, "section", "Never smoked"},
		{byAge + "2018|" + ofMen + "2019|" + ofWomen, "section", "2019"},
		{"Year," + byAge + "2018,0-64,1000,3|,65+,200,10|2019,0-64,1100,2|,65+,300,12", "Year", "2019"},
	} {
		if _, err := read(c.text, Options{}); err == nil || !strings.Contains(err.Error(), "where: {"+c.column) {
			t.Errorf("%s\ngave %v, want to be asked for `where`", c.text, err)
		}
		f, err := read(c.text, Options{Where: map[string]string{c.column: c.value}})
		if want := "0-64 1100 2; 65+ 300 12"; err != nil || summary(f) != want {
			t.Errorf("%s\ngave %q and %v, want %q", c.text, summary(f), err, want)
		}
	}
}

func TestNoLabelIsGuessed(t *testing.T) {
	for text, want := range map[string]string{
		"Sex," + byAge + "Male,0-44,900,1|Male,45-64,1000,3|,65+,200,10":   "the sex is blank",
		"Sex," + byAge + ",0-44,900,1|Male,45-64,1000,3|,65+,200,10":       "the sex is blank",
		byAge + "Male,1200,13|Female,1400,14|0-64,2100,5|65+,500,22":       "is not an age",
		byAge + ofMen + "Males|" + ofMen + "Females|" + ofWomen:            "the sex is blank",
		byAge + "Males|" + ofMen + "Females|0-64,1100,2|Others|65+,300,12": `sex "Others"`,
		byAge + "Males|" + ofMen + "Females|0-64,1,100,2|65+,300,12":       "more figures than the header",
	} {
		f, err := read(text, Options{})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngave %q and %v, want %q", text, summary(f), err, want)
		}
	}
}
