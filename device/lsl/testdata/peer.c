// A sender and a reader that use liblsl, for the tests in liblsl_test.go.
//
//   peer send|read NAME FORMAT CHANNELS RATE FROM COUNT [paced]
//
// Sample i has the time 1000 + i/RATE, and values by the formula of the tests. The sender
// waits for a reader, sends, and stays until its input ends. The reader prints "ready" once
// it has subscribed and "half" halfway, and fails at the first thing that is not as it should be.
#include <lsl_c.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define MAX_CHANNELS 200
#define CHUNK 20
#define WAIT 60.0
#define REQUIRE(ok) do { if (!(ok)) { fprintf(stderr, "peer.c:%d: not so: %s\n", __LINE__, #ok); exit(1); } } while (0)

static const char *name;
static lsl_channel_format_t format;
static int channels, from, count;
static double rate;

static double number(int i) {
	int32_t x = (int32_t)((uint32_t)i * 2654435761u);
	switch (format) {
	case cft_float32: return (x >> 8) / 64.0;
	case cft_double64: return x / 3.0;
	case cft_int8: return x >> 24;
	case cft_int16: return x >> 16;
	case cft_int32: return x;
	default: return x * 1048576.0;
	}
}

// Texts have from 0 to 399 bytes, so both widths of a length occur.
static char *text(char *dst, int i) {
	int n = i * 37 % 400;
	memset(dst, 'a' + i % 26, n);
	dst[n] = 0;
	return dst;
}

static char *label(int channel) {
	static char buf[32];
	snprintf(buf, sizeof buf, "muscle <%d>", channel);
	return buf;
}

static void send_samples(int paced) {
	lsl_streaminfo info = lsl_create_streaminfo(name, "EMG", channels, rate, format, name);
	lsl_xml_ptr list = lsl_append_child(lsl_get_desc(info), "channels");
	for (int c = 0; c < channels; c++) {
		lsl_xml_ptr channel = lsl_append_child(list, "channel");
		lsl_append_child_value(channel, "label", label(c));
		lsl_append_child_value(channel, "unit", "µV");
	}
	lsl_outlet outlet = lsl_create_outlet(info, 0, 360);
	REQUIRE(outlet);
	printf("ready\n");
	REQUIRE(lsl_wait_for_consumers(outlet, WAIT));
	double start = lsl_local_clock();
	for (int i = from; i < from + count; i += CHUNK) {
		static double values[CHUNK * MAX_CHANNELS];
		static char texts[CHUNK * MAX_CHANNELS][400];
		static const char *pointers[CHUNK * MAX_CHANNELS];
		for (int k = 0; k < CHUNK * channels; k++) {
			values[k] = number(i * channels + k);
			if (format == cft_string) pointers[k] = text(texts[k], i * channels + k);
		}
		double early = start + (i - from) / rate - lsl_local_clock();
		if (paced && early > 0) usleep(early * 1e6);
		double last = 1000 + (i + CHUNK - 1) / rate;
		REQUIRE(0 == (format == cft_string ? lsl_push_chunk_strt(outlet, pointers, CHUNK * channels, last)
		                                   : lsl_push_chunk_dt(outlet, values, CHUNK * channels, last)));
	}
	while (getchar() != EOF) {}
	lsl_destroy_outlet(outlet);
}

static void read_samples(void) {
	lsl_streaminfo found;
	int32_t failure = 0;
	REQUIRE(lsl_resolve_byprop(&found, 1, "name", name, 1, WAIT) == 1);
	lsl_inlet inlet = lsl_create_inlet(found, 360, 0, 1);
	lsl_streaminfo info = lsl_get_fullinfo(inlet, WAIT, &failure);
	REQUIRE(!failure && lsl_get_channel_count(info) == channels && lsl_get_nominal_srate(info) == rate);
	REQUIRE(lsl_get_channel_format(info) == format && !strcmp(lsl_get_type(info), "EMG"));
	lsl_xml_ptr channel = lsl_child(lsl_child(lsl_get_desc(info), "channels"), "channel");
	for (int c = 0; c < channels; c++, channel = lsl_next_sibling(channel)) {
		REQUIRE(!strcmp(lsl_child_value_n(channel, "label"), label(c)) && !strcmp(lsl_child_value_n(channel, "unit"), "µV"));
	}
	REQUIRE(fabs(lsl_time_correction(inlet, WAIT, &failure)) < 0.05 && !failure);
	lsl_open_stream(inlet, WAIT, &failure);
	REQUIRE(!failure);
	printf("ready\n");
	for (int i = from; i < from + count; i++) {
		double values[MAX_CHANNELS];
		char *texts[MAX_CHANNELS], want[400];
		double time = format == cft_string ? lsl_pull_sample_str(inlet, texts, channels, WAIT, &failure)
		                                   : lsl_pull_sample_d(inlet, values, channels, WAIT, &failure);
		REQUIRE(!failure && fabs(time - (1000 + i / rate)) < 1e-9);
		for (int c = 0; c < channels; c++) {
			if (format == cft_string) {
				REQUIRE(!strcmp(texts[c], text(want, i * channels + c)));
				lsl_destroy_string(texts[c]);
			} else {
				REQUIRE(values[c] == number(i * channels + c));
			}
		}
		if (i + 1 == from + count / 2) printf("half\n");
	}
	printf("whole\n");
	lsl_destroy_inlet(inlet);
}

int main(int argc, char **argv) {
	static const char *formats[] = {"", "float32", "double64", "string", "int32", "int16", "int8", "int64"};
	REQUIRE(argc >= 8);
	setbuf(stdout, NULL);
	for (int f = 1; f < 8; f++) {
		if (!strcmp(argv[3], formats[f])) format = f;
	}
	name = argv[2], channels = atoi(argv[4]), rate = atof(argv[5]), from = atoi(argv[6]), count = atoi(argv[7]);
	REQUIRE(format && channels <= MAX_CHANNELS && count % CHUNK == 0);
	if (!strcmp(argv[1], "send")) send_samples(argc > 8);
	else read_samples();
	return 0;
}
