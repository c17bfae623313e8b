package dataset

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/dataset/internal/table"
	"github.com/semg-go/semg/dataset/internal/tree"
)

const (
	withMNE   = "convert it to EDF with MNE-Python or EDFbrowser"
	withNeo   = "export it as text or MAT from its program, or convert it with Python's Neo"
	asTable   = "save the table as CSV or .npy"
	unpack    = "unpack it first"
	noSamples = "it holds no samples; look for the program's export as CSV or EDF"
)

// A refusal is a kind of file that is not read.
type refusal struct {
	match      func(head []byte) bool // nil if it has no signature
	extensions string                 // that name it if the content is binary
	what, how  string
}

var refusals = []refusal{
	{format.IsWorkbook, "", "an Excel workbook", "import the package dataset/xlsx, or save the sheet as CSV"},
	{signature(30, "mimetypeapplication/vnd.oasis"), "", "an OpenDocument workbook", "save the sheet as .xlsx or CSV"},
	{magic("\xd0\xcf\x11\xe0"), "", "an Excel 97 workbook or another compound file", "save the sheet as .xlsx or CSV"},
	{magic("MATLAB 7.3"), "", "a MAT 7.3 file", "in MATLAB, load it and save it again with save(name, '-v7')"},
	{nil, ".mat", "a MAT level 4 file", "in MATLAB, load it and save it again with save(name, '-v7')"},
	{magic("\x89HDF"), "", "an HDF5 file", "export the signal as CSV, EDF, .npy or MAT with -v7"},
	{isAcq, ".acq", "a Biopac AcqKnowledge (.acq) file", "save it from AcqKnowledge as text or MAT, or convert it with bioread's acq2txt"},
	{magic("POLY SAMPLE FILE"), ".poly5 .s00", "a TMSi Poly5 file", "convert it to EDF with TMSi's own tools or EDFbrowser"},
	{magic("Brain Vision", "BrainVision", "\ufeffBrain Vision", "\ufeffBrainVision"), ".eeg", "a BrainVision file", withMNE + ", or read its .eeg file with Options.Raw"},
	{magic("GDF 1", "GDF 2"), ".gdf", "a GDF file", withMNE},
	{magic("\x00\x00\x00\x64\x00\x00\x00\x1f"), ".fif", "a FIF file", withMNE},
	{nil, ".cnt .fdt", "a Neuroscan or EEGLAB file", withMNE},
	{magic("CFWB\x01"), ".adicht .adidat .adibin", "a binary LabChart file", "export it from LabChart as text or MAT"},
	{signature(16, "datx"), ".hpf .shpf .delsys", "a Delsys HPF file", "export it as CSV with the Delsys File Utility or Trigno Discover"},
	{signature(2, "(C) CED"), ".smr .smrx", "a CED Spike2 file", withNeo},
	{magic("ABF2", "ABF \x00", "ABF \x66", "ABF \x71"), ".abf", "an Axon ABF file", withNeo},
	{magic("\x02\x27\x91\xc6", "\xac\x27\x91\xd6"), ".rhd .rhs", "an Intan file", withNeo},
	{magic("NEURALCD", "NEURALEV", "NEURALSG", "BRSMPGRP"), "", "a Blackrock file", withNeo},
	{magic("TDSm"), ".tdms", "a LabVIEW TDMS file", "export it as CSV, or convert it with npTDMS"},
	{nil, ".otb .otb+ .otb4 .sig", "an OT Bioelettronica file", "export it as MAT or CSV, or read its .sig file with Options.Raw"},
	{signature(257, "ustar"), "", "a tar archive, such as OT Bioelettronica's .otb+", unpack},
	{magic("7z\xbc\xaf", "Rar!\x1a"), "", "a 7z or RAR archive", unpack},
	{magic("\xfd7zXZ", "BZh91AY", "\x28\xb5\x2f\xfd"), ".bz2", "a file compressed with xz, bzip2 or zstd", unpack},
	{magic("PAR1\x15"), ".parquet", "a Parquet file", asTable},
	{magic("ARROW1\x00", "FEA1\x00"), ".feather", "an Arrow or Feather file", asTable},
	{magic("SQLite format 3"), "", "an SQLite database", asTable},
	{magic("\x80\x04\x95", "\x80\x05\x95"), ".pkl .pickle", "a Python pickle", asTable},
	{magic("RDX2\n", "RDX3\n", "X\n\x00\x00\x00"), ".rds .rdata", "a file of R", asTable},
	{magic("fLaC", "OggS\x00", "ID3\x03", "ID3\x04"), ".mp3 .m4a", "compressed audio", "convert it to WAV with sox or ffmpeg"},
	{magic("%PDF-"), "", "a PDF document", noSamples},
	{magic("\x89PNG", "\xff\xd8\xff\xe0", "\xff\xd8\xff\xe1"), "", "a picture", noSamples},
}

func magic(prefixes ...string) func([]byte) bool { return signature(0, prefixes...) }

// signature matches a file that has one of the texts at an offset.
func signature(offset int, texts ...string) func([]byte) bool {
	return func(head []byte) bool {
		return len(head) > offset && slices.ContainsFunc(texts, func(text string) bool { return bytes.HasPrefix(head[offset:], []byte(text)) })
	}
}

// isAcq recognises the start of an .acq file in either byte order: a revision, the
// size of the header, a count of channels and a period in milliseconds.
func isAcq(head []byte) bool {
	return len(head) >= 24 && slices.ContainsFunc([]binary.ByteOrder{binary.LittleEndian, binary.BigEndian}, func(order binary.ByteOrder) bool {
		revision, size, channels := order.Uint32(head[2:]), order.Uint32(head[6:]), order.Uint16(head[10:])
		period := math.Float64frombits(order.Uint64(head[16:]))
		return revision >= 30 && revision < 256 && size >= 24 && size < 1<<20 && channels >= 1 && channels < 1024 && period > 1e-6 && period < 1e6
	})
}

func refusalOf(head []byte) int {
	return slices.IndexFunc(refusals, func(r refusal) bool { return r.match != nil && r.match(head) })
}

func isRefused(head []byte) bool { return refusalOf(head) >= 0 }

func refuse(f *format.File) (*format.Table, error) {
	head, _ := f.Peek(format.HeadSize) // as when it matched
	return nil, refusals[refusalOf(head)].err()
}

func (r refusal) err() error { return fmt.Errorf("%w: %s; %s", ErrUnsupported, r.what, r.how) }

// nameByExtension replaces the error for binary content of no known format.
func nameByExtension(path string, err error) error {
	extension := strings.ToLower(filepath.Ext(tree.WithoutExt(path, ".gz")))
	for _, r := range refusals {
		if errors.Is(err, table.ErrBinary) && slices.Contains(strings.Fields(r.extensions), extension) {
			return r.err()
		}
	}
	return err
}
