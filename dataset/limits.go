package dataset

// Limits bounds what reading one file may cost. A zero field takes its default,
// which is well above real recordings: lower them for files from strangers.
type Limits struct {
	// FileBytes bounds the file as stored. The default is 16 GiB.
	FileBytes int64
	// DecompressedBytes bounds what its compressed parts expand to, in all. The
	// default is 16 GiB.
	DecompressedBytes int64
	// MemoryBytes bounds the arrays that are read, at 8 bytes a number. Declared
	// dimensions are held against it before anything is allocated. The default
	// is 4 GiB, or 2 GiB on a 32-bit machine.
	MemoryBytes int64
	// Depth bounds how far cells and structs nest. The default is 64.
	Depth int
}
