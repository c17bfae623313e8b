package lsl

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"net/netip"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/semg-go/semg/device"
	"github.com/semg-go/semg/emg"
)

// ValueType is how a stream sends each value.
type ValueType int

// The types of value. Numbers are read as float64, which rounds an Int64 beyond 2^53.
const (
	Float32 ValueType = iota
	Float64
	Int8
	Int16
	Int32
	Int64
	String
)

var (
	typeNames = []string{"float32", "double64", "int8", "int16", "int32", "int64", "string"}
	typeSizes = []int{4, 8, 1, 2, 4, 8, 0}
)

// A Stream describes what an outlet sends.
type Stream struct {
	Name string
	Type string // of the content, such as "EMG" or "Markers"
	// SourceID tells one device from others of its name. Readers that use liblsl
	// outlast a restart only if there is one.
	SourceID string
	Channels int
	Rate     float64 // 0 if samples come at no fixed rate
	Values   ValueType
	// Names and Units are those of the channels, or nil. Find does not fetch them.
	Names, Units []string
	// Host is the address at which the stream was found. Publish ignores it.
	Host string
}

// Validate reports a field that is out of range.
func (s Stream) Validate() error {
	switch {
	case s.Name == "" || len(s.Name)+len(s.Type)+len(s.SourceID) > 4096:
		return fmt.Errorf("%w: a stream needs a Name, of at most 4096 bytes with its Type and SourceID", emg.ErrConfig)
	case s.Channels < 1 || s.Channels > maxChannels:
		return fmt.Errorf("%w: the stream %.100q has %d channels; from 1 to %d are supported", emg.ErrChannels, s.Name, s.Channels, maxChannels)
	case !(s.Rate >= 0 && s.Rate <= maxRate):
		return fmt.Errorf("%w: the stream %.100q has a rate of %v Hz; from 0 to %v are supported", emg.ErrRate, s.Name, s.Rate, maxRate)
	case s.Values < Float32 || s.Values > String:
		return fmt.Errorf("%w: the stream %.100q has no known type of value; those are %q", emg.ErrConfig, s.Name, typeNames)
	case s.Names != nil && len(s.Names) != s.Channels || s.Units != nil && len(s.Units) != s.Channels:
		return fmt.Errorf("%w: %d names and %d units for %d channels", emg.ErrLength, len(s.Names), len(s.Units), s.Channels)
	}
	return nil
}

// period returns the seconds between samples, or 0.
func (s Stream) period() float64 {
	if s.Rate == 0 {
		return 0
	}
	return 1 / s.Rate
}

// continues reports whether s is what a sender of old would publish after a restart.
func (s Stream) continues(old Stream) bool {
	return s.Name == old.Name && s.Type == old.Type && s.SourceID == old.SourceID &&
		s.Channels == old.Channels && s.Rate == old.Rate && s.Values == old.Values
}

// A description is the XML in which an outlet tells of itself.
type description struct {
	XMLName       xml.Name  `xml:"info"`
	Name          string    `xml:"name"`
	Type          string    `xml:"type"`
	ChannelCount  int       `xml:"channel_count"`
	ChannelFormat string    `xml:"channel_format"`
	SourceID      string    `xml:"source_id"`
	Rate          string    `xml:"nominal_srate"`
	Version       string    `xml:"version"`
	CreatedAt     string    `xml:"created_at"`
	UID           string    `xml:"uid"`
	Session       string    `xml:"session_id"`
	Hostname      string    `xml:"hostname"`
	Address       string    `xml:"v4address"`
	DataPort      uint16    `xml:"v4data_port"`
	ServicePort   uint16    `xml:"v4service_port"`
	V6Address     string    `xml:"v6address"`
	V6DataPort    uint16    `xml:"v6data_port"`
	V6ServicePort uint16    `xml:"v6service_port"`
	Channels      []channel `xml:"desc>channels>channel"`
}

type channel struct {
	Label string `xml:"label,omitempty"`
	Unit  string `xml:"unit,omitempty"`
}

const session = "default"

func decimal(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

func (d description) text() []byte {
	text, _ := xml.Marshal(d) // it has no type that can fail
	return append([]byte(xml.Header), text...)
}

func parseDescription(text []byte) (d description, err error) {
	if !utf8.Valid(text) { // programs on Windows write the µ of a unit in Latin-1
		var converted []byte
		for _, b := range text {
			converted = utf8.AppendRune(converted, rune(b))
		}
		text = converted
	}
	if bytes.Count(text, []byte("<")) > 64*maxChannels {
		return d, fmt.Errorf("%w: the stream's description has over %d tags", device.ErrFormat, 64*maxChannels)
	}
	if err := xml.Unmarshal(text, &d); err != nil {
		return d, fmt.Errorf("%w: the stream's description: %w", device.ErrFormat, err)
	}
	return d, nil
}

// stream returns what is described, which has yet to be validated.
func (d description) stream(host netip.Addr) Stream {
	s := Stream{
		Name: d.Name, Type: d.Type, SourceID: d.SourceID, Channels: d.ChannelCount,
		Values: ValueType(slices.Index(typeNames, d.ChannelFormat)), Host: host.String(),
	}
	var err error
	if s.Rate, err = strconv.ParseFloat(strings.TrimSpace(d.Rate), 64); err != nil {
		s.Rate = -1
	}
	if len(d.Channels) == s.Channels {
		s.Names = column(d.Channels, func(c channel) string { return c.Label })
		s.Units = column(d.Channels, func(c channel) string { return c.Unit })
	}
	return s
}

// column returns a field of each channel, or nil if none has it.
func column(channels []channel, field func(channel) string) (values []string) {
	for _, c := range channels {
		values = append(values, field(c))
	}
	if strings.Join(values, "") == "" {
		return nil
	}
	return values
}
