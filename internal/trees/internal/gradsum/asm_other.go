//go:build noasm || !(amd64 || arm64)

package gradsum

func addRowsVector(*int64, int, *uint8, *int32, *int32, int) {
	panic("gradsum: this build has only the portable kernel")
}
