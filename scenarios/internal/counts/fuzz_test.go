package counts

import (
	"strings"
	"testing"
)

func FuzzRead(f *testing.F) {
	f.Add("Age,Sex,Population,Deaths\n0-64,M,\"10,000\",30\n65+,F,2000,100\nTotal,,12000,130\nSource: made up\n")
	f.Add("Age;Males;;Females;\n;Population;Rate per 1000;Population;Rate per 1000\n0-64;60%;2,5;40%;1,5\n")
	f.Add("People in thousands\nAge from,Age to,pyrs,Obs,Exp\n0,4,1,2,3.5\n5,,1,2,3\n")
	f.Add("\"age\" \"pop\" \"Annual qx\"\n\"1\" 0 10 0.1\n\"2\" 5 10 0.1\n\"3\" 10 10 0.2\n")
	f.Add("Age,Population,Deaths\nMales,9,2\n0-64,5,1\nPage 2\n65+,4,1\nFemales,8,3\n0-64,4,1\n65+,4,2\n")
	f.Add("Year,Sex,Age,Population,Deaths\n2019,Male,0-64,5,1\n,,65+,4,1\n,Female\n,,0-64,4,1\n,,65+,4,2\n")
	f.Fuzz(func(t *testing.T, text string) {
		file, _ := Read(strings.NewReader(text), Options{})
		for _, row := range file.Rows {
			for _, value := range []*float64{row.Population, row.PersonYears, row.Deaths, row.Rate, row.Expected} {
				if value != nil && !(*value >= 0 && *value <= 1e30) {
					t.Fatalf("line %d has the figure %v", row.Line, *value)
				}
			}
		}
	})
}
