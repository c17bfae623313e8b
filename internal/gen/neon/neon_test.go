package neon

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestEncodingsMatchLLVM(t *testing.T) {
	var f File
	for _, s := range []Shape{S4, D2} {
		for _, op := range []func(Shape, V, V, V){
			f.FADD, f.FSUB, f.FMUL, f.FDIV, f.FMLA, f.FMLS, f.FABD, f.FMIN, f.FMAX,
			f.FCMEQ, f.FCMGE, f.FCMGT, f.FADDP, f.FMINP, f.FMAXP,
		} {
			op(s, 21, 10, 31)
		}
		for _, op := range []func(Shape, V, V){f.FABS, f.FNEG, f.FSQRT} {
			op(s, 21, 10)
		}
		for _, op := range []func(Shape, V, V, V, int){f.FMULLane, f.FMLALane, f.FMLSLane} {
			for lane := range s.Lanes() {
				op(s, 21, 10, 31, lane)
			}
		}
	}
	if got, want := f.asm.String(), read(t, "testdata/encodings.txt"); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestFunction(t *testing.T) {
	f := NewFile("p", "a test")
	f.Func("g", "func(ok bool, x float32, n int) (y float64, k int32)")
	f.Arg(0, "ok")
	f.FloatArg(1, "x")
	f.Arg(2, "n")
	f.Ext(S4, 0, 1, 2, 3)
	f.Select(0, 1, 2)
	f.FloatResult(0, 3)
	f.Result(1, 4)
	base := filepath.Join(t.TempDir(), "g")
	if err := f.Write(base); err != nil {
		t.Fatal(err)
	}
	const want = `TEXT ·g(SB), NOSPLIT, $0-28
	MOVBU ok+0(FP), R0
	FMOVS x+4(FP), F1
	MOVD n+8(FP), R2
	VEXT $12, V2.B16, V1.B16, V0.B16
	VBSL V2.B16, V1.B16, V0.B16
	FMOVD F3, y+16(FP)
	MOVW R4, k+24(FP)
`
	if got := read(t, base+"_arm64.s"); !strings.HasSuffix(got, want) {
		t.Errorf("got\n%s\nwant it to end\n%s", got, want)
	}
	if got := read(t, base+"_arm64.go"); !strings.Contains(got, "//go:noescape\nfunc g(ok bool, x float32, n int)") {
		t.Errorf("the declaration is missing from\n%s", got)
	}
}

func TestBadOperandsPanic(t *testing.T) {
	for name, emit := range map[string]func(*File){
		"register": func(f *File) { f.FADD(D2, 0, 32, 0) },
		"lane":     func(f *File) { f.FMLALane(D2, 0, 1, 2, 2) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("the instruction was encoded")
				}
			}()
			emit(new(File))
		})
	}
}
