package lsl

import (
	"regexp"
	"strconv"
	"strings"
)

const maxQuery = 2048 // bytes, which also bounds the nesting

var token = regexp.MustCompile(`'[^']*'|"[^"]*"|[\w./-]+|[!<>]=|\S`)

// satisfies evaluates the XPath predicate of a search. It knows and, or, not, contains,
// starts-with and comparisons, on the fields outside desc. Anything else does not match.
func (d description) satisfies(query string) bool {
	if len(query) > maxQuery {
		return false
	}
	p := predicate{tokens: token.FindAllString(query, -1), fields: map[string]string{
		"name": d.Name, "type": d.Type, "channel_count": strconv.Itoa(d.ChannelCount), "channel_format": d.ChannelFormat,
		"source_id": d.SourceID, "nominal_srate": d.Rate, "version": d.Version, "created_at": d.CreatedAt,
		"uid": d.UID, "session_id": d.Session, "hostname": d.Hostname,
	}}
	return len(p.tokens) == 0 || p.or() && !p.failed && len(p.tokens) == 0
}

// A predicate evaluates its tokens as it parses them.
type predicate struct {
	tokens []string
	fields map[string]string
	failed bool
}

func (p *predicate) accept(token string) bool {
	if len(p.tokens) == 0 || p.tokens[0] != token {
		return false
	}
	p.tokens = p.tokens[1:]
	return true
}

func (p *predicate) expect(token string) { p.failed = !p.accept(token) || p.failed }

func (p *predicate) or() bool {
	result := p.and()
	for p.accept("or") {
		result = p.and() || result
	}
	return result
}

func (p *predicate) and() bool {
	result := p.term()
	for p.accept("and") {
		result = p.term() && result
	}
	return result
}

func (p *predicate) term() bool {
	switch {
	case p.accept("not"):
		return !p.term()
	case p.accept("("):
		defer p.expect(")")
		return p.or()
	case p.accept("contains"):
		return strings.Contains(p.arguments())
	case p.accept("starts-with"):
		return strings.HasPrefix(p.arguments())
	}
	return p.comparison()
}

func (p *predicate) arguments() (a, b string) {
	p.expect("(")
	a, _ = p.value()
	p.expect(",")
	b, _ = p.value()
	p.expect(")")
	return a, b
}

// comparison compares as numbers, but for the equality of two texts.
func (p *predicate) comparison() bool {
	for _, operator := range []string{"=", "!=", "<", "<=", ">", ">="} {
		if len(p.tokens) < 3 || p.tokens[1] != operator {
			continue
		}
		a, aNumber := p.value()
		p.expect(operator)
		b, bNumber := p.value()
		x, badX := strconv.ParseFloat(a, 64)
		y, badY := strconv.ParseFloat(b, 64)
		numbers := badX == nil && badY == nil
		if operator == "=" || operator == "!=" {
			return (a == b || (aNumber || bNumber) && numbers && x == y) == (operator == "=")
		}
		return numbers && (operator[0] == '<' && x < y || operator[0] == '>' && x > y || len(operator) == 2 && x == y)
	}
	p.failed = true
	return false
}

// value takes a field, a quoted text or a number.
func (p *predicate) value() (text string, number bool) {
	if len(p.tokens) == 0 {
		p.failed = true
		return "", false
	}
	text, p.tokens = p.tokens[0], p.tokens[1:]
	if len(text) > 1 && (text[0] == '\'' || text[0] == '"') {
		return text[1 : len(text)-1], false
	}
	if field, ok := p.fields[text[strings.LastIndexByte(text, '/')+1:]]; ok && !strings.Contains(text, "desc/") {
		return field, false
	}
	_, err := strconv.ParseFloat(text, 64)
	p.failed = p.failed || err != nil
	return text, true
}
