//go:build !noasm

package dsp

import "github.com/semg-go/semg/internal/cpu"

func init() {
	strips := []strip{
		{4, cascades{cascade1X4, cascade2X4, cascade3X4, cascade4X4}, meanAbsX4, rmsX4, foldX4, spreadX4, gatherX4, firX4},
		{2, cascades{cascade1X2, cascade2X2, cascade3X2, cascade4X2}, meanAbsX2, rmsX2, foldX2, spreadX2, gatherX2, firX2},
		{1, cascades{cascade1X1, cascade2X1, cascade3X1, cascade4X1}, meanAbsX1, rmsX1, foldX1, spreadX1, gatherX1, firX1},
	}
	families[cpu.NEON] = &family{strips: strips, dft: dftX8, dftColumns: 8, squares: squaresX32}
}
