// Command shared is a C library around a saved model, for C, C++, C#, Python or whatever
// else can load one. host/main.c shows its use.
//
//	go build -buildmode=c-shared -o libsemg.so ./examples/embed/shared
//
// That also writes libsemg.h. An error is a string for the caller to free, or NULL.
package main

// #include <stddef.h>
// #include <stdint.h>
import "C"

import (
	"runtime/cgo"
	"unsafe"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/filter"
	"github.com/semg-go/semg/recognize"
	"github.com/semg-go/semg/store"
)

func main() {}

type stream struct {
	model     recognize.Model
	stage     emg.Stage[emg.Signal, emg.Decision]
	collect   func(emg.Decision) error
	decisions []emg.Label // not yet taken
}

func of(handle C.uintptr_t) *stream { return cgo.Handle(handle).Value().(*stream) }

func cError(err error) *C.char {
	if err == nil {
		return nil
	}
	return C.CString(err.Error())
}

// SemgOpen loads a model and starts a stream, which one thread at a time may use.
//
//export SemgOpen
func SemgOpen(path *C.char, handle *C.uintptr_t, channels *C.int, rate *C.double) *C.char {
	model, err := store.LoadFile[recognize.Model](C.GoString(path))
	if err != nil {
		return cError(err)
	}
	s := &stream{model: model, stage: emg.Then(filter.Gaps{}.Stage(nil), model.Stage())}
	s.collect = func(d emg.Decision) error {
		s.decisions = append(s.decisions, d.Label)
		return nil
	}
	*handle, *channels, *rate = C.uintptr_t(cgo.NewHandle(s)), C.int(model.Format().Channels), C.double(model.Format().Rate)
	return nil
}

// SemgPush takes the n values of some samples, with their channels side by side. It keeps none.
//
//export SemgPush
func SemgPush(handle C.uintptr_t, values *C.double, n C.size_t) *C.char {
	s := of(handle)
	format := s.model.Format()
	block := emg.Signal{Data: unsafe.Slice((*float64)(values), n), Channels: format.Channels, Rate: format.Rate}
	return cError(s.stage.Process(block, s.collect))
}

// SemgNext returns the name of the next gesture for the caller to free, or NULL if there is none yet.
//
//export SemgNext
func SemgNext(handle C.uintptr_t) *C.char {
	s := of(handle)
	if len(s.decisions) == 0 {
		return nil
	}
	name := s.model.Classes().Name(s.decisions[0])
	s.decisions = append(s.decisions[:0], s.decisions[1:]...)
	return C.CString(name)
}

// SemgClose ends a stream. Its handle must not be used again.
//
//export SemgClose
func SemgClose(handle C.uintptr_t) { cgo.Handle(handle).Delete() }
