package main

func Example() {
	main()
	// Output:
	// Next day, with the band turned by 3 and channel 5 dead, a synthetic wearer holds fist, open and pinch:
	// fist, at a strength of up to 1.0
	// open, at a strength of up to 0.9
	// pinch, at a strength of up to 1.0
	// It found a turn of 3, and channel 5: flat from 39.
}
