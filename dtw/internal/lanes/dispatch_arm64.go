//go:build !noasm

package lanes

import "github.com/semg-go/semg/internal/cpu"

func call(k kernel, _ cpu.Level, args *byte) {
	switch k {
	case batch64:
		batch64NEON(args)
	case batch32:
		batch32NEON(args)
	case diagonal64:
		diagonal64NEON(args)
	case diagonal32:
		diagonal32NEON(args)
	case sketch64:
		sketch64NEON(args)
	case slide64:
		slide64NEON(args)
	case energy64:
		energy64NEON(args)
	case gaps64:
		gaps64NEON(args)
	case widen64:
		widen64NEON(args)
	case narrow64:
		narrow64NEON(args)
	}
}
