package neon

// SetArg overwrites a pointer or integer parameter, whose address can then serve
// as a variable.
func (f *File) SetArg(name string, n R) {
	move, address := locate(f.signature.Params().Lookup(name))
	f.Ins("%s %v, %s", move, n, address)
}
