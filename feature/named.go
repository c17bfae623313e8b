package feature

// HTD returns Hudgins' time-domain set: MAV, ZC, SSC and WL. The noise
// threshold, of ZC and SSC, is in the signal's units and may be 0.
func HTD(threshold float64) Set { return Set{MAV, ZC{threshold}, SSC{threshold}, WL} }

// HudginsRMS returns RMS and all five of Hudgins' features: MAV, MAVSLP, ZC, SSC
// and WL. It is the set of Sri-iesaranusorn and others (2021), and takes no
// longer than [HTD].
func HudginsRMS(threshold float64) Set {
	return Set{RMS, MAV, MAVSLP, ZC{threshold}, SSC{threshold}, WL}
}
