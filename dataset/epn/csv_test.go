package epn_test

import (
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

func savedForms(tb testing.TB) map[string]string {
	tb.Helper()
	clean := string(csvFile(1))
	with := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	wide, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(with(",", "\t", "\n", "\r\n"))
	testkit.NoError(tb, err)
	return map[string]string{
		"byte-order mark":     "\ufeff" + clean,
		"Unicode text":        wide,
		"CR":                  with("\n", "\r"),
		"no last line end":    strings.TrimSpace(clean),
		"decimal commas":      with(",", ";", ".", ","),
		"padded":              with(",", " , "),
		"runs of spaces":      with(",", "   "),
		"quoted":              regexp.MustCompile(`[^,\n]+`).ReplaceAllString(clean, `"$0"`),
		"blank rows":          with("\n", "\n\n,,,,,,,\n"),
		"trailing separators": with("\n", ",,\n"),
		"upper case":          strings.ToUpper(clean),
		"spaced names":        with("Channel", "channel ", "TrialOne", "Trial 1"),
		"filled trial rows":   with("TrialTwo", "TrialTwo,0,0,0,0,0,0,0"),
		"title and comment":   "sep=,\nSe\xf1al; trial data\n" + with("TrialTwo", "# again\nTrialTwo"),
		"index column":        regexp.MustCompile(`(?m)^.`).ReplaceAllString(clean, "7,$0"),
		"notes column":        with("Eight", "Eight,Notes", "TrialTwo", "TrialTwo,,,,,,,,weak"),
		"moved column":        regexp.MustCompile(`(?m)^([^,\n]+),(.+)$`).ReplaceAllString(clean, "$2,$1"),
		"other spelling":      with("ChannelTwo", "Ch2"),
		"joined files":        with("TrialTwo", "\ufeff"+header+"TrialOne"),
	}
}

func TestCSVAsPeopleSaveIt(t *testing.T) {
	for name, text := range savedForms(t) {
		t.Run(name, func(t *testing.T) {
			people, err := readWithFist("csv", []byte(text))
			checkPeople(t, people, err, "s1")
		})
	}
}

func TestScale(t *testing.T) {
	for row, want := range map[string]float64{
		"1,0,0,-1,0,0,0,0":   1.0 / 128, // quiet counts
		"1,0.5,0,-1,0,0,0,0": 1,
		"1,0.5,0,-2,0,0,0,0": 1.0 / 128,
	} {
		people, err := readWithFist("csv", []byte(header+"TrialOne\n"+row))
		testkit.NoError(t, err)
		if got := people[0].Training[2].Data[0]; got != want {
			t.Errorf("%s: got %v, want %v", row, got, want)
		}
	}
}

func TestBadCSV(t *testing.T) {
	const start, row = header + "TrialOne\n", "1,2,3,4,5,6,7,8\n"
	for _, c := range []struct {
		text    string
		cause   error
		phrases []string
	}{
		{"", dataset.ErrFormat, []string{"ChannelOne"}},
		{"TrialOne\n" + row, dataset.ErrFormat, []string{"ChannelOne"}},
		{header, emg.ErrEmpty, []string{"the class fist has no trials"}},
		{header + row, dataset.ErrFormat, []string{"line 2", "TrialOne"}},
		{start + "TrialTwo\n" + row, emg.ErrEmpty, []string{"trial 1"}},
		{start + row + "1,2,3\n", emg.ErrRagged, []string{"line 4", "3 values"}},
		{start + "0," + row, emg.ErrRagged, []string{"line 3", "9 values"}},
		{start + "1,,3,4,5,6,7,8", emg.ErrRagged, []string{"line 3", "column 2"}},
		{start + "1,2,n/a,4,5,6,7,8", dataset.ErrFormat, []string{"line 3", `"n/a" in column 3`}},
		{start + "NaN,2,3,4,5,6,7,8", emg.ErrNonFinite, []string{"line 3", "column 1"}},
		{"ChannelOne,ChannelTwo\n", emg.ErrChannels, []string{"line 1", "ChannelThree"}},
		{start + "#N/A,2,3,4,5,6,7,8", dataset.ErrFormat, []string{"line 3", "#N/A"}},
		{strings.NewReplacer("Two", "Six", "Six", "6").Replace(header), emg.ErrChannels, []string{"no column ChannelTwo"}},
	} {
		_, err := readWithFist("csv", []byte(c.text))
		testkit.IsError(t, err, c.cause, append(c.phrases, "s1/training/s1_fist.csv")...)
	}
}

func FuzzCSV(f *testing.F) {
	for _, text := range savedForms(f) {
		f.Add([]byte(text))
	}
	fuzzFist(f, "csv")
}

func FuzzMAT(f *testing.F) {
	f.Add(matFile(1))
	fuzzFist(f, "mat")
}

// fuzzFist changes one file of a person.
func fuzzFist(f *testing.F, ext string) {
	f.Helper()
	f.Fuzz(func(t *testing.T, text []byte) {
		people, err := readWithFist(ext, text)
		if err != nil {
			if !strings.Contains(err.Error(), "s1_fist."+ext) {
				t.Fatalf("the error does not name the file: %v", err)
			}
			return
		}
		for _, trial := range people[0].Training {
			testkit.NoError(t, trial.Validate())
		}
	})
}
