package storetest

import (
	"bytes"
	"fmt"
	"math"
	"runtime/debug"
	"runtime/metrics"
	"slices"
	"testing"

	"github.com/semg-go/semg/internal/testkit"
	"github.com/semg-go/semg/store"
)

// checkMutants loads a file with one value changed and the checksum put right, and
// probes whatever loads. Errors are fine. Of the values that have one position in
// different items of a list, it changes the first two.
func checkMutants[T any](t *testing.T, file []byte, probe Probe[T]) {
	t.Helper()
	if testing.Short() {
		return
	}
	root, visits := Parse(file), map[string]int{}
	var visit func(v *Value, path string)
	visit = func(v *Value, path string) {
		if path += "/" + v.Name; v.Tag == 'p' {
			path += string(v.Data)
		}
		if visits[path]++; visits[path] <= 2 {
			sound := *v
			for i, mutant := range sound.mutants() {
				*v = mutant
				if err := Survive(root.File(), probe); err != nil {
					t.Errorf("mutant %d of %s: %v", i, path, err)
				}
			}
			*v = sound
		}
		for _, item := range v.Items {
			visit(item, path)
		}
	}
	visit(root, "")
}

// Survive loads any bytes, and probes the model if they are one. It reports a
// panic, or more memory than a small file can account for.
func Survive[T any](file []byte, probe Probe[T]) (err error) {
	const most = 256 << 20
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("panic: %v\n%s", r, debug.Stack())
		}
	}()
	n := Allocated(func() {
		if model, err := store.Load[T](bytes.NewReader(file)); err == nil {
			_, _ = probe(model)
		}
	})
	if n > most {
		return fmt.Errorf("a file of %d bytes took %d MiB", len(file), n>>20)
	}
	return nil
}

// Allocated returns about how many bytes f allocates.
func Allocated(f func()) uint64 {
	sample := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(sample)
	before := sample[0].Value.Uint64()
	f()
	metrics.Read(sample)
	return sample[0].Value.Uint64() - before
}

// mutants returns v with extreme numbers, and with more or fewer items.
func (v Value) mutants() (mutants []Value) {
	with := func(data []byte, items []*Value) { mutants = append(mutants, Value{v.Tag, v.Name, data, items}) }
	var numbers [][]byte
	switch v.Tag {
	case 'b':
		with([]byte{1 - v.Data[0]}, nil)
	case 'i', 'I':
		for _, n := range []int64{math.MinInt64, -1, 0, 1, 2, 300, 1 << 25, math.MaxInt32, 1 << 50, math.MaxInt64} {
			numbers = append(numbers, le.AppendUint64(nil, uint64(n)))
		}
	case 'd', 'D':
		for _, x := range []float64{-math.MaxFloat64, -1, 0, 5e-324, 1e9, math.MaxFloat64} {
			numbers = append(numbers, le.AppendUint64(nil, math.Float64bits(x)))
		}
	case 'F':
		numbers = append(numbers, le.AppendUint32(nil, math.Float32bits(-math.MaxFloat32)))
	}
	if size := itemSizes[v.Tag]; len(v.Data) > 0 && v.Tag != 'p' {
		for _, number := range numbers {
			data, index := slices.Clone(v.Data), testkit.Rand(uint64(len(mutants))).IntN(len(v.Data)/len(number))
			copy(data[index*len(number):], number)
			with(data, nil)
		}
		if size > 0 {
			with(nil, nil)
			with(v.Data[size:], nil)
			with(slices.Concat(v.Data, v.Data[:size]), nil)
		}
	}
	if v.Tag == 'l' && len(v.Items) > 0 {
		with(nil, nil)
		with(nil, v.Items[1:])
		with(nil, slices.Concat(v.Items, v.Items[:1]))
	}
	return mutants
}
