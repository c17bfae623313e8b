package dataset

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/semg-go/semg/dataset/internal/tree"
	"github.com/semg-go/semg/emg"
)

// The fields of a pattern that have a meaning of their own.
const (
	subjectField    = "subject"
	classField      = "class"
	repetitionField = "repetition"
)

// trialFields is the text that each field stands for.
type trialFields map[string]string

// A trialPattern is a row of fields, wildcards and plain texts.
type trialPattern []string

const anyFolders = "**/"

var patternToken = regexp.MustCompile(`\{[^{}]*\}?|\*\*/|\*+|[^{*]+`)

func parsePattern(pattern string) (trialPattern, error) {
	tokens := patternToken.FindAllString(tree.WithoutExt(strings.TrimPrefix(strings.ReplaceAll(pattern, `\`, "/"), "./"), ".gz"), -1)
	for _, token := range tokens {
		if token[0] == '{' && !fieldToken.MatchString(token) {
			return nil, fmt.Errorf("%w: the pattern has the field %q; write a word in braces, such as {class} or {day}", emg.ErrConfig, token)
		}
	}
	return tokens, nil
}

var fieldToken = regexp.MustCompile(`^\{[\pL\d_-]+\}$`)

// fieldOf returns the name of the field that a token is, or "".
func fieldOf(token string) string {
	if token[0] != '{' {
		return ""
	}
	return strings.ToLower(strings.Trim(token, "{}"))
}

// match fits p to the shortest end of a path that it can.
func (p trialPattern) match(path string) (trialFields, bool) {
	for start := len(path) - 1; start >= 0; start-- {
		if start == 0 || path[start-1] == '/' {
			if fields := (trialFields{}); p.fit(path[start:], fields) {
				return fields, true
			}
		}
	}
	return nil, false
}

// fit matches all of a text, and adds to the fields that are known if it does.
func (p trialPattern) fit(text string, known trialFields) bool {
	if len(p) == 0 {
		return text == ""
	}
	field := fieldOf(p[0])
	isNew := field != "" && known[field] == ""
	for n := range len(text) + 1 {
		if !p.admits(text[:n], field, known) {
			continue
		}
		if isNew {
			known[field] = text[:n]
		}
		if p[1:].fit(text[n:], known) {
			return true
		}
		if isNew {
			delete(known, field)
		}
	}
	return false
}

// admits reports whether the first token of p can stand for a text.
func (p trialPattern) admits(text string, field string, known trialFields) bool {
	switch {
	case p[0] == anyFolders:
		return text == "" || strings.HasSuffix(text, "/")
	case p[0][0] == '*':
		return !strings.Contains(text, "/")
	case field == "":
		return strings.EqualFold(text, p[0])
	case known[field] != "":
		return strings.EqualFold(text, known[field])
	case field == repetitionField:
		return classNumber(text) >= 0
	}
	return text != "" && !strings.Contains(text, "/")
}
