package lanes

import (
	"math"

	"github.com/semg-go/semg/dtw/internal/wavefront"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/cpu"
	"github.com/semg-go/semg/internal/scratch"
)

// MaxWidth is the most lanes that a batch has.
const MaxWidth = 32

// Width returns the lanes of a batch, which are those of two vectors.
func Width[T wavefront.Float](level cpu.Level) int { return 2 * PerVector[T](level) }

// Batch sweeps the matrices of several pairs at once, row by row. Every array has
// the values of all lanes side by side, so no lane waits for another and nothing
// is shuffled. Call Begin, load the rows, then for each set of columns load them,
// set Penalty and Limit, and call Sweep.
type Batch[T wavefront.Float] struct {
	batchArgs[T]
	level                cpu.Level
	width, channels, n   int
	cost                 Mode
	extras               int // bits of the mode
	firstLag             int // of the weights and the masks
	rowData, colData     []T
	edgeData             []T // the totals of the last row swept, from column -1 on
	weightData, maskData []T // for each lag a weight, and 0 or infinity in each lane
	blank                []T // infinities
}

type batchArgs[T wavefront.Float] struct {
	rows, cols, edge         *T
	from, to                 *int
	weights, masks           *T
	count, stride, mode, lag int
	// In the last row, the first column swept, and those outside which every lane
	// is above its limit.
	first, liveFrom, liveTo int
	// Totals above a lane's Limit need not be right. A lane that is not in use
	// has a negative one.
	Penalty, Limit [MaxWidth]T
}

// Begin readies the batch for first series of n samples.
func (b *Batch[T]) Begin(level cpu.Level, cost Mode, channels, n int) {
	b.level, b.cost, b.width, b.channels, b.n = level, cost, Width[T](level), channels, n
	b.stride = channels * b.width * sizeOf[T]()
	b.rowData = scratch.Aligned(b.rowData, (n+1)*channels*b.width) // the kernel reads rows in twos
	if b.blank == nil {
		b.blank = scratch.Aligned(b.blank, 512)
		wavefront.Fill(b.blank, T(math.Inf(1)))
	}
}

// Columns readies the batch for second series of at most m samples.
func (b *Batch[T]) Columns(m int) {
	b.colData, b.edgeData = scratch.Aligned(b.colData, m*b.channels*b.width), scratch.Aligned(b.edgeData, (m+1)*b.width)
	b.extras = 0
}

// Load packs the pair of one lane.
func (b *Batch[T]) Load(lane int, rows, cols []float64, p wavefront.Packing) {
	pack(b.rowData[lane:], b.width, rows, p)
	pack(b.colData[lane:], b.width, cols, p)
	b.pad(lane, len(cols))
}

// pad closes the columns of a lane after so many values.
func (b *Batch[T]) pad(lane, values int) {
	for at := values*b.width + lane; at < len(b.colData); at += b.width {
		b.colData[at] = T(math.Inf(1))
	}
}

// ShareRows gives every lane the same first series, as it is.
func ShareRows(b *Batch[float64], rows []float64) {
	if b.level < cpu.AVX2 || len(rows) < 2 {
		for i, v := range rows {
			wavefront.Fill(b.rowData[i*b.width:][:b.width], v)
		}
		return
	}
	args := transposeArgs{dst: &b.rowData[0], count: len(rows), stride: 8 * b.width}
	for lane := range b.width {
		args.sources[lane] = &rows[0]
	}
	run(transpose64, b.level, &args)
}

type transposeArgs struct {
	dst           *float64
	count, stride int
	energy        float64
	sources       [MaxWidth / 2]*float64
}

// LoadColumns gives the lanes their second series, as they are. The shortest has
// common values. It returns at least the sum of all squares.
func LoadColumns(b *Batch[float64], series []emg.Signal, common int) (energy float64) {
	if b.level < cpu.AVX2 || common < 2 {
		common = 0
	} else {
		args := transposeArgs{dst: &b.colData[:common*b.width][0], count: common, stride: 8 * b.width}
		for lane := range b.width {
			args.sources[lane] = &series[min(lane, len(series)-1)].Data[:common][0]
		}
		run(transpose64, b.level, &args)
		if energy = args.energy; common*b.width == len(b.colData) {
			return energy
		}
	}
	for lane, s := range series {
		at := common*b.width + lane
		for _, v := range s.Data[common:] {
			b.colData[at] = v
			at += b.width
			energy += v * v
		}
		b.pad(lane, len(s.Data))
	}
	return energy
}

// Weigh multiplies the costs by weights[|j-i|], if there are any. The sweep must
// keep within the lags j-i from -most[0] to most[1].
func (b *Batch[T]) Weigh(weights []float64, most [2]int) {
	b.firstLag, b.weightData = -most[0], scratch.Resize(b.weightData, most[0]+most[1]+1)
	if b.weights = &b.weightData[0]; len(weights) > 0 {
		b.extras |= weighted
		for k := range b.weightData {
			b.weightData[k] = T(weight(weights, b.firstLag+k))
		}
	}
}

// Confine keeps each lane to the lags from -left[lane] to right[lane]. It follows
// Weigh.
func (b *Batch[T]) Confine(left, right []int) {
	b.maskData = scratch.Aligned(b.maskData, len(b.weightData)*b.width)
	b.masks, b.extras = &b.maskData[0], b.extras|masked
	clear(b.maskData)
	for lane := range left {
		for k := range -left[lane] - b.firstLag {
			b.maskData[k*b.width+lane] = T(math.Inf(1))
		}
		for k := right[lane] + 1 - b.firstLag; k < len(b.weightData); k++ {
			b.maskData[k*b.width+lane] = T(math.Inf(1))
		}
	}
}

// Start puts the sweep before the first row. Unless limited, no limit is finite.
func (b *Batch[T]) Start(limited, penalty bool) {
	for edge := b.edgeData[b.width:]; len(edge) > 0; {
		edge = edge[copy(edge, b.blank):]
	}
	clear(b.edgeData[:b.width])
	if b.liveFrom, b.liveTo = 0, 0; !limited {
		b.liveTo = len(b.edgeData) / b.width
	}
	b.cols, b.edge, b.mode = &b.colData[0], &b.edgeData[b.width], modeBits(b.cost, b.channels, 0.0)|b.extras
	if penalty {
		b.mode |= penalised
	}
}

// Sweep goes on through the rows [top, bottom), of which row i has the columns
// [from[i], to[i]). It reports whether any lane is still within its limit.
func (b *Batch[T]) Sweep(from, to []int, top, bottom int) bool {
	_ = b.colData[to[bottom-1]*b.channels*b.width-1]
	b.first = max(from[bottom-1], b.liveFrom)
	if b.level == cpu.Portable {
		b.sweepPortable(from, to, top, bottom)
	} else {
		b.rows, b.from, b.to = &b.rowData[top*b.channels*b.width], &from[top], &to[top]
		b.count, b.lag = bottom-top, -top-b.firstLag
		run(byPrecision[T](batch64), b.level, &b.batchArgs)
	}
	return b.liveFrom < b.liveTo
}

// Totals returns those of all lanes in the columns [from, to) of the last row
// swept.
func (b *Batch[T]) Totals(from, to int) []T { return b.edgeData[(from+1)*b.width : (to+1)*b.width] }

// Live reports whether a lane is still within its limit.
func (b *Batch[T]) Live(lane int) bool {
	totals, limit := b.Totals(b.liveFrom, b.liveTo), b.Limit[lane]
	for at := lane; at < len(totals); at += b.width {
		if totals[at] <= limit {
			return true
		}
	}
	return false
}

// A Row is how far a lane had come: its totals in the last row swept, from a
// column on. The others were above its limit.
type Row struct {
	from   int
	totals []float64
}

// Park copies the row of a lane.
func Park(b *Batch[float64], lane int, row *Row) {
	row.from, row.totals = b.liveFrom, scratch.Resize(row.totals, len(b.edgeData)/b.width)[:b.liveTo-b.liveFrom]
	totals := b.Totals(b.liveFrom, b.liveTo)
	for k := range row.totals {
		row.totals[k] = totals[k*b.width+lane]
	}
}

// Resume gives a lane that is not live a second series as it is, and the row that
// was parked for it after as many rows. The lane takes the limit of the first.
func Resume(b *Batch[float64], lane int, series []float64, row *Row) {
	packChannel(b.colData, lane, b.width, series, 1, 0, 1)
	if b.Limit[lane] < 0 { // it was not in use, so it may hold anything
		for at := lane; at < len(b.edgeData); at += b.width {
			b.edgeData[at] = math.Inf(1)
		}
	}
	packChannel(b.edgeData, (row.from+1)*b.width+lane, b.width, row.totals, 1, 0, 1)
	b.Limit[lane] = b.Limit[0]
	b.liveFrom, b.liveTo = min(b.liveFrom, row.from), max(b.liveTo, row.from+len(row.totals))
}
