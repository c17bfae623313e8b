// Package threedc reads the 3DC armband data set of Côté-Allard and others: ten
// channels at 1000 Hz, rest and ten held gestures.
//
// A person is a folder with one file for each trial, which may be gzipped:
//
//	Participant2/train/EMG/3dc_EMG_gesture_<repetition>_<class>.txt
//	Participant2/test/EMG/3dc_EMG_gesture_<repetition>_<class>.txt
//
// Each line is one sample. Other files are ignored, and letter case does not
// matter. Signals keep the counts of their files, offset included.
package threedc
