// Package device is live input and output.
//
// [Lines] and [Frames] decode a sensor's text or binary stream. [Listen] runs a
// stage on any reader, and [Replay] on a recording at its own pace.
package device
