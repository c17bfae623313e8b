package column

// A kinship is what the likeliest channels have in common.
type kinship struct {
	role    Role
	inVolts bool // whether any unknown signal is
	kinds   map[kind]bool
	rates   map[float64]bool
}

type kind struct {
	unit, device string
	rate         float64
}

func (c Column) kind() kind { return kind{unitKey(c.Unit), c.Device, c.Rate} }

// likelyChannels returns the columns of EMG together with any others in a unit of
// theirs, or failing that the unknown signals, or else other biosignals.
func likelyChannels(columns []Column) (chosen []int) {
	k := kinship{role: Biosignal, kinds: map[kind]bool{}, rates: map[float64]bool{}}
	for _, c := range columns {
		if c.Role == EMG {
			k.role, k.kinds[c.kind()], k.rates[c.Rate] = EMG, true, true
		} else if c.Role == Signal && k.role != EMG {
			k.role, k.inVolts = Signal, k.inVolts || IsVoltage(c.Unit) && !c.Weak
		}
	}
	for i := range columns {
		switch c := &columns[i]; {
		case c.Role == Signal && k.objection(*c) != "":
			c.Reason, c.Weak = k.objection(*c), true
		case c.Role == Signal, c.Role == k.role:
			chosen = append(chosen, i)
		case c.Reason == "":
			c.Reason = "its role is " + string(c.Role)
		}
	}
	return chosen
}

// objection returns why an unknown signal is no channel, or "".
func (k kinship) objection(c Column) string {
	volts, alike := IsVoltage(c.Unit), k.kinds[c.kind()]
	switch {
	case k.role == EMG && (volts && alike || k.rates[c.Rate] && (volts || alike) && IsMuscle(c.Name)):
	case k.role == EMG:
		return "not named as EMG, as others are"
	case k.inVolts && !volts && !IsMuscle(c.Name) && !numberedChannel.MatchString(c.Name):
		return "not in volts, as others are"
	}
	return ""
}
