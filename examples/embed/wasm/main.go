//go:build js

// Command wasm gives JavaScript a saved model, in a browser or in Node.js. It defines
//
//	semgOpen(file: Uint8Array): {channels, rate, push} | Error
//	push(samples: Float64Array): string[] | Error
//
// where the samples have their channels side by side, and the strings are the gestures
// that they complete. host.mjs shows their use.
package main

import (
	"bytes"
	"encoding/binary"
	"errors"
	"syscall/js"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/store"
)

func main() {
	js.Global().Set("semgOpen", function("Uint8Array", open))
	select {} // the functions last only as long as main
}

func open(file []byte) (any, error) {
	model, err := store.Load[recognize.Model](bytes.NewReader(file))
	if err != nil {
		return nil, err
	}
	format, stage := model.Format(), emg.Then(filter.Gaps{}.Stage(nil), model.Stage())
	push := func(samples []byte) (any, error) {
		block := emg.Signal{Data: make([]float64, len(samples)/8), Channels: format.Channels, Rate: format.Rate}
		if _, err := binary.Decode(samples, binary.LittleEndian, block.Data); err != nil {
			return nil, err
		}
		gestures := []any{}
		err := stage.Process(block, func(d emg.Decision) error {
			gestures = append(gestures, model.Classes().Name(d.Label))
			return nil
		})
		return gestures, err
	}
	return map[string]any{"channels": format.Channels, "rate": format.Rate, "push": function("Float64Array", push)}, nil
}

// function gives f the bytes of a typed array, which cross to Go in one copy. Go cannot
// throw, so an error is returned.
func function(array string, f func([]byte) (any, error)) js.Func {
	return js.FuncOf(func(_ js.Value, args []js.Value) (result any) {
		err := errors.New("the argument must be one " + array)
		if len(args) == 1 && args[0].InstanceOf(js.Global().Get(array)) {
			view := js.Global().Get("Uint8Array").New(args[0].Get("buffer"), args[0].Get("byteOffset"), args[0].Get("byteLength"))
			p := make([]byte, view.Length())
			js.CopyBytesToGo(p, view)
			result, err = f(p)
		}
		if err != nil {
			return js.Global().Get("Error").New(err.Error())
		}
		return result
	})
}
