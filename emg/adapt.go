package emg

// stateless is a stage that holds nothing back.
type stateless[In, Out any] func(in In, emit func(Out) error) error

func (f stateless[In, Out]) Process(in In, emit func(Out) error) error { return f(in, emit) }
func (stateless[In, Out]) Flush(func(Out) error) error                 { return nil }

// Map returns the stage that emits f of each input.
func Map[In, Out any](f func(In) (Out, error)) Stage[In, Out] {
	if f == nil {
		return Fail[In, Out](errNil("the function of Map"))
	}
	return stateless[In, Out](func(in In, emit func(Out) error) error {
		out, err := f(in)
		if err != nil {
			return err
		}
		return emit(out)
	})
}

// Keep returns the stage that passes on the inputs for which ok is true.
func Keep[T any](ok func(T) bool) Stage[T, T] {
	if ok == nil {
		return Fail[T, T](errNil("the function of Keep"))
	}
	return stateless[T, T](func(in T, emit func(T) error) error {
		if !ok(in) {
			return nil
		}
		return emit(in)
	})
}

// Tap returns the stage that shows each input to see and passes it on.
func Tap[T any](see func(T)) Stage[T, T] {
	if see == nil {
		return Fail[T, T](errNil("the function of Tap"))
	}
	return Keep(func(in T) bool {
		see(in)
		return true
	})
}

// MapWindows returns the stage that transforms each window on its own, as a
// zero-phase filter does. The stage hands f its previous result as dst, so f
// must not return the memory of src.
func MapWindows(f func(dst, src Signal) (Signal, error)) Stage[Window, Window] {
	if f == nil {
		return Fail[Window, Window](errNil("the function of MapWindows"))
	}
	var buf Signal
	return Map(func(w Window) (Window, error) {
		out, err := f(buf, w.Signal)
		if err != nil {
			return Window{}, err
		}
		buf = out
		return Window{out, w.Start}, nil
	})
}

// Extract returns the stage that emits the features f of each window. The stage
// hands f its previous result, emptied, as dst, so f must not return the memory
// of src.
func Extract(f func(dst []float64, src Signal) ([]float64, error)) Stage[Window, Vector] {
	if f == nil {
		return Fail[Window, Vector](errNil("the function of Extract"))
	}
	return vectors(func(w Window) (Signal, Span) { return w.Signal, w.Span() }, f)
}

// MapVectors returns the stage that transforms each vector, as a scaler does.
// It treats dst as [Extract] does.
func MapVectors(f func(dst, src []float64) ([]float64, error)) Stage[Vector, Vector] {
	if f == nil {
		return Fail[Vector, Vector](errNil("the function of MapVectors"))
	}
	return vectors(func(v Vector) ([]float64, Span) { return v.Values, v.Span }, f)
}

func vectors[In, Src any](open func(In) (Src, Span), f func([]float64, Src) ([]float64, error)) Stage[In, Vector] {
	var buf []float64
	return Map(func(in In) (Vector, error) {
		src, span := open(in)
		out, err := f(buf[:0], src)
		if err != nil {
			return Vector{}, err
		}
		buf = out
		return Vector{out, span}, nil
	})
}

// Fail returns the stage that rejects every input with err. It is what a Stage
// method returns for settings that cannot work.
func Fail[In, Out any](err error) Stage[In, Out] {
	if err == nil {
		err = errNil("the error of Fail")
	}
	return stateless[In, Out](func(In, func(Out) error) error { return err })
}
