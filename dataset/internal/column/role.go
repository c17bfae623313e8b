package column

import (
	"regexp"
	"strings"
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

// statusWords name what a device says of itself or of a channel.
const statusWords = `status|state|flags?|valid|quality|impedance|battery|rssi|digital|sync|synch|switch|footswitch|crc|checksum|btn|button|locked`

// roleWords gives the role of a name that has one of the words. The first
// match counts, so "EMG 1 time" is a clock and "Mini sensor: EMG 1" is EMG.
var roleWords = []struct {
	role  Role
	words *regexp.Regexp
}{
	{Clock, anyWord(`times?|time ?stamps?|datetime|date|clock|elapsed|zeit|temps|tiempo|tempo|^(t|ts|s|ms|secs?|seconds|millis|milliseconds|micros|microseconds)$`)},
	{Label, anyWord(`emg (labels?|class)`)},
	{Other, anyWord(`e[mx]g (.* )?(status|flags?|quality|impedance|battery|rssi)|(status|quality|impedance) e[mx]g`)},
	{Event, anyWord(`emg (markers?|events?|trig|trigger)`)},
	{EMG, anyWord(`[si]?emg|exg|electromyogra\w+|emgbit\w*`)},
	{Signal, abbreviatedMuscle},
	{Motion, anyWord(`acc[xyz]?|accbit\w*|xyz|accel\w*|gyr\w*|mag[xyz]?|magnet\w*|quat(ernion\w*|[wxyz])?|orientation|imu|euler|roll|pitch|yaw|angles?|\w*gonio\w*|force|torque|moment|glove|velocity|position|[agmq][xyz]|qw|dynamomet\w*|load cell|fsr`)},
	{Label, anyWord(`labels?|class(es)?|gestures?|(re)?stimulus|target|movement|pose|category`)},
	{Event, anyWord(`markers?|events?|d?trig|triggers?|annotations?|activity|comments?|notes?`)},
	{Counter, anyWord(`index|idx|n?seq|sequence|counter|frames?|subframe|packets?|package|unnamed|^(samples?|n|i|no|nr|id|row|count|sample (no|nr|number|num|id|count))$`)},
	{Other, anyWord(statusWords + `|not used|unused|reserved|other|subject|participant|user|session|trial|(re)?repetition|rep|temp|temperature|pressure|lux|device`)},
	{Biosignal, anyWord(`e[ceko]g|(ecg|eeg|eda|resp)bit\w*|eda|gsr|ppg|bvp|resp|respiration|pzt|pleth|spo|sao`)},
}

func anyWord(words string) *regexp.Regexp { return regexp.MustCompile(`\b(` + words + `)\b`) }

const side = `(r|l|rt|lt|right|left|ant|post)`

var (
	// These muscles are shortened to a word that also names something else.
	abbreviatedMuscle = anyWord(`[rl]?add(uctor)? mag|temp ` + side + `|` + side + ` temp|(ext|flex)(ensor|or)? index`)
	muscle            = anyWord(`(bicep|tricep|delt|trap|pect|brachi|flexor|extensor|pronat|supinat|abduct|adduct|vast|rect|tib|gastroc|sole|glut|semi|` +
		`perone|fibular|masset|temporalis|frontalis|zygomat|corrugat|orbicul|erector|latiss|obliq|hamstr|quadric|thenar|inteross|infrasp|serrat)\w*`)
	status     = anyWord(statusWords)
	camelCase  = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)
	notLetters = regexp.MustCompile(`\PL+`)
	// Such a name is that of a sensor, though its letter alone would not be.
	shortName = regexp.MustCompile(`^\pL{1,2}[ _]?\d+$`)
	microSign = strings.NewReplacer("µ", "u", "μ", "u")
)

// RoleOf returns the role that a name suggests. What follows a colon goes first,
// as in "EMG sensor 2: ACC.X".
func RoleOf(name string) Role {
	if name == "" || shortName.MatchString(name) && !strings.ContainsAny(name, "xyzXYZ") {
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

// IsMuscle reports whether a name is that of a well-known muscle.
func IsMuscle(name string) bool {
	words := Words(camelCase.ReplaceAllString(name, "$1 $2"))
	return muscle.MatchString(words) || abbreviatedMuscle.MatchString(words)
}

// Words returns the words of a name in lower case, with a space between them.
func Words(name string) string {
	return strings.TrimSpace(notLetters.ReplaceAllString(microSign.Replace(strings.ToLower(name)), " "))
}
