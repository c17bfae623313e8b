package column

import (
	"regexp"
	"strings"

	"github.com/semg-go/semg/internal/input"
)

// Role has the values of dataset.Role.
type Role string

// The roles.
const (
	EMG       Role = "EMG"
	Signal    Role = "signal"
	Biosignal Role = "biosignal"
	Counter   Role = "counter"
	Clock     Role = "clock"
	Label     Role = "label"
	Event     Role = "event"
	Motion    Role = "motion"
	Other     Role = "other"
)

// roleWords gives the role of a name that has one of the words. The first
// match counts, so "EMG 1 time" is a clock and "Mini sensor: EMG 1" is EMG.
var roleWords = []struct {
	role  Role
	words *regexp.Regexp
}{
	{Clock, anyWord(`times?|time ?stamps?|datetime|date|clock|elapsed|zeit|temps|tiempo|tempo|^(t|ts|s|ms|secs?|seconds|millis|milliseconds|micros|microseconds)$`)},
	{Label, anyWord(`emg (labels?|class)`)},
	{EMG, anyWord(`[si]?emg|exg|electromyogra\w+|emgbit\w*`)},
	{Motion, anyWord(`acc[xyz]?|accbit\w*|xyz|accel\w*|gyr\w*|mag[xyz]?|magnet\w*|quat\w*|orientation|imu|euler|roll|pitch|yaw|angles?|gonio\w*|force|torque|glove|velocity|position|[agmq][xyz]|qw|dynamomet\w*|load cell|fsr`)},
	{Label, anyWord(`labels?|class(es)?|gestures?|(re)?stimulus|target|movement|pose|category`)},
	{Event, anyWord(`markers?|events?|trig|triggers?|annotations?|activity|comments?|notes?`)},
	{Counter, anyWord(`index|idx|n?seq|sequence|counter|frames?|subframe|packets?|package|unnamed|^(samples?|n|i|no|nr|id|row|count|sample (no|nr|number|num|id|count))$`)},
	{Other, anyWord(`status|battery|rssi|digital|sync|switch|not used|unused|reserved|other|subject|participant|user|session|trial|(re)?repetition|rep|temp|temperature|crc|checksum|lux|btn|button|locked|device`)},
	{Biosignal, anyWord(`e[ceko]g|(ecg|eeg|eda|resp)bit\w*|eda|gsr|ppg|bvp|resp|respiration|pzt|pleth|spo|sao`)},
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

// RoleOf returns the role that a name and a unit suggest. The part after a
// colon goes first, as in "EMG sensor 2: ACC.X".
func RoleOf(name, unit string) Role {
	switch {
	case motionUnit.MatchString(unit):
		return Motion
	case strings.EqualFold(unit, "on"): // a switch
		return Other
	case name == "", shortName.MatchString(name) && !strings.ContainsAny(name, "xyzXYZ"):
		return Signal
	}
	texts := []string{name}
	if i := strings.LastIndexByte(name, ':'); i >= 0 {
		texts = []string{name[i+1:], name}
	}
	for _, text := range texts {
		plain, split := Words(text), Words(camelCase.ReplaceAllString(text, "$1 $2"))
		for _, r := range roleWords {
			if r.words.MatchString(plain) || split != plain && r.words.MatchString(split) {
				return r.role
			}
		}
	}
	return Signal
}

// Words returns the words of a name in lower case, with a space between them.
func Words(name string) string {
	return strings.TrimSpace(notLetters.ReplaceAllString(microSign.Replace(strings.ToLower(name)), " "))
}

// IsVoltage reports whether a unit is one of voltage.
func IsVoltage(unit string) bool { return voltage.MatchString(unit) }

// MeasuredRole returns the role of a channel that a converter has measured. A
// lead in volts may have a name such as T3, I or "target muscle", but one that
// is just "time" or "label" has been given the unit of its neighbours.
func MeasuredRole(name, unit string) Role {
	role := RoleOf(name, unit)
	isWord := len(name) > 2 && !notLetters.MatchString(name)
	if IsVoltage(unit) && (role == Counter || !isWord && (role == Clock || role == Label)) {
		return Signal
	}
	return role
}

// Unguard takes off the apostrophe that keeps a formula text.
func Unguard(text string) string {
	if input.IsFormula(text) {
		return strings.TrimPrefix(text, "'")
	}
	return text
}
