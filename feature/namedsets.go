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

// TDAR returns [HTD] and four autoregressive coefficients.
func TDAR(threshold float64) Set { return append(HTD(threshold), AR{Order: 4}) }

// TDPSD returns Khushaba's six time-domain power spectrum descriptors: M0, M2,
// M4, SPARSI, IRF and WLF.
func TDPSD() Set { return Set{M0, M2, M4, SPARSI, IRF, WLF} }

// LS4 returns the smaller set for low sampling rates: LS, MFL, MSR and WAMP. The
// threshold is that of WAMP, which says little unless it is above the noise.
func LS4(threshold float64) Set { return Set{LS, MFL, MSR, WAMP{threshold}} }

// LS9 returns [LS4] and ZC, RMS, IAV, DASDV and VAR. The threshold is that of
// both WAMP and ZC.
func LS9(threshold float64) Set { return append(LS4(threshold), ZC{threshold}, RMS, IAV, DASDV, VAR) }
