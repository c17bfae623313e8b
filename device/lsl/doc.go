// Package lsl reads and publishes streams of the Lab Streaming Layer, which most
// laboratory amplifiers can send. It speaks version 1.10 of liblsl's protocol over IPv4,
// in the default session and on the default ports.
//
// [Find] lists streams, [Open] reads one and [Publish] sends one. Importing the package
// also registers the source "lsl:NAME", which may be written "lsl:type=EMG", and may end
// in "@HOST". All keep to this machine unless they are given a host or told to use the
// network. The protocol has no passwords and no encryption.
//
// A stream may have 4096 channels, a rate of 1 MHz, a description of 4 MB, and 1 MB of
// text in a sample. A search returns at most 256 streams. An outlet serves 64 connections,
// and drops a reader that falls 16 MB behind.
package lsl

const (
	maxChannels    = 4096
	maxRate        = 1e6
	maxDescription = 4 << 20
	maxText        = 1 << 20
	maxStreams     = 256
	maxConnections = 64
	maxBacklog     = 16 << 20
	maxHeader      = 16 << 10 // of a request or a response
)
