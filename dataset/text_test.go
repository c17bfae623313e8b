package dataset_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// A textCase is a file and what it holds: the format, the rate, each channel's
// number, name and unit, the first values, and any labels and events.
type textCase struct {
	name, text string
	opt        dataset.Options
	want       string
	warning    string // a phrase of a warning; empty means none
}

func textSummary(rec *dataset.Recording) string {
	var names []string
	for _, c := range rec.Channels {
		names = append(names, strings.TrimSpace(fmt.Sprintf("%d %s %s", c.Number, c.Name, c.Unit)))
	}
	s := fmt.Sprintf("%s|%v|%s|%d|%v", rec.Format, rec.Signal.Rate, strings.Join(names, ","), rec.Signal.Len(), rec.Signal.Data[:min(6, len(rec.Signal.Data))])
	if rec.Labels != nil {
		s += fmt.Sprintf("|%d%q", rec.Labels[max(0, len(rec.Labels)-4):], []string(rec.Classes))
	}
	for _, e := range rec.Events {
		s += fmt.Sprintf("|%s@%d", e.Text, e.Span.Start)
	}
	return s
}

func (c textCase) check(t *testing.T) {
	rec, err := dataset.Read(strings.NewReader(c.text), c.opt)
	testkit.NoError(t, err)
	if got := strings.TrimPrefix(textSummary(rec), "delimited text|"); got != c.want {
		t.Errorf("got  %s\nwant %s", got, c.want)
	}
	if got := strings.Join(rec.Warnings, "\n"); !strings.Contains(got, c.warning) || c.warning == "" && got != "" {
		t.Errorf("got the warnings %q, want %q", got, c.warning)
	}
}

// textOf returns n lines. Each is given a number that wavers as a signal does.
func textOf(n int, line func(i, x int) string) string {
	var b strings.Builder
	for i := range n {
		b.WriteString(line(i, (i*37+5)%23-11) + "\n")
	}
	return b.String()
}

var at100 = dataset.Options{Rate: 100}

var plainTables = []textCase{
	{"bare", "1,-2\n-3,4\n2,1\n", at100, "100|1,2|3|[1 -2 -3 4 2 1]", ""},
	{"one value", "7", at100, "100|1|1|[7]", ""},
	{"ramps", "1,10\n2,20\n3,30\n", at100, "100|1,2|3|[1 10 2 20 3 30]", ""},
	{"odd and even", "1,2\n3,4\n5,6\n", at100, "100|1,2|3|[1 2 3 4 5 6]", ""},
	{"unnamed clock", "0,1\n0.01,2\n0.02,3\n", dataset.Options{}, "100|2|3|[1 2 3]", "for seconds"},
	{"one column with a name", "EMG channel 1\n5\n-3\n", at100, "100|1 EMG channel 1|2|[5 -3]", ""},
	{"one column of decimal commas", "emg\n1,5\n2,25\n", at100, "100|1 emg|2|[1.5 2.25]", ""},
	{"the same without a name", "1,5\n-0,25\n2,05\n", at100, "100|1|3|[1.5 -0.25 2.05]", ""},
	{"two columns of counts", "a,b\n510,498\n505,512\n", at100, "100|1 a,2 b|2|[510 498 505 512]", ""},
	{"decimal commas between blanks", "0,5  -1,5\n-2,25 3\n", at100, "100|1,2|2|[0.5 -1.5 -2.25 3]", ""},
	{"quoted decimal commas", "\"1,5\",\"-2\"\n\"-0,25\",3\n", at100, "100|1,2|2|[1.5 -2 -0.25 3]", ""},
	{"comma and tab", "1,\t-2\n-3,\t4\n", at100, "100|1,2|2|[1 -2 -3 4]", ""},
	{"thousands", "a;b\n1.234,5;2\n-1.000;0,5\n", at100, "100|1 a,2 b|2|[1234.5 2 -1000 0.5]", "thousands"},
	{"doubtful point", "1.234;987\n-1.100;12\n", at100, "100|1,2|2|[1.234 987 -1.1 12]", "Options.Text.Decimal"},
	{"told decimal", "1,234;987\n-1,100;12\n", dataset.Options{Rate: 100, Text: dataset.TextOptions{Decimal: '.'}}, "100|1,2|2|[1234 987 -1100 12]", ""},
	{"title", "Recording of 3 May\n\n1,-2,3\n-4,5,6\n", at100, "100|1,2,3|2|[1 -2 3 -4 5 6]", ""},
	{"notes like rows", "Subject,12\nSampling rate,500\ngesture,emg\nfist,4\nrest,-2\n", dataset.Options{}, `500|2 emg|2|[4 -2]|[1 0]["rest" "fist"]`, ""},
	{"NumPy header", "# time,biceps\n0 4\n0.004 -2\n0.008 1\n", dataset.Options{}, "250|2 biceps|3|[4 -2 1]", "for seconds"},
	{"names with blanks", "Time (ms) EMG 1 EMG 2\n0 4 1\n0.5 -2 3\n", dataset.Options{}, "2000|2 EMG 1,3 EMG 2|2|[4 1 -2 3]", ""},
	{"row of units", "t,a,b\nms,uV,uV\n0,1,2\n2,-3,1\n", dataset.Options{}, "500|2 a uV,3 b uV|2|[1 2 -3 1]", ""},
	{"line break in a name", "\"EMG\n(mV)\",ECG\n1,2\n", at100, "100|1 EMG mV|1|[1]", `left out on weak evidence: column 2 "ECG"`},
	{"pandas index", ",0,1\n0,0.5,2\n1,-1,0.5\n2,3,1\n", at100, "100|2 0,3 1|3|[0.5 2 -1 0.5 3 1]", ""},
	{"pandas numbers", "0,1,2,3\n5,-1,2,0\n-3,1,1,7\n", at100, "100|1 0,2 1,3 2,4 3|2|[5 -1 2 0 -3 1]", "NoHeader"},
	{"told no header", "0,1,2,3\n5,-1,2,0\n", dataset.Options{Rate: 100, Text: dataset.TextOptions{HeaderLine: dataset.NoHeader}}, "100|1,2,3,4|2|[0 1 2 3 5 -1]", ""},
	{"told header", "7,8\n10,20\n5,-1\n", dataset.Options{Rate: 100, Text: dataset.TextOptions{HeaderLine: 2}}, "100|1 10,2 20|1|[5 -1]", ""},
	{"told a bare comment", "#\n5 -1\n", dataset.Options{Rate: 100, Text: dataset.TextOptions{HeaderLine: 1}}, "100|1,2|1|[5 -1]", ""},
	{"R row names", "\"a\" \"b\"\n\"1\" 5 -1\n\"2\" -2 4\n\"3\" 1 0\n", at100, "100|2 a,3 b|3|[5 -1 -2 4 1 0]", ""},
	{"sensors named by a letter", "S1,T2,I3\n1,2,3\n", at100, "100|1 S1,2 T2,3 I3|1|[1 2 3]", ""},
	{"index finger", "index,thumb\n" + textOf(40, func(_, x int) string { return fmt.Sprint(x, ",", -x) }), at100, "100|1 index,2 thumb|40|[-6 6 8 -8 -1 1]", "taken as channels on weak evidence"},
	{"unnamed counter, clock and label", textOf(64, func(i, x int) string { return fmt.Sprint(i%16, ",", 1700000000000+int64(i/2*9), ",", x, ",", i/32) }),
		at100, "100|3|64|[-6 8 -1 -10 4 -5]|[1 1 1 1][]", "read as labels"},
	{"unnamed digital ports", textOf(64, func(i, x int) string { return fmt.Sprint(i%16, ",1,0,", x) }), at100, "100|4|64|[-6 8 -1 -10 4 -5]", "a steady 0 or 1"},
	{"doubled line ends", textOf(100, func(_, x int) string { return fmt.Sprint(x, "\r\r") }), at100, "100|1|100|[-6 8 -1 -10 4 -5]", "blank"},
	{"title above comments", "Trial 1\n# Labels:= EMG\n5\n-3\n", at100, "100|1 EMG|2|[5 -3]", ""},
	{"dead last channel", textOf(64, func(_, x int) string { return fmt.Sprint(x, ",0") }), at100, "100|1,2|64|[-6 0 8 0 -1 0]", "seldom changes"},
	{"unnamed text labels", "1,Fist\n-2,REST\n3,fist\n0,\n", at100, `100|1|4|[1 -2 3 0]|[1 0 1 -1]["REST" "Fist"]`, ""},
	{"chosen columns", "a,b (mV),c,cue\n1,2,3,4\n", dataset.Options{Rate: 100, Columns: []string{"3", "B (mV)"}, LabelColumn: "cue"}, "100|3 c,2 b mV|1|[3 2]|[4][]", "differ in unit"},
	{"rounded clock", "time (s),x\n" + textOf(500, func(i, x int) string { return fmt.Sprintf("%.4f,%d", float64(i)/2048, x) }), dataset.Options{}, "2048|2 x|500|[-6 8 -1 -10 4 -5]", ""},
	{"Unix clock", "timestamp,x\n1700000000000,1\n1700000000005,2\n1700000000010,0\n", dataset.Options{}, "200|2 x|3|[1 2 0]", ""},
	{"time of day", "when,x\n2024-05-03 10:00:59.998,1\n2024-05-03 10:00:59.999,2\n2024-05-03 10:01:00.000,0\n", dataset.Options{}, "1000|2 x|3|[1 2 0]", ""},
	{"lost packet", "seq,x\n" + textOf(40, func(i, x int) string { return fmt.Sprint(i+i/30*3, ",", x) }), at100, "100|2 x|40|[-6 8 -1 -10 4 -5]", "jumps at line 32"},
	{"other column ends early", "emg,acc\n1,9\n2,8\n3,\n4\n", at100, "100|1 emg|4|[1 2 3 4]", `"acc"`},
	{"channel ends early", "a,b\n1,9\n-2,8\n3,9\n4,\n", at100, "100|1 a,2 b|3|[1 9 -2 8 3 9]", "ends before line 5"},
	{"kept to the longest", "a,b\n1,9\n-2,\n3\n", dataset.Options{Rate: 100, Missing: dataset.KeepMissing}, "100|1 a,2 b|3|[1 9 -2 NaN 3 NaN]", "missing value: 2"},
	{"kept gap", "n,emg\n0,1\n1,\n2,NA\n3,4\n4,\n", dataset.Options{Rate: 100, Missing: dataset.KeepMissing}, "100|2 emg|4|[1 NaN NaN 4]", "missing value: 2"},
	{"dropped gap", "emg,marker\n1,\nNaN,\n3,go\n", dataset.Options{Rate: 100, Missing: dataset.DropMissing}, "100|1 emg|2|[1 3]|go@1", "dropped"},
	{"totals", "n,emg\n1,4\n2,-2\n3,1\n4,0\nTotal,3\n", at100, "100|2 emg|4|[4 -2 1 0]", "from line 6 on"},
	{"joined files", "a,b\n1,-2\n\ufeffa,b\n-3,4\n", at100, "100|1 a,2 b|2|[1 -2 -3 4]", "joined"},
	{"blank row", "1\n\n-2\n", at100, "100|1|2|[1 -2]", "line 2 is blank"},
	{"empty channel", "emg1,emg2,emg3\n1,,2\n3,,4\n", at100, "100|1 emg1,3 emg3|2|[1 2 3 4]", "has no numbers"},
	{"code page", "EMG (\xb5V)\n1\n", at100, "100|1 EMG µV|1|[1]", "Windows-1252"},
	{"told channels in rows", "biceps,1,-2,3\ntriceps,4,5,-6\n", dataset.Options{Rate: 100, Layout: dataset.ChannelsInRows}, "100|1 biceps,2 triceps|3|[1 4 -2 5 3 -6]", ""},
	{"channels in rows", "# fs = 500\n" + strings.Repeat("1,-2,", 300) + "\n" + strings.Repeat("4,3,", 300), dataset.Options{}, "500|1,2|600|[1 4 -2 3 1 4]", "as a channel"},
}

func TestTextTables(t *testing.T) {
	for _, c := range plainTables {
		t.Run(c.name, c.check)
	}
}

func TestTextErrorsNameTheCause(t *testing.T) {
	late := "time (s),x\n" + textOf(5000, func(i, x int) string { return fmt.Sprint(float64(i+i/4500)/1000, ",", x) })
	for _, c := range []struct {
		text    string
		opt     dataset.Options
		cause   error
		phrases string
	}{
		{"", at100, emg.ErrEmpty, "empty"},
		{"time,EMG 1 (uV),EMG 2\n", at100, emg.ErrEmpty, "no rows"},
		{"We met 3 times in 2024.\nIt took 2 hours.\n", at100, emg.ErrEmpty, "no rows"},
		{"1,-2\n", dataset.Options{}, dataset.ErrAmbiguous, "Options.Rate"},
		{"time (s),x\n0,1\n0.001,2\n0.004,3\n0.005,1\n", dataset.Options{}, emg.ErrRate, "irregular|Options.Rate"},
		{"time,x\n0,1\n5,2\n10,0\n", dataset.Options{}, emg.ErrRate, "no unit|Options.Rate"},
		{late, dataset.Options{}, emg.ErrRate, "line 4502|Options.Rate"},
		{"# fs = 100\n# fs = 200\n1\n", dataset.Options{}, dataset.ErrAmbiguous, "[100 200]|Options.Rate"},
		{"EMG 1 (100Hz),EMG 2 (200Hz)\n1,2\n", dataset.Options{}, dataset.ErrAmbiguous, "100 Hz|200 Hz|Options.Columns"},
		{"a,b\n1,2\n3,\n5,6\n", at100, emg.ErrNonFinite, `line 3|"b"|Options.Missing`},
		{"n,emg\n1,2\n2,\n3,6\n", at100, emg.ErrNonFinite, "line 3|Options.Missing"},
		{"emg1,emg2\n1,2\n3,\n-5,\n1,\n", at100, emg.ErrNonFinite, "line 3|Options.Missing"},
		{textOf(1000, func(i, _ int) string { return map[bool]string{true: "NaN", false: "1"}[i == 500] }), at100, emg.ErrNonFinite, "line 501|Options.Missing"},
		{"a,b\nx,2\n3,4\n1,1\n", at100, dataset.ErrFormat, `line 2|"x"`},
		{"emg\n1\noops\n3\n4\n", at100, dataset.ErrFormat, `line 3|"oops"`},
		{"emg\n(1)\n3\n", at100, dataset.ErrFormat, `line 2|"(1)"`},
		{"[1, 2, 3]\n[4, -5, 6]\n", at100, dataset.ErrUnsupported, "brackets"},
		{"1,234;5\n2,100;-6\n", at100, dataset.ErrAmbiguous, "line 1|Options.Text.Decimal"},
		{"a,b\n1,5,2,25\n3,5,4,75\n", at100, emg.ErrRagged, "line 2|4 cells"},
		{"a,b,c\n1,2,3\n4,5,6,7\n1,2,3\n", at100, emg.ErrRagged, "line 3|4 cells"},
		{"emg1,emg2,acc\n1,2,3\n4,6\n1,2,3\n", at100, emg.ErrRagged, "line 3|fewer"},
		{"emg acc\n1 2\n4\n1 3\n", at100, emg.ErrRagged, "line 3|fewer"},
		{"\"time\" \"Marker\" \"emg\"\n0 go 5\n0.1 -2\n0.2 3\n0.3 1\n", at100, emg.ErrNonFinite, "line 3"},
		{"a,b\n1,\"2\n3,4\n", at100, dataset.ErrFormat, "line 2|quote"},
		{"time,label\n0,1\n", at100, dataset.ErrMissing, "clock|Options.Columns"},
		{"a,b\n1,2\n", dataset.Options{Rate: 100, Columns: []string{"c"}}, dataset.ErrMissing, `"c"|"a"`},
		{strings.Repeat(strings.Repeat("1,-2,", 32)+"\n", 8), at100, dataset.ErrAmbiguous, "Options.Layout"},
		{"{\n\"emg\": [\n1,\n2\n]\n}\n", at100, dataset.ErrUnsupported, "JSON"},
		{"{\"t\":1,\"emg\":[1,2,3,4]}\n", at100, dataset.ErrUnsupported, "JSON"},
		{"\x00\x01\x02\x03\x04\x05\n1\n", at100, dataset.ErrUnsupported, "binary"},
		{"\xd0\xcf\x11\xe0", at100, dataset.ErrUnsupported, "workbook|CSV"},
		{late, dataset.Options{Rate: 100, Limits: dataset.Limits{FileBytes: 40_000}}, dataset.ErrLimit, "FileBytes"},
		{strings.Repeat("1\n", 50_000), dataset.Options{Rate: 100, Limits: dataset.Limits{MemoryBytes: 100_000}}, dataset.ErrLimit, "MemoryBytes"},
		{strings.Repeat("1,", 20_000), dataset.Options{Rate: 100, Layout: dataset.SamplesInRows}, dataset.ErrLimit, "16384 columns"},
	} {
		t.Run(fmt.Sprintf("%.24s", c.text), func(t *testing.T) {
			_, err := dataset.Read(strings.NewReader(c.text), c.opt)
			testkit.IsError(t, err, c.cause, strings.Split(c.phrases, "|")...)
		})
	}
}
