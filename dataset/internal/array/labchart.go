package array

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/semg-go/semg/dataset/internal/column"
	"github.com/semg-go/semg/dataset/internal/format"
	"github.com/semg-go/semg/dataset/internal/matfile"
	"github.com/semg-go/semg/internal/input"
)

func init() {
	programs = append(programs, program{
		regexp.MustCompile(`^(datastart|dataend|samplerate|unittextmap|scaleunits|scaleoffset|com|data_block\d+)$`), openLabChart,
	})
}

// A block is a stretch that LabChart recorded without a stop.
type block struct {
	number   int
	tracks   []track // one for each channel
	comments []comment
}

// A track is one channel of a block. It has no values if the channel was off.
type track struct {
	values              []float64
	unit                string
	rate, offset, scale float64
}

type comment struct {
	seconds float64
	text    string
}

func lineOf(a matfile.Array) func(number float64) string {
	lines := strings.Split(a.Text, "\n")
	return func(number float64) string {
		if number >= 1 && number <= float64(len(lines)) {
			return strings.TrimSpace(lines[int(number)-1])
		}
		return ""
	}
}

func element(a matfile.Array, i int, otherwise float64) float64 {
	if i < len(a.Numbers) {
		return a.Numbers[i]
	}
	return otherwise
}

// indexedBlocks reads the usual export: one vector of all the samples, and
// matrices with a row for each channel and a column for each block.
func indexedBlocks(s *format.File, named map[string]matfile.Array) ([]block, error) {
	data, starts, ends := named["data"].Numbers, named["datastart"], named["dataend"]
	if err := s.Budget.Reserve(int64(len(starts.Numbers)+len(named["com"].Numbers)), 128); err != nil {
		return nil, err
	}
	blocks, unit, text := make([]block, len(starts.Numbers)/starts.Dims[0]), lineOf(named["unittext"]), lineOf(named["comtext"])
	for i, start := range starts.Numbers {
		t := track{
			unit: unit(element(named["unittextmap"], i, 0)), rate: element(named["samplerate"], i, 0),
			offset: element(named["scaleoffset"], i, 0), scale: element(named["scaleunits"], i, 1),
		}
		if end := element(ends, i, 0); start >= 1 && end >= start-1 && end <= float64(len(data)) {
			t.values = data[int(start)-1 : int(end)]
		} else if start != -1 {
			return nil, fmt.Errorf("%w: a LabChart channel runs from %v to %v, in data of %d numbers", input.ErrFormat, start, end, len(data))
		}
		b := &blocks[i%len(blocks)]
		b.number, b.tracks = i%len(blocks)+1, append(b.tracks, t)
	}
	// A comment is a channel, a block, a tick, a type and the number of its text.
	for row := range slices.Chunk(named["com"].Numbers, 5) {
		if len(row) == 5 && row[1] >= 1 && row[1] <= float64(len(blocks)) {
			k := int(row[1]) - 1
			blocks[k].comments = append(blocks[k].comments, comment{row[2] / element(named["tickrate"], k, 1), text(row[4])})
		}
	}
	return blocks, nil
}

// namedBlocks reads the simple export, which has variables for each block.
func namedBlocks(s *format.File, named map[string]matfile.Array) (blocks []block, err error) {
	for n := 1; err == nil; n++ {
		of := func(name string) matfile.Array { return named[fmt.Sprint(name, "_block", n)] }
		data, times := of("data").Numbers, of("ticktimes").Numbers
		if len(times) < 2 || len(data) == 0 || of("data").Dims[1] != len(times) || n > 1 && len(data)/len(times) != len(blocks[0].tracks) {
			if len(data) > 0 && n > 1 {
				err = fmt.Errorf("%w: LabChart block %d does not fit the first; name its matrix in Options.Variable", input.ErrAmbiguous, n)
			}
			break
		}
		if err = s.Budget.Reserve(int64(len(data)/len(times)+len(of("comtick").Numbers)), 128); err != nil {
			break
		}
		rate, _ := strconv.ParseFloat(fmt.Sprintf("%.9g", float64(len(times)-1)/(times[len(times)-1]-times[0])), 64)
		b, unit, text := block{number: n}, lineOf(of("units")), lineOf(of("comtext"))
		for values := range slices.Chunk(data, len(times)) {
			b.tracks = append(b.tracks, track{values: values, unit: unit(float64(len(b.tracks) + 1)), rate: rate, scale: 1})
		}
		for i, tick := range of("comtick").Numbers {
			b.comments = append(b.comments, comment{(tick - 1) / rate, text(float64(i + 1))})
		}
		blocks = append(blocks, b)
	}
	return blocks, err
}

func openLabChart(s *format.File, named map[string]matfile.Array, _ []variable) (*format.Table, error) {
	only, err := strconv.Atoi(cmp.Or(s.Variable, "0"))
	if err != nil {
		return nil, nil //nolint:nilerr // it names an array, as in any other file
	}
	blocks, err := namedBlocks(s, named)
	title := lineOf(named["titles_block1"])
	if len(named["datastart"].Numbers) > 0 && len(named["dataend"].Numbers) > 0 && named["data"].Kind == matfile.Numeric {
		title = lineOf(named["titles"])
		blocks, err = indexedBlocks(s, named)
	}
	switch {
	case len(blocks) == 0 || err != nil:
		return nil, err
	case only < 0 || only > len(blocks):
		return nil, fmt.Errorf("%w: Options.Variable asks for block %d of %d", input.ErrMissing, only, len(blocks))
	case only > 0:
		blocks = blocks[only-1 : only]
	}
	columns, err := s.NewColumns(int64(len(blocks[0].tracks)), column.Column{Role: column.Other, Reason: "it has no samples"})
	for j := range columns {
		c := &columns[j]
		if k := slices.IndexFunc(blocks, func(b block) bool { return len(b.tracks[j].values) > 0 }); k >= 0 {
			t := blocks[k].tracks[j]
			*c = column.Column{Unit: t.unit, Rate: t.rate}
			for i := range min(len(t.values), 256) {
				c.Add(t.at(i), i)
			}
		}
		c.Name = title(float64(j + 1))
	}
	r := &labChart{src: s, columns: columns, blocks: blocks}
	return &format.Table{Format: "LabChart", Table: &column.Table{Columns: columns}, Start: r.start}, err
}

func (t track) at(i int) float64 {
	if i >= len(t.values) {
		return math.NaN()
	}
	return (t.values[i] + t.offset) * t.scale
}

// A labChart joins the blocks in which a chosen channel was on.
type labChart struct {
	column.Selection
	src     *format.File
	columns []column.Column
	blocks  []block // that are left
	given   int     // samples of the first of them
}

func (r *labChart) length(b block) (n int) {
	for _, j := range r.Channels {
		n = max(n, len(b.tracks[j].values))
	}
	return n
}

func (r *labChart) start(chosen column.Selection) (format.Decoder, error) {
	r.Selection = chosen
	r.blocks = slices.DeleteFunc(r.blocks, func(b block) bool { return r.length(b) == 0 })
	samples := 0.0
	for _, j := range chosen.Channels {
		var first *track
		for _, b := range r.blocks {
			if t := &b.tracks[j]; len(t.values) > 0 {
				if first = cmp.Or(first, t); t.unit != first.unit || !column.SameRate(t.rate, first.rate) {
					return nil, fmt.Errorf("%w: %s has another rate or unit in block %d; give the number of one block as Options.Variable",
						input.ErrAmbiguous, r.columns[j], b.number)
				}
			}
			samples += float64(len(b.tracks[j].values)) / float64(len(chosen.Channels))
		}
	}
	if len(r.blocks) > 1 {
		r.src.Warnf("the blocks of the recording are joined, with an event at each join; Options.Variable can give the number of one")
	}
	r.src.Declare(samples, chosen)
	return format.Batches(chosen, r.next), nil
}

func (r *labChart) next(b *format.Block) error {
	if len(r.blocks) == 0 {
		return io.EOF
	}
	current := r.blocks[0]
	n := r.length(current)
	if r.given == 0 {
		if b.Start > 0 {
			b.Events = append(b.Events, format.PointEvent(b.Start, fmt.Sprint("block ", current.number)))
		}
		for _, c := range current.comments {
			b.Events = append(b.Events, format.PointEvent(b.Start+min(int64(n), format.NearestSample(c.seconds*r.columns[r.Channels[0]].Rate)), c.text))
		}
	}
	for end := min(n, r.given+max(1, format.BatchValues/len(r.Channels))); r.given < end; r.given++ {
		if r.Label >= 0 {
			t := current.tracks[r.Label]
			if err := r.src.AppendLabel(b, t.at(int(int64(r.given)*int64(len(t.values))/int64(n)))); err != nil {
				return err
			}
		}
		for _, j := range r.Channels {
			b.Signal.Data = append(b.Signal.Data, current.tracks[j].at(r.given))
		}
	}
	if r.given == n {
		r.blocks, r.given = r.blocks[1:], 0
	}
	return nil
}
