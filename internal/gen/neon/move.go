package neon

// Load reads 16 bytes at an offset from base.
func (f *File) Load(d V, base R, offset int) { f.Ins("FMOVQ %d(%v), %s", offset, base, d.F()) }

// Store writes 16 bytes at an offset from base.
func (f *File) Store(base R, offset int, n V) { f.Ins("FMOVQ %s, %d(%v)", n.F(), offset, base) }

// Move copies n.
func (f *File) Move(d, n V) { f.Ins("VMOV %v.B16, %v.B16", n, d) }

// Zero clears d.
func (f *File) Zero(d V) { f.Ins("VMOVI $0, %v.B16", d) }

// And sets d to the bits that n and m share.
func (f *File) And(d, n, m V) { f.Ins("VAND %v.B16, %v.B16, %v.B16", m, n, d) }

// Select replaces each bit of mask by that of n where it is set, and by that of
// m where it is clear.
func (f *File) Select(mask, n, m V) { f.Ins("VBSL %v.B16, %v.B16, %v.B16", m, n, mask) }

// Dup sets every lane of d to one lane of n.
func (f *File) Dup(s Shape, d, n V, lane int) {
	f.Ins("VDUP %v.%c[%d], %v.%v", n, s.String()[0], lane, d, s)
}

// Ext sets d to the lanes of low from the given one on, followed by the first
// lanes of high.
func (f *File) Ext(s Shape, d, low, high V, lane int) {
	f.Ins("VEXT $%d, %v.B16, %v.B16, %v.B16", lane*16/s.Lanes(), high, low, d)
}
