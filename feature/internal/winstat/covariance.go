package winstat

// Center puts in dst, which must not overlap src, each channel of src less its
// mean. A constant channel gives exact zeros. There is at least one sample.
func Center(dst, src []float64, channels int) {
	dst = dst[:len(src)]
	n, s := len(src)/channels, widest(channels)
	if s == nil {
		centerPortable(dst, src, channels, 1/float64(n))
		return
	}
	for c := range s.starts(channels) {
		s.center(&dst[c], &src[c], n, channels*valueSize, 1/float64(n))
	}
}

func centerPortable(dst, src []float64, channels int, perSample float64) {
	for c, origin := range src[:channels] {
		sum := 0.0
		for i := c; i < len(src); i += channels {
			sum += src[i] - origin
		}
		mean := float64(sum * perSample) // rounded, as in the kernels
		for i := c; i < len(src); i += channels {
			dst[i] = src[i] - origin - mean
		}
	}
}

// Gram fills the square matrix dst with the sum of the products of each pair of
// channels, over at least one sample.
func Gram(dst, src []float64, channels int) {
	dst = dst[:channels*channels]
	if s := widest(channels); s == nil {
		gramPortable(dst, src, channels)
	} else {
		for i := range s.starts(channels) {
			for j := range s.starts(channels) {
				if j >= i {
					s.gram(&dst[i*channels+j], &src[i], &src[j], len(src)/channels, channels*valueSize)
				}
			}
		}
	}
	for i := range channels {
		for j := range i {
			dst[i*channels+j] = dst[j*channels+i]
		}
	}
}

// gramPortable fills the upper triangle.
func gramPortable(dst, src []float64, channels int) {
	for i := range channels {
		for j := i; j < channels; j++ {
			sum := 0.0
			for at := 0; at < len(src); at += channels {
				sum += src[at+i] * src[at+j]
			}
			dst[i*channels+j] = sum
		}
	}
}
