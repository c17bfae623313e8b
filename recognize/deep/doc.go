// Package deep trains the deep networks of the presets in package recognize.
//
// It is apart from that package because training links Gorgonia, which a program
// that only predicts does not need. A recipe is a network and the settings that
// train it. Take one, change any field, and call its Train method.
//
//	General          the recommended network of recognize.General
//	QuickGeneral     the same, set to answer sooner
//	SriIesaranusorn  512, 256 and 256 units, as the Classifier of recognize.Hudgins
//	Hye              3000, 1500, 750, 375 and 48 units, as that of recognize.Hye
//	BaronaCNN        the inception network of recognize.Barona
//	BaronaCNNLSTM    the same with an LSTM
//	Mendes           the detector and the small CNN of recognize.Mendes
package deep
