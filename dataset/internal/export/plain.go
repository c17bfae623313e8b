package export

import (
	"regexp"

	"github.com/semg-go/semg/dataset/internal/table"
)

// The general rules read all of these programs' tables, so a mark in the notes is
// all that they need.
func init() {
	for _, program := range [][2]string{
		{"Noraxon", `(?i)noraxon|myoresearch|\bbegin_time\b`},
		{"BioSPPy", `(?i)^simple\stext\sformat|\(hz\):=`},
	} {
		mark := regexp.MustCompile(program[1])
		register(layout{name: program[0], describe: func(_ *text, t *table.Table) (bool, error) {
			return marked(t, mark), nil
		}})
	}
}
