package layer

import "github.com/semg-go/semg/internal/f32"

// LSTM is a long short-term memory. Its arrays are the input weights, the bias
// and the recurrent weights, each with the rows of the input, forget, cell and
// output gates in turn. Its state is the output and then the cells.
//
// The inputs of all steps go through their weights as one product, and only the
// small recurrent part goes step by step.
type LSTM struct {
	units     int
	input     Dense
	recurrent []float32
}

// Gates is the number of an LSTM's gates.
const Gates = 4

// NewLSTM returns an LSTM of some units for steps of in values.
func NewLSTM(in, units int) *LSTM {
	return &LSTM{units: units, input: Dense{In: in, Out: Gates * units}}
}

// What an LSTM keeps of each step.
const (
	keptGates    = iota // after their activations; Backward turns them into their gradients
	keptOutputs         // of the step before
	keptCells           // of the step before
	keptSquashed        // tanh of the new cells
)

func (l *LSTM) load(arrays Views, backward bool) {
	l.input.load(arrays, backward)
	l.recurrent = arrays[2]
}

// Reads implements [Op].
func (*LSTM) Reads() Reads { return Reads{Input: true} }

func (l *LSTM) split(gates []float32) (input, forget, cell, output []float32) {
	n := l.units
	return gates[:n], gates[n : 2*n], gates[2*n : 3*n], gates[3*n:]
}

// sequence returns the rows of sequence i.
func (p *Pass) sequence(i int) span {
	if i == 0 {
		return span{0, p.Ends[0]}
	}
	return span{p.Ends[i-1], p.Ends[i]}
}

// Forward implements [Op].
func (l *LSTM) Forward(c *Call) {
	l.input.forward(c, c.keep(keptGates, Gates*len(c.Y)))
	for _, i := range [...]int{keptOutputs, keptCells, keptSquashed} {
		c.keep(i, len(c.Y))
	}
	each(c, l, len(c.Ends), c.Rows, len(l.recurrent), (*LSTM).forward)
}

func (l *LSTM) forward(c *Call, w *workspace, sequence int) {
	state := w.take(0, 2*l.units)
	clear(state)
	copy(state, c.State)
	h, cells := state[:l.units], state[l.units:]
	for t, end := c.sequence(sequence).from, c.Ends[sequence]; t < end; t++ {
		gates, squashed := c.row(c.kept[keptGates], t), c.row(c.kept[keptSquashed], t)
		copy(c.row(c.kept[keptOutputs], t), h)
		copy(c.row(c.kept[keptCells], t), cells)
		(&f32.Product{
			Rows: 1, Cols: len(gates), Runs: 1, Depth: l.units,
			A: byRows(h, l.units), B: byRows(l.recurrent, l.units), C: f32.Matrix{Data: gates}, Start: f32.Matrix{Data: gates},
		}).Inner()
		input, forget, cell, output := l.split(gates)
		f32.Sigmoid(input, input)
		f32.Sigmoid(forget, forget)
		f32.Tanh(cell, cell)
		f32.Sigmoid(output, output)
		f32.Mul(cells, cells, forget)
		f32.MulAdd(cells, input, cell, cells)
		f32.Tanh(squashed, cells)
		f32.Mul(h, output, squashed)
		copy(c.row(c.Y, t), h)
	}
	copy(c.NextState, state)
}

// Backward implements [Op].
func (l *LSTM) Backward(c *Call) {
	each(c, l, len(c.Ends), c.Rows, len(l.recurrent), (*LSTM).backward)
	l.input.backward(c, c.kept[keptGates])
	if c.Grads[2] != nil {
		c.weightGradient(c.Grads[2], c.kept[keptGates], c.kept[keptOutputs])
	}
}

func (l *LSTM) backward(c *Call, w *workspace, sequence int) {
	dh, dCells := w.take(0, l.units), w.take(1, l.units)
	clear(dh)
	clear(dCells)
	for t, first := c.Ends[sequence]-1, c.sequence(sequence).from; t >= first; t-- {
		gates, before, squashed := c.row(c.kept[keptGates], t), c.row(c.kept[keptCells], t), c.row(c.kept[keptSquashed], t)
		input, forget, cell, output := l.split(gates)
		f32.Add(dh, dh, c.row(c.DY, t))
		for u, s := range squashed {
			i, f, g, o := input[u], forget[u], cell[u], output[u]
			dc := dCells[u] + dh[u]*o*(1-s*s)
			input[u], forget[u] = dc*g*i*(1-i), dc*before[u]*f*(1-f)
			cell[u], output[u] = dc*i*(1-g*g), dh[u]*s*o*(1-o)
			dCells[u] = dc * f
		}
		(&f32.Product{
			Rows: 1, Cols: l.units, Runs: 1, Depth: len(gates),
			A: byRows(gates, len(gates)), B: byColumns(l.recurrent, l.units), C: f32.Matrix{Data: dh},
		}).Outer()
	}
}
