package baseline

import "fmt"

// CSV returns a table of noise with a header. Each cell has the given format.
func CSV(cell string, rows, channels int) []byte {
	var text []byte
	for c := range channels {
		text = fmt.Appendf(text, "emg%d,", c+1)
	}
	for i, v := range Noise(1, rows, channels, 1).Data {
		if i%channels == 0 {
			text[len(text)-1] = '\n'
		}
		text = append(fmt.Appendf(text, cell, 30*v), ',')
	}
	text[len(text)-1] = '\n'
	return text
}
