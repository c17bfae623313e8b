package emg

// Gate returns a stage that skips costly work while the muscle rests. Each
// input goes to detect, and what detect emits goes to costly. For an input on
// which detect emits nothing, the gate emits idle of that input instead.
func Gate[In, Mid, Out any](detect Stage[In, Mid], costly Stage[Mid, Out], idle func(In) Out) Stage[In, Out] {
	if detect == nil || costly == nil || idle == nil {
		return Fail[In, Out](errNil("an argument of Gate"))
	}
	return &gate[In, Mid, Out]{newChain(detect, costly), idle}
}

type gate[In, Mid, Out any] struct {
	*chain[In, Mid, Out]
	idle func(In) Out
}

func (g *gate[In, Mid, Out]) Process(in In, emit func(Out) error) error {
	g.reached = false
	if err := g.chain.Process(in, emit); err != nil || g.reached {
		return err
	}
	return emit(g.idle(in))
}
