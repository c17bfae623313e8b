package live

import (
	"strings"
	"testing"

	"github.com/semg-go/semg/classify/ring"
	"github.com/semg-go/semg/filter"
)

type found struct {
	status ring.Status
	faults []filter.Fault
}

func (f found) Status() ring.Status                  { return f.status }
func (f found) Faults([]filter.Fault) []filter.Fault { return f.faults }

func TestFindings(t *testing.T) {
	for want, f := range map[string]found{
		"sits as it did|No channel":           {status: ring.Status{Gain: 1.1, Placement: filter.Placement{Turn: -0.1}}},
		"turned by -1.5|No channel|2.0 times": {status: ring.Status{Gain: 2, Placement: filter.Placement{Turn: -1.4}}},
		"upside down, at a turn of 0 |Channel 3 is flat|Channel 1 has mains hum|unsure": {
			ring.Status{Gain: 1, Unsure: true, Placement: filter.Placement{Flip: true, Turn: -0.1}},
			[]filter.Fault{{Kind: filter.Flat, Channel: 2}, {Kind: filter.Hum}},
		},
	} {
		got, phrases := findings(f), strings.Split(want, "|")
		for i, phrase := range phrases {
			if len(got) != len(phrases) || !strings.Contains(got[i], phrase) {
				t.Fatalf("got %q, want %q", got, phrases)
			}
		}
	}
}
