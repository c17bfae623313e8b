package myostream_test

import (
	"fmt"
	"log"
	"strings"
	"testing/fstest"

	"github.com/semg-go/semg/dataset/myostream"
)

func ExampleSittings() {
	rest, fist := strings.Repeat("0,1,0,1,0,1,0,1,0\n", 3), strings.Repeat("64,9,9,9,9,9,9,9,7\n", 2)
	files := fstest.MapFS{"12345-1/7.txt": {Data: []byte(rest + fist + rest + fist)}}
	for s, err := range myostream.Sittings(files, myostream.Options{}) {
		if err != nil {
			log.Fatal(err)
		}
		r := s.Recordings[0]
		for _, cue := range r.Cues {
			fmt.Println(s.Name, s.Classes.Name(cue.Label), cue.Span, r.Sample(int(cue.Span.Start))[0])
		}
	}
	// Output:
	// 12345-1 fist [3,5) 0.5
	// 12345-1 fist [8,10) 0.5
}
