// Package ninapro reads the Ninapro databases DB1, DB5 and DB7 (Atzori and
// others, 2014; Pizzolato and others, 2017; Krasoulis and others, 2017) from MAT
// files, folders and the zip archives that they come in.
//
// [Find] lists the people at a path and [Source.Read] reads one of them.
// [ReadDir] reads them all at once, and [People] one at a time from an fs.FS.
//
// A [Person] has a [Recording] for each exercise, with a label and a repetition
// for every sample. Labels are distinct across exercises. Three methods draw
// examples from all the recordings together: [Person.Samples] single samples,
// [Person.Windows] windows of one label, and [Person.Trials] whole repetitions.
// A rest belongs to the repetition that follows it, and the last rest of a
// recording to the one before. For regression, [Options] can add the glove's and the
// force sensors' columns.
//
// Files must keep their names, such as S1_A1_E1.mat, which give the person and
// the exercise: the variables inside are known to misstate the exercise. Signals
// keep the units of their files.
//
// Exercises B and C, DB7, forces and the archives are tested on files written in their
// layout, and are untried on the originals.
package ninapro
