package dataset

import (
	"cmp"

	"github.com/semg-go/semg/dataset/internal/column"
	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/emg"
)

// Recording is the content of a file.
type Recording struct {
	Header
	// Signal holds the chosen channels, in the units of the file or in [Options] Unit.
	Signal emg.Signal
	// Labels has the label of each sample, or is nil if the file has none.
	Labels []emg.Label
	Events []Event
	// Targets holds the columns of [Options] Targets, at their own rate.
	Targets emg.Signal
}

// Header describes a recording apart from its samples.
type Header struct {
	Format FileFormat
	// Channels has the column behind each channel of the signal.
	Channels []Column
	// TargetColumns has the column behind each channel of the targets.
	TargetColumns []Column
	// Left has the other columns of the file, each with its Reason.
	Left []Column
	// Classes names the labels, if the file gives them as text.
	Classes emg.Classes
	// Warnings tells what was odd about the file and how it was read.
	Warnings []string
}

func newHeader(t *format.Table, chosen column.Selection) Header {
	h, taken := Header{Format: FileFormat(t.Format)}, make([]bool, len(t.Columns))
	for _, j := range chosen.Channels {
		c := t.Columns[j]
		h.Channels, taken[j] = append(h.Channels, Column{c.Number, c.Name, c.Unit, Role(c.Role), chosen.Rate, ""}), true
	}
	if n := len(h.Channels) - chosen.Targets; chosen.Targets > 0 {
		h.Channels, h.TargetColumns = h.Channels[:n:n], h.Channels[n:]
	}
	for j, c := range t.Columns {
		if !taken[j] {
			h.Left = append(h.Left, Column{c.Number, c.Name, c.Unit, Role(c.Role), c.Rate, cmp.Or(c.Reason, "not in Options.Columns")})
		}
	}
	return h
}

// Units returns the unit of each channel.
func (h Header) Units() []string {
	units := make([]string, len(h.Channels))
	for i, c := range h.Channels {
		units[i] = c.Unit
	}
	return units
}

// Names returns the name of each channel.
func (h Header) Names() []string {
	names := make([]string, len(h.Channels))
	for i, c := range h.Channels {
		names[i] = c.Name
	}
	return names
}

// Column is a column of a table or an array, or a channel of a binary file.
type Column struct {
	Number int    // its position in the file, from 1
	Name   string // empty if the file gives none
	Unit   string // as the file spells it; empty if it gives none
	Role   Role
	// Rate is in Hz. It is 0 for a column that was left, if the file states none.
	Rate float64
	// Reason tells why the column is not in the signal. It is empty if it is.
	Reason string
}

// String returns the number of the column and, if it has one, its name.
func (c Column) String() string { return column.Column{Number: c.Number, Name: c.Name}.String() }

// Role is what a column holds, going by what the file declares, then by its
// first values, and last by its name. The zero value is a role that is not yet known.
type Role string

// The roles. Only the first three are read as channels unless
// [Options] Columns asks for another.
const (
	RoleEMG       Role = "EMG"
	RoleSignal    Role = "signal"    // numbers of which nothing more is known
	RoleBiosignal Role = "biosignal" // ECG, EEG and the like, read if there is nothing else
	RoleCounter   Role = "counter"
	RoleClock     Role = "clock"
	RoleLabel     Role = "label"
	RoleEvent     Role = "event"  // markers, triggers and annotations
	RoleMotion    Role = "motion" // acceleration, rotation, angle or force
	RoleOther     Role = "other"  // status, digital inputs, identifiers, text or nothing
)

// Event is an annotation or a marker. One without a duration has an empty Span,
// whose Start is its place.
type Event struct {
	Span emg.Span
	Text string
}

// FileFormat names a kind of file, whether or not it was gzipped.
type FileFormat string

// The formats that [ReadFile] recognises.
const (
	FormatText        FileFormat = "delimited text"
	FormatOpenSignals FileFormat = "OpenSignals"
	FormatOpenBCI     FileFormat = "OpenBCI"
	FormatDelsys      FileFormat = "Delsys"
	FormatNoraxon     FileFormat = "Noraxon"
	FormatBioSPPy     FileFormat = "BioSPPy"
	FormatVicon       FileFormat = "Vicon Nexus"
	FormatLabChart    FileFormat = "LabChart" // text or MAT
	FormatBiopac      FileFormat = "Biopac"   // text or MAT
	FormatBiometrics  FileFormat = "Biometrics"
	FormatShimmer     FileFormat = "Shimmer"
	FormatArduino     FileFormat = "Arduino plotter"
	FormatEDF         FileFormat = "EDF" // also EDF+
	FormatBDF         FileFormat = "BDF" // also BDF+
	FormatWFDB        FileFormat = "WFDB"
	FormatWAV         FileFormat = "WAV"
	FormatNPY         FileFormat = "NumPy .npy"
	FormatNPZ         FileFormat = "NumPy .npz"
	FormatMAT         FileFormat = "MAT"
	FormatC3D         FileFormat = "C3D"
	FormatXDF         FileFormat = "XDF"
	FormatRaw         FileFormat = "raw binary" // only with [Options] Raw
)
