package dataset

import (
	"regexp"
	"strings"
)

// Role is what a column holds, going by its name, its unit and, in a table,
// its first values. The zero value is a role that is not yet known.
type Role string

// The roles. Only the first three are read as channels unless
// [Options] Columns asks for another.
const (
	RoleEMG       Role = "EMG"
	RoleSignal    Role = "signal"    // numbers of which nothing more is known
	RoleBiosignal Role = "biosignal" // ECG, EEG and the like, read if there is nothing else
	RoleCounter   Role = "counter"
	RoleClock     Role = "clock"
	RoleLabel     Role = "label"
	RoleEvent     Role = "event"  // markers, triggers and annotations
	RoleMotion    Role = "motion" // acceleration, rotation, angle or force
	RoleOther     Role = "other"  // status, digital inputs, identifiers, text or nothing
)

// roleWords gives the role of a name that has one of the words. The first
// match counts, so "EMG 1 time" is a clock and "Mini sensor: EMG 1" is EMG.
var roleWords = []struct {
	role  Role
	words *regexp.Regexp
}{
	{RoleClock, anyWord(`times?|time ?stamps?|datetime|date|clock|elapsed|zeit|temps|tiempo|tempo|^(t|ts|s|ms|secs?|seconds|millis|milliseconds|micros|microseconds)$`)},
	{RoleLabel, anyWord(`emg (labels?|class)`)},
	{RoleEMG, anyWord(`[si]?emg|exg|electromyogra\w+|emgbit\w*`)},
	{RoleMotion, anyWord(`acc[xyz]?|accbit\w*|xyz|accel\w*|gyr\w*|mag[xyz]?|magnet\w*|quat\w*|orientation|imu|euler|roll|pitch|yaw|angles?|gonio\w*|force|torque|glove|velocity|position|[agmq][xyz]|qw|dynamomet\w*|load cell|fsr`)},
	{RoleLabel, anyWord(`labels?|class(es)?|gestures?|(re)?stimulus|target|movement|pose|category`)},
	{RoleEvent, anyWord(`markers?|events?|trig|triggers?|annotations?|activity|comments?|notes?`)},
	{RoleCounter, anyWord(`index|idx|n?seq|sequence|counter|frames?|subframe|packets?|package|unnamed|^(samples?|n|i|no|nr|id|row|count|sample (no|nr|number|num|id|count))$`)},
	{RoleOther, anyWord(`status|battery|rssi|digital|sync|switch|not used|unused|reserved|other|subject|participant|user|session|trial|(re)?repetition|rep|temp|temperature|crc|checksum|lux|btn|button|locked|device`)},
	{RoleBiosignal, anyWord(`e[ceko]g|(ecg|eeg|eda|resp)bit\w*|eda|gsr|ppg|bvp|resp|respiration|pzt|pleth|spo|sao`)},
}

func anyWord(words string) *regexp.Regexp { return regexp.MustCompile(`\b(` + words + `)\b`) }

var (
	camelCase  = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)
	notLetters = regexp.MustCompile(`\PL+`)
	// Such a name is that of a sensor, though its letter alone would not be.
	shortName  = regexp.MustCompile(`^\pL{1,2}[ _]?\d+$`)
	microSign  = strings.NewReplacer("µ", "u", "μ", "u")
	voltage    = regexp.MustCompile(`(?i)^([munµμ]|milli|micro)?(v|volts?)$`)
	motionUnit = regexp.MustCompile(`(?i)^(m?g|m/s.*|(°|deg|rad).*|dps|[uµμ]t|mgauss|n|n[. ]?m|mm|kgf?)$`)
)

// roleOf returns the role that a name and a unit suggest. The part after a
// colon goes first, as in "EMG sensor 2: ACC.X".
func roleOf(name, unit string) Role {
	switch {
	case motionUnit.MatchString(unit):
		return RoleMotion
	case strings.EqualFold(unit, "on"): // a switch
		return RoleOther
	case name == "", shortName.MatchString(name) && !strings.ContainsAny(name, "xyzXYZ"):
		return RoleSignal
	}
	parts := []string{name}
	if i := strings.LastIndexByte(name, ':'); i >= 0 {
		parts = []string{name[i+1:], name}
	}
	for _, part := range parts {
		plain, split := nameWords(part), nameWords(camelCase.ReplaceAllString(part, "$1 $2"))
		for _, r := range roleWords {
			if r.words.MatchString(plain) || split != plain && r.words.MatchString(split) {
				return r.role
			}
		}
	}
	return RoleSignal
}

// nameWords returns the words of a name in lower case, with a space between them.
func nameWords(name string) string {
	return strings.TrimSpace(notLetters.ReplaceAllString(microSign.Replace(strings.ToLower(name)), " "))
}
