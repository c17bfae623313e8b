// Package store saves trained models and loads them again.
//
// [Save] and [SaveFile] take any trained part of this module, any model of
// package recognize, and the settings of filters, features and detectors. A loaded
// model decides bit for bit as the saved one did on the same machine, and every
// later release opens the file.
//
//	err := store.SaveFile("ann.semg", model)
//	model, err := store.LoadFile[recognize.Model]("ann.semg")
//
// Ask for the type that was saved, or for an interface that it implements. The
// program must import the packages of the parts in the file; recognize imports
// them all.
//
// To keep several parts in one file, save a struct whose fields all have a tag:
//
//	type Rig struct {
//		Format   emg.Format          `store:"format"`
//		Classes  emg.Classes         `store:"classes"`
//		Features feature.Set         `store:"features"`
//		Model    classify.Classifier `store:"model"`
//		Note     string              `store:"note,optional"`
//	}
//
// A field is a bool, a signed integer, a finite float, a string, a []byte, an
// integer type that marshals to text, a registered type, an interface that holds
// one, or a slice, array, pointer or tagged struct of those. An optional field is
// left out when it is zero. Only such a field may be nil, or be added once there
// are files without it. An empty slice loads as nil.
//
// A stage holds the state of a stream and is not saved: save what makes it.
// [Register] lets a type of your own take part wherever this module's do.
//
// The file docs/model-format.md defines the bytes.
package store
