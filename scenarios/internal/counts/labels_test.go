package counts

import (
	"slices"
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
		byAge + "Males|0-64,1000,3|Page 2|Table 3 (continued)|" + byAge + "65+,200,10|Females|" + ofWomen,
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
		{byAge + "Scotland|" + ofMen + "England and Wales|0-64,1100,2|England and Wales—Con.|65+,300,12", "section", "England and Wales"},
		{byAge + "Smokers,1200,13|" + ofMen + "Never smoked,1400,14|" + ofWomen, "section", "Never smoked"},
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
		"Sex," + byAge + "Male,0-44,900,1|Male,45-64,1000,3|,65+,200,10":                        "the sex is blank",
		"Sex," + byAge + ",0-44,900,1|Male,45-64,1000,3|,65+,200,10":                            "the sex is blank",
		byAge + "Male,1200,13|Female,1400,14|0-64,2100,5|65+,500,22":                            "is not an age",
		byAge + "Male,1200,13|Jan-04,1000,3|65+,200,10|Female,1400,14|Jan-04,1100,2|65+,300,12": "is not an age",
		byAge + ofMen + "Males|" + ofMen + "Females|" + ofWomen:                                 "the sex is blank",
		byAge + "Males|" + ofMen + "Females|0-64,1,100,2|65+,300,12":                            "more figures than the header",
	} {
		f, err := read(text, Options{})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngave %q and %v, want %q", text, summary(f), err, want)
		}
	}
}

func TestDoubtsOfLabels(t *testing.T) {
	const byRegion = "Region," + byAge + "North,0-64,1100,2|North,65+,300,12|South,0-64,1000,3|"
	south := map[string]string{"Region": "South"}
	for _, c := range []struct {
		text  string
		where map[string]string
		want  string
	}{
		{byAge + "Males|0-64,1000,3|Annual Report|65+,200,10|Females|" + ofWomen, nil, "section-unsure"},
		{byAge + "Males|" + ofMen + "Females|0-64,1100,2|Not stated|65+,300,12", nil, "strata-unknown"},
		{byRegion + "ditto,65+,200,10", south, "where-gap"},
		{byRegion + "South*,65+,200,10", south, "where-gap"},
		{"Category,Population,Deaths|North,300,15|Leeds,200,10|York,100,5|South,500,12", nil, "category-is-total"},
		{"Category,Population,Deaths|Bath,70,1|Leeds,200,10|York,100,5|North,300,15", nil, "category-is-total"},
		{"Group,Population,Deaths|Men,900,15|Women,400,5|Smokers,300,8|Others,1000,12", nil, "category-is-total"},
		{"Category,Population,Deaths|White,900,15|Black,200,10|of which Caribbean,100,4", nil, "category-is-total"},
	} {
		f, err := read(c.text, Options{Where: c.where})
		if err != nil || !slices.Equal(codes(f), []string{c.want}) {
			t.Errorf("%s\ngave %v and %v, want %s", c.text, codes(f), err, c.want)
		}
	}
}

func TestSexesOverCategories(t *testing.T) {
	f, err := read("Category,Population,Deaths|Men|Manual,900,15|Clerks,200,1|Women|Manual,300,4|Clerks,700,2", Options{})
	if err != nil || len(f.Rows) != 4 || f.Rows[3].Sex == nil || f.Rows[3].Sex.String() != "female" {
		t.Errorf("got %q and %v", summary(f), err)
	}
}

func TestAFootnoteCountsWhicheverRowsAreKept(t *testing.T) {
	f, err := read("Region,"+byAge+"North,0-64,11,2|South,0-64,10,3|Population in thousands",
		Options{Where: map[string]string{"Region": "North"}})
	if want := "0-64 11000 2"; err != nil || summary(f) != want {
		t.Errorf("got %q and %v, want %q", summary(f), err, want)
	}
}

func TestADataTablePrintedInPartIsRefused(t *testing.T) {
	_, err := read("     age population deaths|  1:   0        900      5|  2:   1        800      1| ---|"+
		"101: 100          9      4", Options{})
	if err == nil || !strings.Contains(err.Error(), "left out in printing") {
		t.Errorf("got %v", err)
	}
}

func TestANameThatTwoColumnsShare(t *testing.T) {
	named := Options{Columns: map[string]string{"deaths": "Deaths"}}
	f, err := read(",,Treated,Control|Age,Population,Deaths,Deaths|50-59,1000,7,9", named)
	if err != nil || len(f.Warnings) != 1 || f.Warnings[0].Code != "column-shared-name" {
		t.Errorf("got %v and %v", f.Warnings, err)
	}
}
