package study

import (
	"regexp"
	"strconv"
	"strings"
)

var channelNumber = regexp.MustCompile(`\bchannel \d+\b`)

// forUsers rewords a message of training for someone who has no program. The library counts
// channels from 0, and the command from 1, as files and sensors do.
func forUsers(message string) string {
	message = strings.ReplaceAll(message, "leave it out with filter.Channels", "leave it out")
	return channelNumber.ReplaceAllStringFunc(message, func(words string) string {
		c, _ := strconv.Atoi(strings.TrimPrefix(words, "channel ")) // they are digits
		return "channel " + strconv.Itoa(c+1)
	})
}

func reword(err error) error {
	if err == nil {
		return nil
	}
	return reworded{err}
}

type reworded struct{ error }

func (r reworded) Error() string { return forUsers(r.error.Error()) }

func (r reworded) Unwrap() error { return r.error }
