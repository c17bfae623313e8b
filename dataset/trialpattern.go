package dataset

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/semg-go/semg/dataset/internal/tree"
	"github.com/semg-go/semg/emg"
)

// The fields of a pattern, as indices of patternFields and trialFields.
const (
	subjectField = iota
	classField
	repetitionField
)

var patternFields = []string{"{subject}", "{class}", "{repetition}"}

// trialFields is the text that each field stands for.
type trialFields [3]string

// A trialPattern is a row of fields, wildcards and plain texts.
type trialPattern []string

const anyFolders = "**/"

var patternToken = regexp.MustCompile(`\{[^{}]*\}?|\*\*/|\*+|[^{*]+`)

func parsePattern(pattern string) (trialPattern, error) {
	tokens := patternToken.FindAllString(tree.WithoutExt(strings.TrimPrefix(strings.ReplaceAll(pattern, `\`, "/"), "./"), ".gz"), -1)
	for _, token := range tokens {
		if token[0] == '{' && !slices.Contains(patternFields, token) {
			return nil, fmt.Errorf("%w: the pattern has the field %q; use one of %q", emg.ErrConfig, token, patternFields)
		}
	}
	if !slices.Contains(tokens, patternFields[classField]) {
		return nil, fmt.Errorf("%w: the pattern %q has no {class}; write it like R_{repetition}_C_{class}.csv", emg.ErrConfig, pattern)
	}
	return tokens, nil
}

// match fits p to the shortest end of a path that it can.
func (p trialPattern) match(path string) (trialFields, bool) {
	for start := len(path) - 1; start >= 0; start-- {
		if start == 0 || path[start-1] == '/' {
			if fields, ok := p.fit(path[start:], trialFields{}); ok {
				return fields, true
			}
		}
	}
	return trialFields{}, false
}

// fit matches all of a text, given the fields that are known.
func (p trialPattern) fit(text string, known trialFields) (trialFields, bool) {
	if len(p) == 0 {
		return known, text == ""
	}
	field := slices.Index(patternFields, p[0])
	for n := range len(text) + 1 {
		if !p.admits(text[:n], field, known) {
			continue
		}
		fields := known
		if field >= 0 {
			fields[field] = text[:n]
		}
		if fields, ok := p[1:].fit(text[n:], fields); ok {
			return fields, true
		}
	}
	return known, false
}

// admits reports whether the first token of p can stand for a text.
func (p trialPattern) admits(text string, field int, known trialFields) bool {
	switch {
	case p[0] == anyFolders:
		return text == "" || strings.HasSuffix(text, "/")
	case p[0][0] == '*':
		return !strings.Contains(text, "/")
	case field < 0:
		return strings.EqualFold(text, p[0])
	case known[field] != "":
		return strings.EqualFold(text, known[field])
	case field == repetitionField:
		return classNumber(text) >= 0
	}
	return text != "" && !strings.Contains(text, "/")
}
