package input_test

import (
	"strings"
	"testing"
	"time"

	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/command/input"
)

func TestAWrongRateIsNoticedButAStallIsNot(t *testing.T) {
	for _, c := range []struct {
		every, stall time.Duration
		want         string
	}{{50 * time.Millisecond, 0, ""}, {50 * time.Millisecond, 3 * time.Second, ""}, {10 * time.Millisecond, 0, "About 1000 samples"}} {
		var meter input.RateMeter
		now, doubts := time.Unix(0, 0), ""
		for i := range 600 {
			if now = now.Add(c.every); i == 30 {
				now = now.Add(c.stall)
			}
			doubts += meter.Add(emg.Signal{Data: make([]float64, 10), Channels: 1, Rate: 200}, now)
		}
		if !strings.HasPrefix(doubts, c.want) || (doubts == "") != (c.want == "") {
			t.Errorf("%+v: got %q", c, doubts)
		}
	}
}
