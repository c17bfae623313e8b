package live

import (
	"fmt"
	"math"

	"github.com/semg-go/semg/classify/ring"
	"github.com/semg-go/semg/filter"
)

// A tracker is the stream of a recogniser that follows the band.
type tracker interface {
	Status() ring.Status
	Faults(dst []filter.Fault) []filter.Fault
}

// findings rounds its figures, so that the sentences change only when the band does.
func findings(stream tracker) []string {
	status := stream.Status()
	found := append([]string{placement(status.Placement)}, faults(stream.Faults(nil))...)
	if status.Gain > 1.3 || status.Gain < 0.75 {
		found = append(found, fmt.Sprintf("The signal is %.1f times as strong as in training, which is allowed for.", status.Gain))
	}
	if status.Unsure {
		found = append(found, "It is unsure. Make each gesture once; if that does not settle it, record and train again.")
	}
	return found
}

func placement(p filter.Placement) string {
	turn := float64(int(math.Round(2*p.Turn))) / 2 // and never minus zero
	switch {
	case p.Flip:
		return fmt.Sprintf("The band is upside down, at a turn of %g electrodes, which is allowed for.", turn)
	case turn != 0:
		return fmt.Sprintf("The band has turned by %g electrodes since training, which is allowed for.", turn)
	}
	return "The band sits as it did in training."
}

func faults(found []filter.Fault) (findings []string) {
	for _, f := range found {
		where := "Every channel"
		if f.Channel != filter.AllChannels {
			where = fmt.Sprint("Channel ", f.Channel+1)
		}
		if f.Kind == filter.Hum {
			findings = append(findings, where+" has mains hum, which is being removed.")
		} else {
			findings = append(findings, fmt.Sprintf("%s is %v, and is left out. Check its contact with the skin.", where, f.Kind))
		}
	}
	if len(found) == 0 {
		return []string{"No channel has a fault."}
	}
	return findings
}
