package main

import "fmt"

// The bits of the mode argument, as in package wavefront.
const (
	modeAbs = iota
	modeRoot
	modeExact
	modeMask
	modeFactor
	modePenalty
	modeRecord
)

func mask(bits []int) int {
	m := 0
	for _, b := range bits {
		m |= 1 << b
	}
	return m
}

// The indices of the consts argument, as in package wavefront.
const (
	constPenalty = iota
	constStep
	constOne
	constInf
)

// arg is an argument of the kernel. Each lives in a general register.
type arg int

const (
	rows arg = iota
	cols
	edge
	state
	consts
	limits
	factors
	cells
	stride
	channels
	steps
	mode
	depth
	// Not arguments: the cursors of the loop over channels.
	rowCursor
	colCursor
	counter = depth // depth is dead once its loop has been chosen
)

var argNames = []string{
	"rows", "cols", "edge", "state", "consts", "limits", "factors", "cells",
	"stride", "channels", "steps", "mode", "depth",
}

func signature(size int) string {
	return fmt.Sprintf("(rows, cols, edge, state, consts, limits, factors, cells *float%d, stride, channels, steps, mode, depth int)", 8*size)
}

// vec is the number of a vector register.
type vec int

// address locates a vector: so many vectors after a pointer.
type address struct {
	base    arg
	vectors int
}

// machine is what the sweep needs of an instruction set. The destination comes
// first. Vector registers from 0 to 2*maxDepth+3 are the sweep's.
type machine interface {
	vectorBytes() int
	elementBytes() int
	maxDepth() int

	label(name string)
	jump(label string)
	jumpIfDepth(n int, label string)
	jumpIfAny(label string, bits ...int)
	jumpIfNone(label string, bits ...int)
	loop(count arg, label string) // decrement, and jump unless zero
	skipIfLast(count arg, label string)
	copyArg(dst, src arg)
	addArg(dst, src arg)
	advance(p arg, bytes int)
	ret()

	load(dst vec, p address)
	store(p address, src vec)
	splat(dst vec, constant int)
	storeConst(constant int, src vec)
	move(dst, src vec)
	add(dst, a, b vec)
	mul(dst, a, b vec)
	min(dst, a, b vec)
	addSquare(dst, a vec) // fused
	sqrt(dst vec)
	// roots is sqrt of each, by the fastest means, to within an ulp.
	roots(dst []vec, tmp [3]vec)
	diff(dst, a vec, p address)
	// balancedDiff is diff for a loop that leaves the multipliers some slack.
	balancedDiff(dst, a vec, p address, one vec)
	// prepareAbs readies the register that absDiff takes as helper.
	prepareAbs(helper vec)
	absDiff(dst, a vec, p address, helper vec)
	mulBy(dst vec, p address)
	// forbid makes infinite the lanes of dst in which step is outside [from, to).
	forbid(dst, step vec, from, to address, tmp [2]vec)
	// shift moves each lane of src down by one and puts the value at edge on top.
	shift(dst, src, tmp vec)
	// storeBottom stores lane 0 of src lanes-1 elements before edge.
	storeBottom(src vec)
}
