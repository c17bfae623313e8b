package dtw

import (
	"cmp"
	"fmt"
	"math"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/deferred"
	"github.com/semg-go/semg/internal/saved"
	"github.com/semg-go/semg/store"
)

type savedOptions struct {
	Cost        string    `store:"cost"`
	Weights     []float64 `store:"weights,optional"`
	Independent bool      `store:"independent,optional"`
	Derivative  bool      `store:"derivative,optional"`
	WarpWeights []float64 `store:"warp_weights,optional"`
	Constraint  string    `store:"constraint"`
	Radius      int       `store:"radius,optional"`
	Slope       float64   `store:"slope,optional"`
	From        []int     `store:"from,optional"`
	To          []int     `store:"to,optional"`
	Percent     float64   `store:"percent,optional"`
	Step        string    `store:"step,optional"`
	Relax       [4]int    `store:"relax,optional"`
	Penalty     float64   `store:"penalty,optional"`
	Normalize   bool      `store:"normalize,optional"`
	Bound       float64   `store:"bound,optional"`
	Prune       bool      `store:"prune,optional"`
	Float32     bool      `store:"float32,optional"`
	Kernel      string    `store:"kernel"`
	MemoryLimit int64     `store:"memory_limit,optional"`
}

type savedConstraint struct {
	Shape   string  `store:"shape"`
	Radius  int     `store:"radius,optional"`
	Slope   float64 `store:"slope,optional"`
	Percent float64 `store:"percent,optional"`
	From    []int   `store:"from,optional"`
	To      []int   `store:"to,optional"`
}

type savedIndex struct {
	Series  []emg.Signal `store:"series"`
	Options Options      `store:"options"`
}

type savedSpring struct {
	Template  emg.Signal `store:"template"`
	Threshold float64    `store:"threshold"`
	DTW       Options    `store:"options"`
}

var (
	shapeNames  = []string{unconstrained: "none", band: "band", parallelogram: "itakura", region: "region", percentBand: "percent", slantedBand: "slanted"}
	kernelNames = []string{Fastest: "fastest", Portable: "portable", NEON: "neon", AVX2: "avx2", AVX512: "avx512"}
)

type kinds struct{}

func init() { deferred.Add(kinds{}) }

func (kinds) RegisterKinds() {
	store.Register("dtw.options", saveOptions, savedOptions.load)
	store.Register("dtw.constraint", saveConstraint, savedConstraint.load)
	store.Register("dtw.index",
		func(x *Index) (savedIndex, error) { return savedIndex{x.series, x.opt}, nil },
		func(s savedIndex) (*Index, error) { return NewIndex(s.Series, s.Options) })
	store.Register("dtw.spring",
		func(s Spring) (savedSpring, error) { return savedSpring(s), s.Validate() },
		func(s savedSpring) (Spring, error) { return Spring(s), Spring(s).Validate() })
}

func saveConstraint(c Constraint) (savedConstraint, error) {
	return savedConstraint{shapeNames[c.shape], c.radius, c.slope, c.percent, c.from, c.to}, c.validate()
}

func (s savedConstraint) load() (Constraint, error) {
	shape, err := saved.Enum[shape]("constraint", shapeNames, s.Shape)
	c := Constraint{shape, s.Radius, s.Slope, s.Percent, s.From, s.To}
	return c, cmp.Or(err, c.validate())
}

func saveOptions(o Options) (savedOptions, error) {
	if o.CostFunc != nil {
		return savedOptions{}, fmt.Errorf("%w: a CostFunc cannot be saved; register a type of your own that sets it on loading", emg.ErrConfig)
	}
	if err := o.Validate(); err != nil {
		return savedOptions{}, err
	}
	if math.IsInf(o.Bound, 1) {
		o.Bound = 0
	}
	c, r, step := o.Constraint, o.Relax, ""
	if o.Step != Symmetric1 {
		step = o.Step.String()
	}
	return savedOptions{
		o.Cost.String(), o.Weights, o.Independent, o.Derivative, o.WarpWeights,
		shapeNames[c.shape], c.radius, c.slope, c.from, c.to, c.percent, step, [4]int{r.StartA, r.EndA, r.StartB, r.EndB},
		o.Penalty, o.Normalize, o.Bound, o.Prune, o.Float32, kernelNames[o.Kernel], o.MemoryLimit,
	}, nil
}

func (s savedOptions) load() (Options, error) {
	cost, errCost := saved.Enum[Cost]("cost", costNames[:], s.Cost)
	constraint, errShape := savedConstraint{s.Constraint, s.Radius, s.Slope, s.Percent, s.From, s.To}.load()
	step, errStep := saved.Enum[StepPattern]("step pattern", stepNames[:], cmp.Or(s.Step, stepNames[Symmetric1]))
	// A model must open on a machine that lacks the kernel that it was saved with.
	kernel, err := saved.Enum[Kernel]("kernel", kernelNames, s.Kernel)
	if err != nil || kernel.validate() != nil {
		kernel = Fastest
	}
	// With no names here, a new option fails to compile until it is saved.
	o := Options{
		cost, nil, s.Weights, s.Independent, s.Derivative, s.WarpWeights,
		constraint, step, Relax{s.Relax[0], s.Relax[1], s.Relax[2], s.Relax[3]},
		s.Penalty, s.Normalize, s.Bound, s.Prune, s.Float32, kernel, s.MemoryLimit,
	}
	return o, cmp.Or(errCost, errShape, errStep, o.Validate())
}
