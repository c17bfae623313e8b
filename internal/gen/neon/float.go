package neon

import "fmt"

// Shape is how an instruction divides a register into lanes.
type Shape uint32

// The shapes. Each value is the shape's bit in an instruction.
const (
	S4 Shape = 0       // four float32
	D2 Shape = 1 << 22 // two float64
)

// Lanes returns the number of values in a register.
func (s Shape) Lanes() int {
	if s == D2 {
		return 2
	}
	return 4
}

// String returns Go's name for s.
func (s Shape) String() string {
	if s == D2 {
		return "D2"
	}
	return "S4"
}

// suffix returns Arm's name for s.
func (s Shape) suffix() string {
	if s == D2 {
		return "2d"
	}
	return "4s"
}

// FADD sets d = n + m.
func (f *File) FADD(s Shape, d, n, m V) { f.binary("fadd", 0x4e20d400, s, d, n, m) }

// FSUB sets d = n - m.
func (f *File) FSUB(s Shape, d, n, m V) { f.binary("fsub", 0x4ea0d400, s, d, n, m) }

// FMUL sets d = n * m.
func (f *File) FMUL(s Shape, d, n, m V) { f.binary("fmul", 0x6e20dc00, s, d, n, m) }

// FDIV sets d = n / m.
func (f *File) FDIV(s Shape, d, n, m V) { f.binary("fdiv", 0x6e20fc00, s, d, n, m) }

// FMLA adds n * m to d, rounding once.
func (f *File) FMLA(s Shape, d, n, m V) { f.binary("fmla", 0x4e20cc00, s, d, n, m) }

// FMLS subtracts n * m from d, rounding once.
func (f *File) FMLS(s Shape, d, n, m V) { f.binary("fmls", 0x4ea0cc00, s, d, n, m) }

// FABD sets d = |n - m|.
func (f *File) FABD(s Shape, d, n, m V) { f.binary("fabd", 0x6ea0d400, s, d, n, m) }

// FMIN sets d to the lesser of n and m, or NaN if either is.
func (f *File) FMIN(s Shape, d, n, m V) { f.binary("fmin", 0x4ea0f400, s, d, n, m) }

// FMAX sets d to the greater of n and m, or NaN if either is.
func (f *File) FMAX(s Shape, d, n, m V) { f.binary("fmax", 0x4e20f400, s, d, n, m) }

// FCMEQ sets d to all ones where n == m, and to 0 elsewhere.
func (f *File) FCMEQ(s Shape, d, n, m V) { f.binary("fcmeq", 0x4e20e400, s, d, n, m) }

// FCMGE sets d to all ones where n >= m, and to 0 elsewhere.
func (f *File) FCMGE(s Shape, d, n, m V) { f.binary("fcmge", 0x6e20e400, s, d, n, m) }

// FCMGT sets d to all ones where n > m, and to 0 elsewhere.
func (f *File) FCMGT(s Shape, d, n, m V) { f.binary("fcmgt", 0x6ea0e400, s, d, n, m) }

// FADDP sets d to the sums of neighbouring lanes of n, then of m.
func (f *File) FADDP(s Shape, d, n, m V) { f.binary("faddp", 0x6e20d400, s, d, n, m) }

// FMINP is FADDP for the lesser of each pair.
func (f *File) FMINP(s Shape, d, n, m V) { f.binary("fminp", 0x6ea0f400, s, d, n, m) }

// FMAXP is FADDP for the greater of each pair.
func (f *File) FMAXP(s Shape, d, n, m V) { f.binary("fmaxp", 0x6e20f400, s, d, n, m) }

// FABS sets d = |n|.
func (f *File) FABS(s Shape, d, n V) { f.unary("fabs", 0x4ea0f800, s, d, n) }

// FNEG sets d = -n.
func (f *File) FNEG(s Shape, d, n V) { f.unary("fneg", 0x6ea0f800, s, d, n) }

// FSQRT sets d to the square root of n.
func (f *File) FSQRT(s Shape, d, n V) { f.unary("fsqrt", 0x6ea1f800, s, d, n) }

// FMULLane is FMUL with one lane of m for every lane of n.
func (f *File) FMULLane(s Shape, d, n, m V, lane int) { f.byLane("fmul", 0x4f809000, s, d, n, m, lane) }

// FMLALane is FMLA with one lane of m for every lane of n.
func (f *File) FMLALane(s Shape, d, n, m V, lane int) { f.byLane("fmla", 0x4f801000, s, d, n, m, lane) }

// FMLSLane is FMLS with one lane of m for every lane of n.
func (f *File) FMLSLane(s Shape, d, n, m V, lane int) { f.byLane("fmls", 0x4f805000, s, d, n, m, lane) }

func (f *File) unary(name string, opcode uint32, s Shape, d, n V) {
	f.word(opcode, s, d, n, 0, fmt.Sprintf("%s v%d.%s, v%d.%[3]s", name, d, s.suffix(), n))
}

func (f *File) binary(name string, opcode uint32, s Shape, d, n, m V) {
	f.word(opcode, s, d, n, m, fmt.Sprintf("%s v%d.%s, v%d.%[3]s, v%[5]d.%[3]s", name, d, s.suffix(), n, m))
}

func (f *File) byLane(name string, opcode uint32, s Shape, d, n, m V, lane int) {
	if lane < 0 || lane >= s.Lanes() {
		panic(fmt.Sprintf("neon: %s: no lane %d in %v", name, lane, s))
	}
	word := uint32(lane * 4 / s.Lanes()) // the lane's index in 32-bit words
	opcode |= word>>1<<11 | word&1<<21
	f.word(opcode, s, d, n, m,
		fmt.Sprintf("%s v%d.%s, v%d.%[3]s, v%[5]d.%s[%d]", name, d, s.suffix(), n, m, s.suffix()[1:], lane))
}

func (f *File) word(opcode uint32, s Shape, d, n, m V, mnemonic string) {
	if max(d, n, m) > 31 {
		panic("neon: no such register in " + mnemonic)
	}
	f.Ins("WORD $0x%08x // %s", opcode|uint32(s)|uint32(m)<<16|uint32(n)<<5|uint32(d), mnemonic)
}
