package descent

import "math/rand/v2"

// Every random choice has a generator of its own, seeded by its purpose and its
// position in the run. So none depends on which worker makes it, and a checkpoint
// need not hold any.
type purpose uint64

const (
	forWeights purpose = iota
	forOrder
	forTraining
	forValidation
	forStatistics
	forDropout
)

// seed returns a seed for the nth choice of a purpose.
func (p purpose) seed(run uint64, n int64) uint64 { return mix(mix(mix(run)+uint64(p)) + uint64(n)) }

func (p purpose) rand(run uint64, n int64) *rand.Rand {
	return rand.New(rand.NewPCG(p.seed(run, n), run))
}

// mix spreads the bits of x, so that neighbouring numbers give unrelated seeds.
func mix(x uint64) uint64 { return rand.NewPCG(x, ^x).Uint64() }
