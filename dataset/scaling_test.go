package dataset_test

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/internal/testkit"
)

// BenchmarkLengths reads each kind of file at two lengths. Time is linear in the
// length if the two have about the same speed.
func BenchmarkLengths(b *testing.B) {
	rows := func(n int, format string) string {
		return textOf(n, func(i, x int) string { return fmt.Sprintf(format, i, x) })
	}
	c3d := binaryFixture(b, "intel-float.c3d")
	for _, kind := range []struct {
		name string
		file func(n int) []byte
		opt  dataset.Options
	}{
		{name: "Vicon", file: func(n int) []byte {
			return []byte("Devices\n1000\n,,EMG\nFrame,Sub Frame,a\n,,V\n" + rows(n, "%06d,0,%d"))
		}},
		{name: "LabChart", file: func(n int) []byte {
			return []byte(strings.Repeat(labChartBlock("1 s", "1 V", rows(100, "%d\t0\t%d")+"100\t0\t1\t#* go\n"), n/100))
		}},
		{name: "Biopac", file: func(n int) []byte { return []byte(biopacNotes + "CH1\tCH2\n2\t2\n" + rows(n, "%[2]d\t%06[1]d")) }},
		{name: "Arduino", file: func(n int) []byte { return []byte(rows(n, "n:%06d,raw:%d")) }, opt: at100},
		{name: "C3D", file: func(n int) []byte {
			return slices.Concat(c3dWith(c3d, map[int]uint16{5: uint16(10 + n/4)}), make([]byte, 16*n))
		}},
		{name: "XDF", file: func(n int) []byte {
			file := []byte(threeStreams())
			for i := range n / 100 {
				t := float64(10 * i)
				file = append(file, xdfFile{}.samples(2, 14+t, xdfSawtooth(0, 100)...).marker(1, 504+t, "go").offset(2, 16+t, 90)[len("XDF:"):]...)
			}
			return file
		}},
		{name: "raw", file: func(n int) []byte { return make([]byte, 16*n) }, opt: dataset.Options{Rate: 1, Raw: dataset.RawOptions{Channels: 8}}},
	} {
		for _, n := range []int{25_000, 250_000} {
			b.Run(fmt.Sprint(kind.name, "/", n), func(b *testing.B) {
				file := kind.file(map[bool]int{true: n / 100, false: n}[testing.Short()])
				b.SetBytes(int64(len(file)))
				for b.Loop() {
					_, err := dataset.Read(bytes.NewReader(file), kind.opt)
					testkit.NoError(b, err)
				}
			})
		}
	}
}
