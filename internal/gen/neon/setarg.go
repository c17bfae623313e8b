package neon

// SetArg overwrites a pointer or integer parameter, whose place can then serve
// as a variable.
func (f *File) SetArg(name string, n R) {
	move, place := locate(f.signature.Params().Lookup(name))
	f.Ins("%s %v, %s", move, n, place)
}
