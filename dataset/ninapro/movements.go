package ninapro

import (
	"slices"

	"github.com/semg-go/semg/emg"
)

// Exercise is a group of movements that is recorded in one file: 'A', 'B' or 'C'.
type Exercise byte

func (e Exercise) String() string { return string(rune(e)) }

// Movements chooses the classes. The chosen movements are labelled from 1 in the
// order of the protocol, and rest is 0.
type Movements int

const (
	// AllMovements reads whichever files a person has. The labels do not depend
	// on which those are: DB1 and DB5 have 53 classes, and DB7 the 41 of
	// ExercisesBC. Any other choice needs all its files.
	AllMovements Movements = iota
	// ExerciseA is 12 finger movements.
	ExerciseA
	// ExerciseB is 8 hand postures and 9 wrist movements.
	ExerciseB
	// ExerciseC is 23 grasps and functional movements.
	ExerciseC
	// ExercisesBC is the 41 classes that DB5 and DB7 share.
	ExercisesBC
	// SHAP is the six grasps that Sri-iesaranusorn and others (2021) chose for
	// the patterns of the Southampton Hand Assessment Procedure: classes 18, 26,
	// 27, 31, 34 and 36 of ExercisesBC. The other repetitions of exercise C are
	// left out, together with their rests.
	SHAP
)

type movement struct {
	exercise Exercise
	number   int // from 1 within the exercise
}

// list returns the chosen movements of a database in label order.
func (m Movements) list(db Database) []movement {
	var exercises []Exercise
	switch m {
	case SHAP:
		return []movement{{'C', 1}, {'C', 9}, {'C', 10}, {'C', 14}, {'C', 17}, {'C', 19}}
	case ExercisesBC:
		exercises = []Exercise{'B', 'C'}
	case ExerciseA, ExerciseB, ExerciseC:
		exercises = []Exercise{'A' + Exercise(m-ExerciseA)}
	default:
		exercises = layouts[db].exercises
	}
	var list []movement
	for _, e := range exercises {
		for i := range names[e] {
			list = append(list, movement{e, i + 1})
		}
	}
	return list
}

// labelsOf returns the label of each movement number of an exercise, with
// emg.Unknown for those that are not chosen, or nil if none is.
func labelsOf(e Exercise, chosen []movement) []emg.Label {
	if !slices.ContainsFunc(chosen, func(m movement) bool { return m.exercise == e }) {
		return nil
	}
	labels := []emg.Label{emg.Rest}
	for i := range names[e] {
		label := emg.Unknown
		if at := slices.Index(chosen, movement{e, i + 1}); at >= 0 {
			label = emg.Label(at + 1)
		}
		labels = append(labels, label)
	}
	return labels
}

func classesOf(chosen []movement) emg.Classes {
	classes := emg.Classes{"rest"}
	for _, m := range chosen {
		classes = append(classes, names[m.exercise][m.number-1])
	}
	return classes
}

// names follows Atzori and others (2014).
var names = map[Exercise][]string{
	'A': {
		"index flexion", "index extension", "middle flexion", "middle extension",
		"ring flexion", "ring extension", "little finger flexion", "little finger extension",
		"thumb adduction", "thumb abduction", "thumb flexion", "thumb extension",
	},
	'B': {
		"thumb up", "index and middle extended", "ring and little flexed", "thumb to base of little finger",
		"fingers abducted", "fist", "pointing index", "fingers adducted",
		"supination about middle finger", "pronation about middle finger",
		"supination about little finger", "pronation about little finger",
		"wrist flexion", "wrist extension", "radial deviation", "ulnar deviation", "wrist extension with closed hand",
	},
	'C': {
		"large diameter grasp", "small diameter grasp", "fixed hook grasp", "index finger extension grasp",
		"medium wrap", "ring grasp", "prismatic four fingers grasp", "stick grasp",
		"writing tripod grasp", "power sphere grasp", "three finger sphere grasp", "precision sphere grasp",
		"tripod grasp", "prismatic pinch grasp", "tip pinch grasp", "quadpod grasp",
		"lateral grasp", "parallel extension grasp", "extension type grasp", "power disk grasp",
		"open a bottle", "turn a screw", "cut with a knife",
	},
}
