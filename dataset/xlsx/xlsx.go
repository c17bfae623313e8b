// Package xlsx lets package dataset read Excel workbooks. Import it for that effect:
//
//	import _ "github.com/semg-go/semg/dataset/xlsx"
//
// A sheet is read as the same table would be from a text, with the layouts of the
// same programs. Its numbers are taken as stored, not as they are shown. The sheet
// is the only one with a table of samples, or that of dataset.Options.Variable.
//
// The package is apart from dataset because it links excelize, which is large.
package xlsx

import (
	"archive/zip"
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/dataset/internal/column"
	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/dataset/internal/text"
	"github.com/semg-go/semg/emg"
)

// Format is that of a workbook in no particular program's layout.
const Format dataset.FileFormat = "Excel workbook"

func init() { format.Register(format.Format{Match: format.IsWorkbook, Open: open}) }

func open(f *format.File) (t *format.Table, err error) {
	book, err := load(f)
	if err != nil {
		return nil, err
	}
	var names []string
	if err := guard(func() error { names = book.GetSheetList(); return nil }); err != nil {
		return nil, err
	}
	name, err := chooseSheet(f, book, names)
	if err != nil {
		return nil, err
	}
	if t, err = openSheet(f, book, name); err != nil {
		return nil, err
	}
	if t.Format == string(dataset.FormatText) {
		t.Format = string(Format)
	}
	return t, nil
}

// guard gives the errors of excelize a cause, and makes one of a panic.
func guard(call func() error) (err error) {
	defer func() {
		if p := recover(); p != nil {
			err = fmt.Errorf("%w: the workbook is damaged: %v", dataset.ErrFormat, p)
		}
	}()
	if err := call(); err != nil {
		return fmt.Errorf("%w: the workbook is damaged: %v", dataset.ErrFormat, err) //nolint:errorlint // it may be io.EOF
	}
	return nil
}

// load holds the sizes that the archive declares against the limits before any of
// it is expanded. The zip reader gives no more than is declared.
func load(f *format.File) (book *excelize.File, err error) {
	stored, err := f.ReadAll(4)
	if err != nil {
		return nil, err
	}
	archive, err := zip.NewReader(bytes.NewReader(stored), int64(len(stored)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, fmt.Errorf("%w: the workbook is damaged or cut short: %v", dataset.ErrFormat, err) //nolint:errorlint // it may be io.EOF
	}
	total := int64(1)
	for _, member := range archive.File {
		size, cost := int64(min(member.UncompressedSize64, 1<<48)), int64(32) // for XML that becomes structs
		if isSheet(member.Name) || !strings.HasSuffix(member.Name, ".xml") && !strings.HasSuffix(member.Name, ".rels") {
			cost = 2
		}
		total += size
		if err := cmp.Or(f.Budget.CheckDecompressed(total), f.Budget.Reserve(size, cost)); err != nil {
			return nil, fmt.Errorf("a workbook that expands to %d bytes or more: %w", total, err)
		}
	}
	// With equal limits excelize makes no temporary file, so it needs no closing.
	err = guard(func() (err error) {
		if book, err = excelize.OpenReader(bytes.NewReader(stored), excelize.Options{UnzipSizeLimit: total, UnzipXMLSizeLimit: total}); err != nil {
			return err
		}
		// Excelize would take the point where a sheet breaks off for its end.
		for name, content := range book.Pkg.Range {
			if xml, ok := content.([]byte); ok && isSheet(fmt.Sprint(name)) && !bytes.HasSuffix(bytes.TrimSpace(xml), []byte("worksheet>")) {
				return fmt.Errorf("%s is cut short", name)
			}
		}
		return nil
	})
	return book, err
}

func isSheet(member string) bool { return strings.HasPrefix(member, "xl/worksheets/sheet") }

// chooseSheet passes over sheets without a table, and over short ones beside a long one.
func chooseSheet(f *format.File, book *excelize.File, names []string) (string, error) {
	const long = 64 // rows
	all := column.List(names, 16, strconv.Quote)
	if i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, f.Variable) }); i >= 0 {
		f.Variable = ""
		return names[i], nil
	}
	if len(names) == 1 && f.Variable == "" {
		return names[0], nil
	}
	var tables, longTables []string
	for _, name := range names {
		trial := *f
		trial.Variable, trial.Warnings = "", nil
		t, err := openSheet(&trial, book, name)
		if errors.Is(err, dataset.ErrLimit) {
			return "", err
		}
		if errors.Is(err, emg.ErrEmpty) || errors.Is(err, dataset.ErrMissing) {
			continue
		}
		if tables = append(tables, name); err != nil || t.Rows >= long {
			longTables = append(longTables, name)
		}
	}
	switch {
	case f.Variable != "" || len(tables) == 0:
		return "", fmt.Errorf("%w: none of the sheets [%s] has a table and fits Options.Variable %q", dataset.ErrMissing, all, f.Variable)
	case len(tables) == 1:
		return tables[0], nil
	case len(longTables) == 1:
		f.Warnf("the sheet %q is read; Options.Variable can choose among %s", longTables[0], all)
		return longTables[0], nil
	}
	return "", fmt.Errorf("%w: the signal could be in the sheets %s; choose with Options.Variable", dataset.ErrAmbiguous, column.List(tables, 16, strconv.Quote))
}

// openSheet makes a sheet the content of f, as a text with tabs.
func openSheet(f *format.File, book *excelize.File, name string) (*format.Table, error) {
	s := new(sheet)
	if err := guard(func() (err error) { s.rows, err = book.Rows(name); return err }); err != nil {
		return nil, err
	}
	f.Reader, f.Separator = bufio.NewReader(f.Budget.Decompressed(s)), '\t'
	t, err := text.Open(f)
	if err != nil {
		return nil, fmt.Errorf("sheet %q: %w", name, err)
	}
	return t, nil
}

// A sheet gives a line for each row, so that the lines in a message are its rows.
type sheet struct {
	rows *excelize.Rows
	line []byte
	left []byte
}

var oneLine = strings.NewReplacer("\r", " ", "\n", " ", `"`, `""`)

func (s *sheet) Read(p []byte) (int, error) {
	if len(s.left) == 0 {
		var cells []string
		more := false
		err := guard(func() (err error) {
			if more = s.rows.Next(); more {
				cells, err = s.rows.Columns(excelize.Options{RawCellValue: true})
			}
			return cmp.Or(err, s.rows.Error())
		})
		if err != nil || !more {
			return 0, cmp.Or(err, io.EOF)
		}
		if err := s.spell(cells); err != nil {
			return 0, err
		}
	}
	n := copy(p, s.left)
	s.left = s.left[n:]
	return n, nil
}

func (s *sheet) spell(cells []string) error {
	const longest = 16 << 20 // cells can share one long text
	s.line = s.line[:0]
	for _, cell := range cells {
		if strings.ContainsAny(cell, "\t\r\n\"") {
			cell = `"` + oneLine.Replace(cell) + `"`
		}
		if s.line = append(append(s.line, cell...), '\t'); len(s.line) > longest {
			return fmt.Errorf("%w: a row is over %d bytes long", dataset.ErrFormat, longest)
		}
	}
	s.line = append(bytes.TrimSuffix(s.line, []byte{'\t'}), '\n')
	s.left = s.line
	return nil
}
