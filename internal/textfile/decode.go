// Package textfile reads text as people and spreadsheets save it: lines in any
// common encoding and with any line end, the cells of a line, and their numbers.
package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const sniffSize = 512

// decode returns r as UTF-8 if it is UTF-16 or UTF-32, and else as it is. A
// byte-order mark stays in the text.
func decode(r io.Reader) (io.Reader, error) {
	buffered := bufio.NewReader(r)
	start, err := buffered.Peek(sniffSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	if enc := wideEncoding(start); enc != nil {
		return enc.NewDecoder().Reader(buffered), nil
	}
	return buffered, nil
}

// wideEncoding recognises UTF-16 or UTF-32 by its byte-order mark, and UTF-16
// also by the zero byte in every ASCII character.
func wideEncoding(start []byte) encoding.Encoding {
	var zeros [2]int
	for i, b := range start {
		if b == 0 {
			zeros[i%2]++
		}
	}
	marked := func(mark string) bool { return bytes.HasPrefix(start, []byte(mark)) }
	mostly := func(parity int) bool { return zeros[parity] > len(start)/4 && zeros[1-parity] <= len(start)/16 }
	switch {
	case marked("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case marked("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case marked("\xff\xfe"), mostly(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case marked("\xfe\xff"), mostly(0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}
