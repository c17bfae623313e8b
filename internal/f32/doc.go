// Package f32 has the float32 kernels of the deep networks: matrix products
// whose operands may be strided views, such as the patches of an image, and
// arithmetic on whole arrays.
//
// An operand that is too short is a mistake of the caller's, and panics before
// any assembly runs. Results differ in rounding between kernel families, but
// never with how a product is divided into blocks.
package f32
