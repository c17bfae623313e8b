//go:build noasm || !(amd64 || arm64)

package lanes

import "github.com/semg-go/semg/internal/cpu"

// call is never reached, since the only level is the portable one.
func call(kernel, cpu.Level, *byte) {}
