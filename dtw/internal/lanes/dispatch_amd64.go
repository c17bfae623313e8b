//go:build !noasm

package lanes

import "github.com/semg-go/semg/internal/cpu"

func call(k kernel, level cpu.Level, args *byte) {
	if level == cpu.AVX512 && k < energy64 {
		callAVX512(k, args)
		return
	}
	switch k {
	case batch64:
		batch64AVX2(args)
	case batch32:
		batch32AVX2(args)
	case diagonal64:
		diagonal64AVX2(args)
	case diagonal32:
		diagonal32AVX2(args)
	case sketch64:
		sketch64AVX2(args)
	case slide64:
		slide64AVX2(args)
	case energy64:
		energy64AVX2(args)
	case gaps64:
		gaps64AVX2(args)
	case widen64:
		widen64AVX2(args)
	case narrow64:
		narrow64AVX2(args)
	case transpose64:
		transpose64AVX2(args)
	}
}

func callAVX512(k kernel, args *byte) {
	switch k {
	case batch64:
		batch64AVX512(args)
	case batch32:
		batch32AVX512(args)
	case diagonal64:
		diagonal64AVX512(args)
	case diagonal32:
		diagonal32AVX512(args)
	case sketch64:
		sketch64AVX512(args)
	case slide64:
		slide64AVX512(args)
	}
}
