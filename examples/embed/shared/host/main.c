// Prints the gestures in lines of comma-separated samples: host MODEL <samples.csv
#include <stdio.h>
#include <stdlib.h>

#include "libsemg.h"

static void check(char *error) {
	if (error) {
		fprintf(stderr, "%s\n", error);
		free(error);
		exit(1);
	}
}

int main(int argc, char **argv) {
	if (argc != 2) {
		fprintf(stderr, "usage: host MODEL <samples.csv\n");
		return 2;
	}
	uintptr_t stream;
	int channels;
	double rate;
	check(SemgOpen(argv[1], &stream, &channels, &rate));

	for (char line[8192]; fgets(line, sizeof line, stdin);) {
		double sample[256];
		size_t n = 0;
		for (char *p = line, *end; n < 256; p = end + (*end == ','), n++) {
			sample[n] = strtod(p, &end);
			if (end == p) break;
		}
		if (n == 0) continue; // a header
		check(SemgPush(stream, sample, n));
		for (char *gesture; (gesture = SemgNext(stream)); free(gesture)) puts(gesture);
	}
	SemgClose(stream);
	return 0;
}
