package layer

// Compile returns the plan of an nn.Architecture. Package nn sets it, so that
// package train can have a plan without one appearing in the API of either.
var Compile func(architecture interface{ Validate() error }) (*Plan, error)

// Shape is the extent of one example. All three are at least 1.
type Shape struct{ Height, Width, Channels int }

// Positions returns the height times the width.
func (s Shape) Positions() int { return s.Height * s.Width }

// Len returns the number of values.
func (s Shape) Len() int { return s.Positions() * s.Channels }

// A Plan is a network as a list of nodes, each after its inputs. The first
// stands for the input of the network and has no Op; the last gives the logits.
type Plan struct {
	Nodes []Node
	// Len is the length of the vector that holds all the arrays.
	Len int
}

// A Node is one operation of a plan.
type Node struct {
	Name   string
	Op     Op
	Inputs []int // earlier nodes
	Shape  Shape // of the output
	Arrays []Array
	State  int // values that it carries from one step of a sequence to the next
}

// Input returns the shape that the network takes.
func (p *Plan) Input() Shape { return p.Nodes[0].Shape }

// Classes returns the number of logits.
func (p *Plan) Classes() int { return p.Nodes[len(p.Nodes)-1].Shape.Len() }

// Arrays returns the arrays of all nodes, in order.
func (p *Plan) Arrays() (arrays []Array) {
	for _, node := range p.Nodes {
		arrays = append(arrays, node.Arrays...)
	}
	return arrays
}

// State returns the number of values that the network carries from one step of
// a sequence to the next.
func (p *Plan) State() (n int) {
	for _, node := range p.Nodes {
		n += node.State
	}
	return n
}

// Load gives the operations their weights, which they go on using. With
// backward, they also prepare for Backward.
func (p *Plan) Load(weights []float32, backward bool) {
	for i := range p.Nodes {
		if node := &p.Nodes[i]; len(node.Arrays) > 0 {
			node.Op.(loader).load(node.Views(weights), backward)
		}
	}
}

// Views is the arrays of one node, or their gradients. Those it lacks are nil.
type Views [4][]float32

// Views returns the node's arrays within a vector.
func (n *Node) Views(vector []float32) (views Views) {
	for i, a := range n.Arrays {
		views[i] = a.In(vector)
	}
	return views
}

// loader is an Op that has arrays.
type loader interface {
	load(arrays Views, backward bool)
}
