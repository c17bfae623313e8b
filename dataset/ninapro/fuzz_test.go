package ninapro_test

import (
	"strings"
	"testing"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/dataset/internal/tree/treetest"
	"github.com/semg-go/semg/dataset/ninapro"
	"github.com/semg-go/semg/internal/testkit"
)

func FuzzFile(f *testing.F) {
	for _, channels := range []int{10, 12, 16} {
		f.Add(variables{}.signal(4, channels).column("restimulus", 0, 1, 1, 0).column("rerepetition", 0, 1, 1, 0).
			column("stimulus", 1, 1, 0, 2).column("repetition", 1, 1, 0, 1).file(), channels == 10)
	}
	f.Add(protocol(10, 1, 1).file(), true)
	f.Fuzz(func(t *testing.T, content []byte, db1 bool) {
		name := map[bool]string{true: "S1_A1_E1.mat", false: "S1_E1_A1.mat"}[db1]
		p, err := first(treetest.Files{name: content}, ninapro.Options{Limits: dataset.Limits{DecompressedBytes: 1 << 20, MemoryBytes: 1 << 20}})
		if err != nil && !strings.Contains(err.Error(), name) {
			t.Fatalf("the error does not name the file: %v", err)
		}
		for _, r := range p.Recordings {
			testkit.NoError(t, r.Validate())
			if len(r.Labels) != r.Len() {
				t.Fatalf("%d labels for %d samples", len(r.Labels), r.Len())
			}
			for _, label := range r.Labels {
				if int(label) >= len(p.Classes) {
					t.Fatalf("label %d of %d classes", label, len(p.Classes))
				}
			}
		}
	})
}
