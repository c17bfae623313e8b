package semg_test

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/storetest"
)

// computing has the top folders whose functions touch no device, and so may all be called.
var computing = []string{"emg", "store", "filter", "feature", "segment", "postproc", "recognize"}

// indexing has the methods that are documented to fail as a slice's index does.
var indexing = []string{"emg.Signal.Sample", "filter.Spectra.At", "feature.Analysis.Channel", "feature.Analysis.Spectrum"}

// checkNil calls each function, and each method of a zero value and of a nil
// pointer, with each argument zero in turn. It also runs any stage that they return.
func checkNil(t *testing.T) {
	calls := maps.Clone(exportedFunctions)
	for name, typ := range exportedTypes {
		pointer := reflect.PointerTo(typ)
		for m := range pointer.Methods() {
			calls[name+"."+m.Name] = reflect.New(typ).Method(m.Index)
			if _, byValue := typ.MethodByName(m.Name); !byValue {
				calls[name+"."+m.Name+" of nil"] = reflect.Zero(pointer).Method(m.Index)
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(calls)) {
		if !slices.Contains(computing, name[:strings.IndexAny(name, "./")]) || slices.Contains(indexing, strings.TrimSuffix(name, " of nil")) {
			continue
		}
		for zero := -1; zero < calls[name].Type().NumIn(); zero++ {
			if err := tryCall(calls[name], zero); err != nil {
				t.Errorf("%s, with argument %d zero: %v", name, zero, err)
				break
			}
		}
	}
	if tryCall(reflect.ValueOf(func(w io.Writer) { _, _ = w.Write(nil) }), 0) == nil {
		t.Error("a panic would pass")
	}
}

// tryCall returns the panic of a call, if there is one.
func tryCall(f reflect.Value, zero int) (err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("%v", r)
		}
	}()
	for _, out := range callWithSamples(f, zero) {
		if out.Kind() == reflect.Interface && strings.HasPrefix(out.Type().Name(), "Stage[") {
			callWithSamples(out.MethodByName("Process"), -1)
			callWithSamples(out.MethodByName("Flush"), -1)
		}
	}
	return nil
}

func callWithSamples(f reflect.Value, zero int) []reflect.Value {
	args := make([]reflect.Value, f.Type().NumIn())
	for i := range args {
		typ := f.Type().In(i)
		if args[i] = sample(typ); i == zero && typ != reflect.TypeFor[context.Context]() {
			args[i] = reflect.Zero(typ)
		}
	}
	if f.Type().IsVariadic() {
		return f.CallSlice(args)
	}
	return f.Call(args)
}

// sample returns a usable value of a type if it knows one, and otherwise the zero.
func sample(typ reflect.Type) reflect.Value {
	if typ.Kind() == reflect.Func {
		return reflect.MakeFunc(typ, func([]reflect.Value) (outs []reflect.Value) {
			for out := range typ.Outs() {
				outs = append(outs, reflect.Zero(out))
			}
			return outs
		})
	}
	trials := storetest.Trials()[:3]
	signal, span := trials[1].Signal, emg.Span{End: 10}
	for _, v := range []any{
		context.Background(), new(bytes.Buffer), trials, signal, signal.Format(), emg.Window{Signal: signal},
		[]float64{1, 2}, [][]float64{{1, 2}, {4, 3}}, emg.Vector{Values: []float64{1, 2}, Span: span},
		emg.Decision{Label: 1, Span: span}, []emg.Label{0, 1}, []emg.Span{span},
	} {
		if reflect.TypeOf(v).AssignableTo(typ) {
			return reflect.ValueOf(v)
		}
	}
	return reflect.Zero(typ)
}
