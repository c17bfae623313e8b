//go:build !noasm

package winstat

import "github.com/semg-go/semg/internal/cpu"

func init() {
	strips[cpu.NEON] = []strip{
		{4, hudginsX4, centerX4, gramX4},
		{2, hudginsX2, centerX2, gramX2},
		{1, hudginsX1, centerX1, gramX1},
	}
}
