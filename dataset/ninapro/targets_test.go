package ninapro_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/semg-go/semg/dataset/internal/matfile/mattest"
	"github.com/semg-go/semg/dataset/ninapro"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// rows sets a variable to n samples, of which sample i has 10*i+c in column c.
func (v variables) rows(name string, n, columns int) variables {
	values := make([]float64, n*columns)
	for k := range values {
		values[k] = float64(10*(k%n) + k/n)
	}
	v[name] = mattest.Doubles(mat, name, []int32{int32(n), int32(columns)}, values...)
	return v
}

func readOne(v variables, opt ninapro.Options) (ninapro.Recording, error) {
	p, err := first(map[string][]byte{"S1_A1_E1.mat": v.file()}, opt)
	if err != nil {
		return ninapro.Recording{}, err
	}
	return p.Recordings[0], nil
}

func TestGloveAndForce(t *testing.T) {
	both := ninapro.Options{Glove: true, Force: true}
	r, err := readOne(protocol(10, 1, 1).rows("glove", 25, 3).rows("force", 25, 2), both)
	testkit.NoError(t, err)
	equal(t, "the last sample", slices.Concat(r.Glove.Sample(24), r.Force.Sample(24)), 240, 241, 242, 240, 241)
	if r.Glove.Rate != 100 || len(r.Warnings) > 0 {
		t.Errorf("got %v Hz and the warnings %q", r.Glove.Rate, r.Warnings)
	}

	r, err = readOne(protocol(10, 1, 1).rows("glove", 25, 3), ninapro.Options{Force: true})
	testkit.NoError(t, err)
	equal(t, "values", []int{len(r.Glove.Data), len(r.Force.Data)}, 0, 0)
	equal(t, "warnings", r.Warnings, "the file has no force")

	_, err = readOne(protocol(10, 1, 1).rows("glove", 20, 3), both)
	testkit.IsError(t, err, emg.ErrLength, "glove", "25 samples")
}

func TestTracksOfAnotherLengthAreTrimmed(t *testing.T) {
	movement := append(make([]float64, 20), 1, 1, 1, 1, 1, 1)
	for name, c := range map[string]struct {
		file variables
		want int
	}{
		"restimulus has 24":   {protocol(10, 1, 1).rows("glove", 25, 3).column("restimulus", movement[:24]...).column("rerepetition", movement[:25]...), 24},
		"rerepetition has 26": {protocol(10, 1, 1).rows("glove", 25, 3).column("restimulus", movement[:25]...).column("rerepetition", movement...), 25},
		"glove has 24":        {protocol(10, 1, 1).rows("glove", 24, 3), 24},
	} {
		r, err := readOne(c.file, ninapro.Options{Glove: true})
		testkit.NoError(t, err)
		equal(t, "lengths", []int{r.Len(), len(r.Labels), len(r.Repetitions), r.Glove.Len()}, c.want, c.want, c.want, c.want)
		equal(t, "sample 23", []float64{r.Sample(23)[1], r.Glove.Sample(23)[2]}, 2301, 232)
		if len(r.Warnings) != 1 || !strings.HasPrefix(r.Warnings[0], name) {
			t.Errorf("%s: the warnings are %q", name, r.Warnings)
		}
	}
}
