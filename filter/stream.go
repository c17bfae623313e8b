package filter

import (
	"fmt"
	"unsafe"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/dsp"
	"github.com/semg-go/semg/internal/scratch"
)

// A processor gives one output sample for each input sample of a stream.
type processor interface {
	// start prepares for a stream that begins with first, which may be empty.
	start(first emg.Signal) error
	// process fills dst, which is src.Data or does not overlap it. It rejects
	// values that are not finite, and then keeps its state.
	process(dst []float64, src emg.Signal) error
}

// stream is the stage of a processor.
type stream struct {
	processor
	format  emg.Format
	started bool // whether a sample has been accepted
	out     []float64
}

func (s *stream) Process(block emg.Signal, emit func(emg.Signal) error) error {
	if err := checkNext(s.format, block); err != nil {
		return err
	}
	if !s.started {
		if err := s.start(block); err != nil {
			return err
		}
	}
	s.out = scratch.Aligned(s.out, len(block.Data))
	if err := s.process(s.out, block); err != nil {
		return err
	}
	s.format = block.Format()
	if len(block.Data) == 0 {
		return nil
	}
	s.started = true
	block.Data = s.out
	return emit(block)
}

func (s *stream) Flush(func(emg.Signal) error) error {
	if watcher, ok := s.processor.(interface{ finish() }); ok {
		watcher.finish() // it ends the faults that it has reported
	}
	s.format, s.started = emg.Format{}, false
	return nil
}

// reshaping is the stage that gives each block another shape on its own.
type reshaping struct {
	// reshape is given its last result, or an empty slice at a stream's start.
	reshape func(dst []float64, src emg.Signal) (emg.Signal, error)
	format  emg.Format
	out     []float64
}

func (r *reshaping) Process(block emg.Signal, emit func(emg.Signal) error) error {
	if err := checkNext(r.format, block); err != nil {
		return err
	}
	out, err := r.reshape(r.out, block)
	if err != nil {
		return err
	}
	r.format, r.out = block.Format(), out.Data
	return emitFilled(out, emit)
}

func (r *reshaping) Flush(func(emg.Signal) error) error {
	r.format, r.out = emg.Format{}, r.out[:0]
	return nil
}

// apply gives src to p as a whole stream.
func apply(p processor, dst, src emg.Signal) (emg.Signal, error) {
	dst, src, err := prepare(dst, src)
	if err != nil {
		return emg.Signal{}, err
	}
	if err := p.start(src); err != nil {
		return emg.Signal{}, err
	}
	if err := p.process(dst.Data, src); err != nil {
		return emg.Signal{}, err
	}
	return dst, nil
}

// prepare returns a signal of the shape of src, in the memory of dst if that
// fits, and an input that is in the same place or does not overlap it. It leaves
// the search for non-finite values to the kernels, unless they would overwrite
// the evidence.
func prepare(dst, src emg.Signal) (out, in emg.Signal, err error) {
	if len(src.Data) == 0 {
		return out, in, src.Validate()
	}
	if err := checkLayout(src); err != nil {
		return out, in, err
	}
	out = src
	out.Data = scratch.Resize(dst.Data, len(src.Data))
	if !overlap(out.Data, src.Data) {
		return out, src, nil
	}
	if err := src.ValidateFinite(); err != nil {
		return emg.Signal{}, in, err
	}
	if &out.Data[0] != &src.Data[0] {
		src = src.Clone()
	}
	return out, src, nil
}

// apart returns dst emptied, or nil if appending to it could overwrite src,
// which is not empty.
func apart(dst, src []float64) []float64 {
	if cap(dst) == 0 || overlap(dst[:cap(dst)], src) {
		return nil
	}
	return dst[:0]
}

// overlap reports whether two slices, neither empty, share memory.
func overlap(a, b []float64) bool {
	return uintptr(unsafe.Pointer(&a[0])) <= uintptr(unsafe.Pointer(&b[len(b)-1])) &&
		uintptr(unsafe.Pointer(&b[0])) <= uintptr(unsafe.Pointer(&a[len(a)-1]))
}

// checkLayout validates all of s but its values.
func checkLayout(s emg.Signal) error {
	if err := s.ValidateShape(); err != nil {
		return err
	}
	return s.Format().Validate()
}

// checkNext validates all but the values of the next block of a stream, whose
// format is zero if this is the first.
func checkNext(format emg.Format, block emg.Signal) error {
	if err := checkLayout(block); err != nil || format == (emg.Format{}) {
		return err
	}
	return format.Match(block.Format())
}

// checkBounded is checkNext that also rejects values which could overflow a sum.
func checkBounded(format emg.Format, block emg.Signal) error {
	if err := checkNext(format, block); err != nil {
		return err
	}
	if !dsp.Bounded(block.Data) {
		return errNonFinite(block)
	}
	return nil
}

// emitFilled emits a block unless it is empty.
func emitFilled(block emg.Signal, emit func(emg.Signal) error) error {
	if len(block.Data) == 0 {
		return nil
	}
	return emit(block)
}

// errNonFinite explains why the result for src was not finite.
func errNonFinite(src emg.Signal) error {
	if err := src.ValidateFinite(); err != nil {
		return err
	}
	return fmt.Errorf("%w: the samples are too large to process without overflow; scale them down", emg.ErrNonFinite)
}

// unspoilt returns src, or an empty signal if out has overwritten it. In that
// case prepare has found it finite.
func unspoilt(src emg.Signal, out []float64) emg.Signal {
	if overlap(src.Data, out) {
		return emg.Signal{}
	}
	return src
}
