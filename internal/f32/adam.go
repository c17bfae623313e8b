package f32

// Adam is the constants of one step of Kingma and Ba's optimiser, in the order
// in which the kernels read them.
type Adam struct {
	Scale, L2    float32 // the gradient counts as g*Scale + w*L2
	Keep1, Take1 float32 // m = m*Keep1 + gradient*Take1
	Keep2, Take2 float32 // v = v*Keep2 + gradient²*Take2
	Rate         float32 // dst = w - Rate*m/(√v + Epsilon)
	Epsilon      float32
	// Tiny is added to m and v and taken away again. That rounds off the averages
	// of an idle weight before they decay into denormal numbers, which are slow.
	Tiny float32
}

// Step updates the averages m and v with the gradient g, and puts the new
// weights in dst.
func (k *Adam) Step(dst, w, g, m, v []float32) {
	if f, whole, tail := kernels(dst, w, g, m, v); f != nil {
		f.adam(&dst[0], &w[0], &g[0], &m[0], &v[0], &k.Scale, whole, tail)
		return
	}
	for i := range dst {
		gradient := g[i]*k.Scale + w[i]*k.L2
		m[i] = float32(m[i]*k.Keep1+gradient*k.Take1+k.Tiny) - k.Tiny
		v[i] = float32(v[i]*k.Keep2+gradient*gradient*k.Take2+k.Tiny) - k.Tiny
		dst[i] = w[i] - m[i]/(sqrt(v[i])+k.Epsilon)*k.Rate
	}
}
