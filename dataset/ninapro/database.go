package ninapro

import (
	"fmt"
	"strconv"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/emg"
)

// Database is one of the Ninapro databases.
type Database int

// The databases that can be read.
const (
	DB1 Database = 1 // 10 channels of RMS envelope at 100 Hz; 10 repetitions
	DB5 Database = 5 // 16 channels of Myo counts at 200 Hz; 6 repetitions
	DB7 Database = 7 // 12 channels at 2 kHz; 6 repetitions; no exercise A
)

func (d Database) String() string { return "DB" + strconv.Itoa(int(d)) }

// A layout is what the files of a database have in common.
type layout struct {
	emg.Format
	exercises []Exercise // those of the files E1, E2 and so on
	db1Order  bool       // files are named S1_A1_E1, and not S1_E1_A1
}

var layouts = map[Database]layout{
	DB1: {emg.Format{Channels: 10, Rate: 100}, []Exercise{'A', 'B', 'C'}, true},
	DB5: {emg.Format{Channels: 16, Rate: 200}, []Exercise{'A', 'B', 'C'}, false},
	DB7: {emg.Format{Channels: 12, Rate: 2000}, []Exercise{'B', 'C'}, false},
}

// notInDB7 are variables that give away DB2, DB3 and DB4, whose names and
// channels are those of DB7.
var notInDB7 = []string{"inclin", "force", "sensor"}

// identify returns the database of a file whose signal has so many channels.
// Given is the caller's choice, if any.
func (f file) identify(given Database, channels int, vars variables) (Database, error) {
	if given != 0 {
		if want := layouts[given].Channels; channels != want {
			return 0, fmt.Errorf("%w: emg has %d channels, but %v has %d", emg.ErrChannels, channels, given, want)
		}
		return given, nil
	}
	for db, l := range layouts {
		if l.Channels != channels {
			continue
		}
		if l.db1Order != f.db1Order {
			return 0, fmt.Errorf("%w: it has the %d channels of %v but the name of another database; "+
				"set Options.Database to read it as %[3]v", dataset.ErrUnsupported, channels, db)
		}
		for _, name := range notInDB7 {
			if _, has := vars[name]; has && db == DB7 {
				return 0, fmt.Errorf("%w: its variable %q points to DB2, DB3 or DB4; set Options.Database to read it as DB7",
					dataset.ErrUnsupported, name)
			}
		}
		return db, nil
	}
	return 0, fmt.Errorf("%w: emg has %d channels, but DB1 has 10, DB5 16 and DB7 12", dataset.ErrUnsupported, channels)
}

// exercise returns what the file holds in a database.
func (f file) exercise(db Database) (Exercise, error) {
	exercises := layouts[db].exercises
	if f.number < 1 || f.number > len(exercises) {
		return 0, fmt.Errorf("%w: %v has the files E1 to E%d, and no E%d", dataset.ErrUnsupported, db, len(exercises), f.number)
	}
	return exercises[f.number-1], nil
}
