package table

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/semg-go/semg/internal/testkit"
)

func checkNumber(t *testing.T, text string) {
	t.Helper()
	want, _ := strconv.ParseFloat(text, 64)
	for _, mark := range []string{".", ","} {
		got, end := scanNumber([]byte(strings.Replace(text, ".", mark, 1)+";"), 0, mark[0])
		if end != len(text) || math.Float64bits(got) != math.Float64bits(want) {
			t.Fatalf("%s: got %v up to %d, want %v", text, got, end, want)
		}
	}
}

func TestNumbersAreThoseOfStrconv(t *testing.T) {
	for _, text := range strings.Fields(`0 -0 -0.0 5. .5 1e5 1E+005 1e-27 1e-28 1e999 4.9e-324 9007199254740993 18446744073709551615
		18446744073709551616 9999999999999999999 0.000000000000000000000000001 0.00000000000000000000 123456789012345678901234567890`) {
		checkNumber(t, text)
	}
	rng := testkit.Rand(1)
	for range 4000 {
		v := rng.NormFloat64() * math.Pow(10, float64(rng.IntN(30)-20))
		checkNumber(t, strconv.FormatFloat(v, "efg"[rng.IntN(3)], rng.IntN(23)-1, 64))
		// A tie between two floats, and its neighbours in the last digit.
		places := rng.IntN(4)
		tie := new(big.Int).SetUint64(1<<53 | rng.Uint64()>>11 | 1)
		tie.Mul(tie, new(big.Int).SetUint64(powersOf5[places])).Add(tie, big.NewInt(rng.Int64N(3)-1))
		checkNumber(t, fmt.Sprintf("%ve-%d", tie, places))
	}
}

func TestShortInteger(t *testing.T) {
	rng := testkit.Rand(1)
	for range 10_000 {
		var word [8]byte
		for i := range word {
			word[i] = "0123456789012345678901234567899-,/:\n\xb5\xff"[rng.IntN(38)]
		}
		text := wholeNumber.Find(word[:])
		want, _ := strconv.ParseFloat(string(text), 64)
		got, size := shortInteger(binary.LittleEndian.Uint64(word[:]))
		if size != len(text) || size > 0 && math.Float64bits(got) != math.Float64bits(want) {
			t.Fatalf("%q: got %v of %d bytes, want %s", word, got, size, text)
		}
	}
}

var wholeNumber = regexp.MustCompile(`^-?\d+`)

func TestValue(t *testing.T) {
	for _, c := range []struct {
		cell    string
		decimal byte
		want    float64
		kind    Kind
	}{
		{"1,5", 0, 1.5, Number}, {"+1.5", 0, 1.5, Number}, {"−2", 0, -2, Number}, {"0,125", 0, 0.125, Number},
		{"1,234", 0, 0, Ambiguous}, {"1,234", '.', 1234, Number}, {"1,234", ',', 1.234, Number},
		{"1.234", 0, 1.234, Number}, {"1.234", ',', 1234, Number},
		{"1,234.5", 0, 1234.5, Number}, {"-1.234,5", 0, -1234.5, Number}, {"1,234,567", 0, 1234567, Number},
		{"1\u00a0234,5", 0, 1234.5, Number}, {"1'234.5", 0, 1234.5, Number}, {"1\u202f234", 0, 1234, Number},
		{"", 0, 0, Empty}, {"N/A", 0, 0, Absent}, {"#DIV/0!", 0, 0, Absent}, {"-1.#IND", 0, 0, Absent},
		{"(5)", 0, 0, Damaged}, {"5-", 0, 0, Damaged}, {"1.2.3", 0, 0, Damaged}, {"１２", 0, 0, Damaged}, {"emg: [12", 0, 0, Damaged},
		{"0x10", 0, 0, Text}, {"1_000", 0, 0, Text}, {"2024-01-31", 0, 0, Text}, {"12:00:53", 0, 0, Text}, {"E1", 0, 0, Text}, {"1e", 0, 0, Damaged},
	} {
		got, kind := Dialect{Decimal: c.decimal}.Value([]byte(c.cell))
		if kind != c.kind || kind == Number && got != c.want {
			t.Errorf("%q with mark %q: got %v of kind %d, want %v of kind %d", c.cell, c.decimal, got, kind, c.want, c.kind)
		}
	}
}

func TestStatedRates(t *testing.T) {
	for note, want := range map[string]string{
		"Sample Rate = 250.0 Hz":          "[250]",
		"Sampling Rate (Hz):= 1000.00":    "[1000]",
		"sampling_rate\t2048":             "[2048]",
		"Abtastrate: 1925,93 Hz":          "[1925.93]",
		"Sampling frequency: 1,000 Hz":    "[1000]",
		"Sampling rate [kHz]: 2.048":      "[2048]",
		"fs=2 kHz":                        "[2000]",
		"Frequency\t1500":                 "[1500]",
		"Interval=\t0.0005 s":             "[2000]",
		"0.5 msec/sample":                 "[2000]",
		"2048 samples/sec":                "[2048]",
		"Notch frequency: 50 Hz":          "[]",
		"Baud rate: 115200":               "[]",
		"sync interval: 2":                "[]",
		"Sample rate: 0":                  "[]",
		"fs: 100, sample rate: 200, fs=1": "[100 200 1]",
	} {
		if got := fmt.Sprint(Notes{note}.Rates()); got != want {
			t.Errorf("%q: got %s, want %s", note, got, want)
		}
	}
}
