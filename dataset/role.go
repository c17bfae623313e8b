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
	{RoleEMG, anyWord(`[si]?emg|electromyogra\w+|emgbit`)},
	{RoleMotion, anyWord(`acc[xyz]?|accel\w*|gyr\w*|mag[xyz]?|magnet\w*|quat\w*|orientation|imu|euler|roll|pitch|yaw|angles?|gonio\w*|force|torque|glove|velocity|position|[agmq][xyz]|qw`)},
	{RoleLabel, anyWord(`labels?|class(es)?|gestures?|(re)?stimulus|target|movement|pose|category`)},
	{RoleEvent, anyWord(`markers?|events?|trig|triggers?|annotations?|activity|comments?|notes?`)},
	{RoleCounter, anyWord(`index|idx|n?seq|sequence|counter|frames?|subframe|packets?|package|unnamed|^(samples?|n|i|no|nr|id|row|count|sample (no|nr|number|num|id|count))$`)},
	{RoleOther, anyWord(`status|battery|rssi|digital|sync|switch|not used|unused|reserved|other|subject|participant|user|session|trial|(re)?repetition|rep|temp|temperature|crc|checksum`)},
	{RoleBiosignal, anyWord(`e[ceko]g|ecgbit|eegbit|eda|edabit|gsr|ppg|bvp|resp|respiration|pzt|pleth|spo|sao`)},
}

func anyWord(words string) *regexp.Regexp { return regexp.MustCompile(`\b(` + words + `)\b`) }

var (
	camelCase  = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)
	notLetters = regexp.MustCompile(`\PL+`)
	voltage    = regexp.MustCompile(`(?i)^([munµμ]|milli|micro)?(v|volts?)$`)
	motionUnit = regexp.MustCompile(`(?i)^(m?g|m/s.*|(°|deg|rad).*|dps|[uµμ]t|mgauss|n|n[. ]?m|mm|kgf?)$`)
)

// roleOf returns the role that a name and a unit suggest.
func roleOf(name, unit string) Role {
	words := func(s string) string { return strings.TrimSpace(notLetters.ReplaceAllString(strings.ToLower(s), " ")) }
	plain, split := words(name), words(camelCase.ReplaceAllString(name, "$1 $2"))
	if motionUnit.MatchString(unit) {
		return RoleMotion
	}
	for _, r := range roleWords {
		if r.words.MatchString(plain) || r.words.MatchString(split) {
			return r.role
		}
	}
	return RoleSignal
}
