package xlsx_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// sheetXML spells rows of cells between bars as SpreadsheetML does.
func sheetXML(rows ...string) string {
	var b strings.Builder
	for i, row := range rows {
		fmt.Fprintf(&b, `<row r="%d">`, i+1)
		for j, cell := range strings.Split(row, "|") {
			if _, err := strconv.ParseFloat(cell, 64); err == nil {
				fmt.Fprintf(&b, `<c r="%c%d"><v>%s</v></c>`, 'A'+j, i+1, cell)
			} else if cell != "" {
				fmt.Fprintf(&b, `<c r="%c%d" t="inlineStr"><is><t>%s</t></is></c>`, 'A'+j, i+1, cell)
			}
		}
		b.WriteString("</row>")
	}
	return "<worksheet><sheetData>" + b.String() + "</sheetData></worksheet>"
}

// workbook has the sheets S1, S2 and so on.
func workbook(tb testing.TB, sheets ...string) []byte {
	tb.Helper()
	var b bytes.Buffer
	archive := zip.NewWriter(&b)
	add := func(name, content string) {
		w, err := archive.Create(name)
		testkit.NoError(tb, err)
		_, err = w.Write([]byte(content))
		testkit.NoError(tb, err)
	}
	const relationships = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	wrap := func(links string) string {
		return `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">` + links + `</Relationships>`
	}
	add("_rels/.rels", wrap(`<Relationship Id="r" Type="`+relationships+`/officeDocument" Target="xl/workbook.xml"/>`))
	var list, links string
	for i, sheet := range sheets {
		list += fmt.Sprintf(`<sheet name="S%d" sheetId="%[1]d" r:id="r%[1]d"/>`, i+1)
		links += fmt.Sprintf(`<Relationship Id="r%d" Type="%s/worksheet" Target="worksheets/sheet%[1]d.xml"/>`, i+1, relationships)
		add(fmt.Sprintf("xl/worksheets/sheet%d.xml", i+1), sheet)
	}
	add("xl/workbook.xml", `<workbook xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main" xmlns:r="`+relationships+`"><sheets>`+list+`</sheets></workbook>`)
	add("xl/_rels/workbook.xml.rels", wrap(links))
	testkit.NoError(tb, archive.Close())
	return b.Bytes()
}

var (
	vicon = sheetXML("Devices", "1000", "||Myon - Voltage", `Frame|Sub Frame|V"L|RF`, "||V|V", "1|0|0.1234567890123|1E-5", "1|1|-1|2")
	prose = sheetXML("Notes", "The left leg")
)

func long(rows int) string {
	return sheetXML(append([]string{"Time (s)|emg"}, slices.Repeat([]string{"0|1", "0|-1"}, rows/2)...)...)
}

func read(file []byte, opt dataset.Options) (*dataset.Recording, error) {
	return dataset.Read(bytes.NewReader(file), opt)
}

func TestSheetsKeepTheRulesOfTables(t *testing.T) {
	rec, err := read(workbook(t, prose, vicon, sheetXML()), dataset.Options{})
	testkit.NoError(t, err)
	if got := fmt.Sprint(rec.Format, rec.Names(), rec.Signal.Rate, rec.Signal.Data, rec.Warnings); got != `Vicon Nexus[V"L RF] 1000 [0.1234567890123 1e-05 -1 2] []` {
		t.Errorf("got %s", got)
	}
	_, err = read(workbook(t, sheetXML("a|b", "", "1|2", "3|#DIV/0!", "5|6")), dataset.Options{Rate: 1})
	testkit.IsError(t, err, emg.ErrNonFinite, "line 4", `"b"`)
}

func TestChoiceOfSheet(t *testing.T) {
	_, err := read(workbook(t, vicon, vicon), dataset.Options{})
	testkit.IsError(t, err, dataset.ErrAmbiguous, `"S2"`, "Options.Variable")
	file := workbook(t, vicon, long(100))
	for sheet, samples := range map[string]int{"": 100, "s1": 2} {
		rec, err := read(file, dataset.Options{Rate: 1000, Variable: sheet})
		testkit.NoError(t, err)
		if rec.Signal.Len() != samples || (len(rec.Warnings) > 0) != (sheet == "") {
			t.Errorf("sheet %q: got %d samples, with the warnings %q", sheet, rec.Signal.Len(), rec.Warnings)
		}
	}
	_, err = read(file, dataset.Options{Variable: "S3"})
	testkit.IsError(t, err, dataset.ErrMissing, `"S1"`)
}

func TestDamagedWorkbooks(t *testing.T) {
	whole := workbook(t, vicon)
	for _, file := range [][]byte{whole[:len(whole)/2], workbook(t, vicon[:strings.LastIndex(vicon, "<row")])} {
		_, err := read(file, dataset.Options{})
		testkit.IsError(t, err, dataset.ErrFormat, "cut short")
	}
}

func TestWorkbookBeyondTheLimitsIsNotExpanded(t *testing.T) {
	file := workbook(t, "<worksheet>"+strings.Repeat(" ", 8<<20)+"</worksheet>")
	for field, limits := range map[string]dataset.Limits{"DecompressedBytes": {DecompressedBytes: 4 << 20}, "MemoryBytes": {MemoryBytes: 4 << 20}} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := read(file, dataset.Options{Limits: limits})
		runtime.ReadMemStats(&after)
		if testkit.IsError(t, err, dataset.ErrLimit, field); after.TotalAlloc-before.TotalAlloc > 1<<20 {
			t.Errorf("%d bytes were allocated", after.TotalAlloc-before.TotalAlloc)
		}
	}
}

// A change to the archive would fail its checksum, so the sheet is also changed inside a sound one.
func FuzzWorkbook(f *testing.F) {
	f.Add([]byte(vicon), true)
	f.Add([]byte(long(4)), true)
	f.Add(workbook(f, vicon, prose), false)
	f.Fuzz(func(t *testing.T, content []byte, isSheet bool) {
		if isSheet {
			content = workbook(t, string(content))
		}
		rec, err := read(content, dataset.Options{Rate: 1000, Limits: dataset.Limits{DecompressedBytes: 1 << 16, MemoryBytes: 1 << 22}})
		if err == nil {
			testkit.NoError(t, rec.Signal.Validate())
		} else if !slices.ContainsFunc([]error{
			dataset.ErrFormat, dataset.ErrTruncated, dataset.ErrUnsupported, dataset.ErrLimit, dataset.ErrAmbiguous, dataset.ErrMissing,
			emg.ErrEmpty, emg.ErrNonFinite, emg.ErrRagged,
		}, func(cause error) bool { return errors.Is(err, cause) }) {
			t.Fatalf("an error without a cause: %v", err)
		}
	})
}

func BenchmarkLengths(b *testing.B) {
	for _, rows := range []int{2000, 20_000} {
		b.Run(fmt.Sprint(rows), func(b *testing.B) {
			file := workbook(b, long(rows))
			for b.Loop() {
				_, err := read(file, dataset.Options{Rate: 1})
				testkit.NoError(b, err)
			}
		})
	}
}
