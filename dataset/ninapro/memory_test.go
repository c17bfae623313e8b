package ninapro_test

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"

	"github.com/semg-go/semg/dataset/internal/matfile/mattest"
	"github.com/semg-go/semg/dataset/internal/tree/treetest"
	"github.com/semg-go/semg/dataset/ninapro"
	"github.com/semg-go/semg/internal/testkit"
)

// db7File returns n samples of exercise B with the motion variables of DB7, at
// 484 bytes a sample.
func db7File(n int, pack func([]byte) []byte) []byte {
	elements := [][]byte{pack(variables{}.signal(n, 12)["emg"])}
	for _, name := range []string{"acc", "gyro", "mag"} {
		elements = append(elements, pack(mattest.Doubles(mat, name, []int32{int32(n), 36}, make([]float32, 36*n)...)))
	}
	for _, name := range []string{"stimulus", "restimulus", "repetition", "rerepetition"} {
		elements = append(elements, pack(mattest.Doubles(mat, name, []int32{int32(n), 1}, slices.Repeat([]uint8{1}, n)...)))
	}
	return mat.File(elements...)
}

// allocated returns all the bytes that reading allocates, as a multiple of a
// signal of n samples. The peak cannot be higher.
func allocated(tb testing.TB, path string, opt ninapro.Options, n int) float64 {
	tb.Helper()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	people, err := ninapro.ReadDir(path, opt)
	runtime.ReadMemStats(&after)
	testkit.NoError(tb, err)
	if len(people) != 1 || len(people[0].Recordings) != 1 {
		tb.Fatal("want one person with one recording")
	}
	return float64(after.TotalAlloc-before.TotalAlloc) / float64(n*12*8)
}

func TestMemory(t *testing.T) {
	const n = 30_000
	files := treetest.Files{"S1_E1_A1.mat": db7File(n, mat.Compressed)}
	archive := treetest.Files{"Subject_1.zip": treetest.Zip(t, files.FS())}
	for _, files := range []treetest.Files{files, archive} {
		if ratio := allocated(t, files.Write(t), ninapro.Options{Track: ninapro.Agreed}, n); ratio < 1 || ratio > 2 {
			t.Errorf("allocated %.2f times the signal", ratio)
		}
	}

	files["S1_E2_A1.mat"] = protocol(12, 18, 40).file()
	if ratio := allocated(t, files.Write(t), ninapro.Options{Movements: ninapro.SHAP}, n); ratio > 0.75 {
		t.Errorf("passing over an exercise allocated %.2f times its signal", ratio)
	}
}

func BenchmarkReadDB7(b *testing.B) {
	const n = 620_000 // 300 MB
	path := filepath.Join(b.TempDir(), "S1_E1_A1.mat")
	file := db7File(n, func(element []byte) []byte { return element })
	testkit.NoError(b, os.WriteFile(path, file, 0o600))
	b.SetBytes(int64(len(file)))
	var ratio float64
	for b.Loop() {
		ratio = max(ratio, allocated(b, path, ninapro.Options{Track: ninapro.Agreed}, n))
	}
	b.ReportMetric(ratio, "peak/signal")
}
