package feature

import (
	"fmt"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/feature/internal/winstat"
)

// Statistic is a feature with no parameters and one value for each channel. The
// abbreviations are LibEMG's.
type Statistic int

// The statistics. A channel x has N samples, d is its differences and dd theirs.
// The file docs/features.md has the formulas in full.
const (
	MAV    Statistic = iota + 1 // mean absolute value
	IAV                         // integrated absolute value: the sum of |x|
	RMS                         // root mean square
	MAVSLP                      // MAV slope: MAV of the second half less that of the first
	MPK                         // peak: the greatest x
	LD                          // log detector: exp of the mean of ln(|x| + 1)
	MSR                         // modulus of the mean complex square root
	TM                          // third temporal moment: the mean of |x|³

	MEAN // mean
	VAR  // sample variance, divided by N-1
	SKEW // biased skewness
	KURT // biased kurtosis, 3 for a normal distribution
	LS   // L-scale: the second L-moment

	WL    // waveform length: the sum of |d|
	MAVFD // mean of |d|
	MFL   // maximum fractal length: log10 of WL
	DASDV // difference absolute standard deviation: the root mean square of d
	MZP   // √(Σd² / N)
	PAP   // peak average power: ‖x‖ ‖d‖ / ‖dd‖

	ACT  // Hjorth activity: the population variance
	MOB  // Hjorth mobility: the deviation of d over that of x
	COMP // Hjorth complexity: the mobility of d over that of x

	MNF // mean frequency, in Hz
	MDF // median frequency, in Hz
	MNP // mean power of the Fourier bins below half the rate

	M0     // TDPSD: the moment of order 0
	M2     // TDPSD: that moment less the one of order 2
	M4     // TDPSD: that moment less the one of order 4
	SPARSI // TDPSD: sparseness
	IRF    // TDPSD: irregularity factor
	WLF    // TDPSD: waveform length ratio
)

var statistics = [...]struct {
	name    string
	samples int // the fewest that define it
	value   func(*series) float64
}{
	MAV:    {"MAV", 1, fromFused(winstat.MAV)},
	IAV:    {"IAV", 1, (*series).integratedSize},
	RMS:    {"RMS", 1, fromFused(winstat.RMS)},
	MAVSLP: {"MAVSLP", 2, fromFused(winstat.Slope)},
	MPK:    {"MPK", 1, (*series).peak},
	LD:     {"LD", 1, (*series).logDetector},
	MSR:    {"MSR", 1, (*series).meanSquareRoot},
	TM:     {"TM", 1, (*series).thirdMoment},
	MEAN:   {"MEAN", 1, (*series).mean},
	VAR:    {"VAR", 2, (*series).sampleVariance},
	SKEW:   {"SKEW", 2, (*series).skewness},
	KURT:   {"KURT", 2, (*series).kurtosis},
	LS:     {"LS", 2, (*series).lScale},
	WL:     {"WL", 1, fromFused(winstat.Length)},
	MAVFD:  {"MAVFD", 2, (*series).meanStep},
	MFL:    {"MFL", 2, (*series).fractalLength},
	DASDV:  {"DASDV", 2, (*series).stepRMS},
	MZP:    {"MZP", 2, (*series).stepPower},
	PAP:    {"PAP", 3, (*series).peakAveragePower},
	ACT:    {"ACT", 2, (*series).activity},
	MOB:    {"MOB", 2, (*series).mobility},
	COMP:   {"COMP", 3, (*series).complexity},
	MNF:    {"MNF", 2, (*series).meanFrequency},
	MDF:    {"MDF", 2, (*series).medianFrequency},
	MNP:    {"MNP", 2, (*series).meanPower},
	M0:     {"M0", 3, fromDescriptors(M0)},
	M2:     {"M2", 3, fromDescriptors(M2)},
	M4:     {"M4", 3, fromDescriptors(M4)},
	SPARSI: {"SPARSI", 3, fromDescriptors(SPARSI)},
	IRF:    {"IRF", 3, fromDescriptors(IRF)},
	WLF:    {"WLF", 3, fromDescriptors(WLF)},
}

func fromFused(r winstat.Row) func(*series) float64 {
	return func(s *series) float64 { return s.fused(r) }
}

func (s Statistic) valid() bool { return s > 0 && int(s) < len(statistics) }

// String returns the abbreviation.
func (s Statistic) String() string {
	if !s.valid() {
		return fmt.Sprintf("Statistic(%d)", int(s))
	}
	return statistics[s].name
}

func (s Statistic) shape(channels int) (shape, error) {
	if !s.valid() {
		return shape{}, fmt.Errorf("%w: there is no %v; use a constant such as feature.MAV", emg.ErrConfig, s)
	}
	return shape{columns: channels, samples: statistics[s].samples}, nil
}

func (s Statistic) names(channels int) []string { return channelNames(channels, s.String()) }

func (s Statistic) extract(dst []float64, a *Analysis) error { return a.each(dst, statistics[s].value) }
