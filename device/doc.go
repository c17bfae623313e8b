// Package device is live input and output.
//
// A [Source] gives the samples of a sensor. [Open] opens one by a name such as
// "serial:/dev/ttyUSB0", and [Stream] runs a stage on it. Each kind of source but
// standard input is in a package of its own, which registers it when imported:
// those beneath this one, dataset for files, and dataset/synth for a synthetic
// wearer. An [Output] tells a decision to another program, as JSON or OSC.
//
// For a sensor of your own, [Lines] and [Frames] decode text and binary streams,
// [NewSource] makes a source of a decoder, and [Reconnect] outlasts an unplug.
// [Listen] runs a stage on any reader, and [Replay] on a recording at its own pace.
package device
