package trigno

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
)

// A setup is what the data port will send: rows of 16 floats, some of which are wanted.
type setup struct {
	rate      float64
	bigEndian bool
	columns   []int
	names     []string
}

func (s setup) info() device.Info {
	return device.Info{Format: emg.Format{Channels: len(s.columns), Rate: s.rate}, Names: s.names, Units: slices.Repeat([]string{"V"}, len(s.columns))}
}

// An asker returns the utility's answer. Old versions refuse most questions, and the
// functions here then assume what those versions do.
type asker func(question string) string

func (ask asker) word(format string, args ...any) string {
	answer := ask(fmt.Sprintf(format, args...))
	return answer[strings.LastIndexByte(answer, ' ')+1:]
}

func (ask asker) number(otherwise float64, format string, args ...any) float64 {
	// Windows may write a decimal comma.
	if x, err := strconv.ParseFloat(strings.Replace(ask.word(format, args...), ",", ".", 1), 64); err == nil {
		return x
	}
	return otherwise
}

func askSetup(ask asker, chosen []int, legacy bool) (setup, error) {
	s := setup{rate: ask.rate(legacy), bigEndian: ask.word("ENDIANNESS?") == "BIG"}
	if !(s.rate >= 1 && s.rate <= 1e5) {
		return s, fmt.Errorf("%w: the utility gives a rate of %v Hz; check that a sensor is on and in a mode with EMG", emg.ErrRate, s.rate)
	}
	sensors, base := ask.sensors()
	if chosen == nil {
		for i, sensor := range sensors {
			if sensor.active && sensor.channels != 0 {
				chosen = append(chosen, i+1)
			}
		}
	}
	for _, n := range chosen {
		sensor := sensors[n-1]
		if !sensor.active || sensor.channels == 0 {
			return s, fmt.Errorf("%w: sensor %d sends no EMG; check that it is paired, on, and in a mode with EMG", emg.ErrChannels, n)
		}
		if err := s.add(n, sensor.start-base, sensor.channels); err != nil {
			return s, err
		}
	}
	if len(s.columns) == 0 {
		return s, fmt.Errorf("%w: no sensor sends EMG; check that they are paired, out of the charger and on", emg.ErrChannels)
	}
	return s, nil
}

func (s *setup) add(sensor int, first, channels float64) error {
	if !(first >= 0 && channels >= 1 && first+channels <= slots) {
		return fmt.Errorf("%w: sensor %d has %v channels from place %v, but the port has %d", device.ErrFormat, sensor, channels, first, slots)
	}
	for c := range int(channels) {
		name := fmt.Sprint("sensor ", sensor)
		if channels > 1 {
			name += fmt.Sprint(".", c+1)
		}
		if slices.Contains(s.columns, int(first)+c) {
			return fmt.Errorf("%w: %s has the place of another; pair it again", device.ErrFormat, name)
		}
		s.columns, s.names = append(s.columns, int(first)+c), append(s.names, name)
	}
	return nil
}

// rate returns that of the data port. With backwards compatibility on it is fixed,
// whatever the sensors' own rates are.
func (ask asker) rate(legacy bool) float64 {
	const frame = 0.0135 // seconds
	compatible := ask.word("BACKWARDS COMPATIBILITY?")
	if legacy && !slices.Contains([]string{"YES", "ON", "NO", "OFF"}, compatible) {
		// Versions from before that setting tell the rate instead: 2000 or 1925.926 Hz.
		if rate := ask.number(0, "RATE?"); rate != 0 {
			return rate
		}
	}
	switch {
	case compatible == "NO" || compatible == "OFF":
	case ask.word("UPSAMPLING?") == "OFF":
		if legacy {
			return 26 / frame
		}
		return 15 / frame
	case compatible == "YES" || compatible == "ON":
		return 2000
	}
	if samples, interval := ask.number(27, "MAX SAMPLES EMG?"), ask.number(frame, "FRAME INTERVAL?"); samples != 27 || interval != frame {
		return samples / interval
	}
	return 2000 // which the division misses by a bit
}

type sensor struct {
	active          bool
	start, channels float64
}

// sensors returns what is in each slot, and the start that means the first column. That is
// 1, but the maker's guide also shows 0.
func (ask asker) sensors() (sensors [slots]sensor, base float64) {
	base = 1
	for i := range sensors {
		if n := i + 1; ask.word("SENSOR %d PAIRED?", n) != "NO" && ask.word("SENSOR %d ACTIVE?", n) != "NO" {
			sensors[i] = sensor{true, ask.number(float64(n), "SENSOR %d STARTINDEX?", n), ask.number(1, "SENSOR %d EMGCHANNELCOUNT?", n)}
			if sensors[i].start == 0 && sensors[i].channels > 0 {
				base = 0
			}
		}
	}
	return sensors, base
}
