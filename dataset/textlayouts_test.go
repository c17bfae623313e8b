package dataset_test

import (
	"bytes"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

const viconSections = `Events
100
Subject,Context,Name,Time (s),Description
S,Left,Foot Off,0.11,The toe leaves the ground
S,Right,Foot Strike,0.104,
S,Right,Foot Off,0.01,

Joints
100
,,S:Knee
Frame,Sub Frame,RX
,,deg
11,0,5.5

Devices
200
,,Plate - Force,Myon EMG - Voltage,,Box - Voltage
Frame,Sub Frame,Fz,VL,Temp R,Gon
,,N,V,V,V
11,0,700.5,0.5,1,2.5
11,1,701.5,-1,2,2.25
12,0,702.5,0.25,0,2.5

Trajectories
100
,,S:Toe,,,S:Heel,,
Frame,Sub Frame,X,Y,Z,X,Y,Z
,,mm,mm,mm,mm,mm,mm
11,0,1,2,3,4,5,6.5
`

func labChartBlock(interval, span, rows string) string {
	return "Interval=\t" + interval + "\nTimeFormat=\tStartOfBlock\nChannelTitle=\tGrip\tFlexor\nRange=\t10.000 V\t" + span + "\nUnitName=\tN\t*\n" + rows
}

var labChartBlocks = labChartBlock("0.001 s", "2.000 mV", "0\t5\t0.5\n0.001\t6\t-1\t#* go #2 hard \n") + labChartBlock("1 ms", "500.0 uV", "0\t7\t250\n0.001\t8\t-1.5e2\n")

const biopacNotes = "walk.acq\nRecording on: 2024-05-03 10:00:00\n0.5 msec/sample\n2 channels\nVL, left\nmV\nClench\nkg\n"

// textLayouts has invented values in the layouts whose headers the general rules misread.
var textLayouts = []textCase{
	{name: "Vicon sections", text: viconSections, want: "Vicon Nexus|200|4 VL V,5 Temp R V|3|[0.5 1 -1 2 0.25 0]|Right Foot Strike@1|Left Foot Off@2", warning: `"Gon"`},
	{name: "Vicon trajectories", text: viconSections, opt: dataset.Options{Variable: "trajectories", Columns: []string{"S:Heel: Z"}},
		want: "Vicon Nexus|100|8 S:Heel: Z mm|1|[6.5]|Right Foot Strike@0", warning: "after the last sample"},
	{name: "Vicon, padded", text: "Devices,,,,,\n1000,,,,,\n,,Myon - Voltage,,,\nFrame,Sub Frame,1,2,,\n,,V,V,,\n1,0,0.5,1,,\n1,1,-1,2,,\n,,,,,\nTrajectories,,,,,\n100,,,,,\n1,0,1,2,3,4\n",
		want: "Vicon Nexus|1000|3 1 V,4 2 V|2|[0.5 1 -1 2]"},
	{name: "LabChart blocks", text: labChartBlocks, want: "LabChart|1000|3 Flexor mV|4|[0.5 -1 0.25 -0.15]|go@1|hard@1|block 2@2", warning: "joined"},
	{name: "LabChart, one block", text: labChartBlocks, opt: dataset.Options{Variable: "2"}, want: "LabChart|1000|3 Flexor uV|2|[250 -150]"},
	{name: "LabChart with dates", text: labChartBlock("0.001 s", "2.000 mV", "5/3/2024\t0\t5\t0.5\n5/3/2024\t0.001\t6\t-1\n"), want: "LabChart|1000|4 Flexor mV|2|[0.5 -1]"},
	{name: "LabChart without times", text: labChartBlock("0.001 s", "2.000 mV", "5\t0.5\n6\t-1\n"), want: "LabChart|1000|2 Flexor mV|2|[0.5 -1]"},
	{name: "Biopac", text: biopacNotes + "min\tCH1\tCH40\t\n\t2\t2\t\n0\t0.5\t4\t\n8.33333E-06\t-1\t5\t\n", want: "Biopac|2000|2 VL, left mV|2|[0.5 -1]"},
	{name: "Biopac without times", text: biopacNotes + "CH1\tCH2\n2\t2\n0.5\t4\n-1\t5\n", want: "Biopac|2000|1 VL, left mV|2|[0.5 -1]"},
	{name: "Biopac without a header", text: biopacNotes + "0.5\t4\n-1\t5\n", want: "Biopac|2000|1 VL, left mV|2|[0.5 -1]"},
	{name: "Biopac without notes", text: "milliSec,CH1,CH2,\n,3 samples,3 samples,\n0,0.5,4,\n1,-1,2,\n2,1,5,\n", want: "Biopac|1000|2 CH1,3 CH2|3|[0.5 4 -1 2 1 5]"},
	{name: "Biometrics", text: `File Name: knee.log
Channel 4: 'Recto Femoral', 3 values, engineering units: mV, no filters.
Channel 8: 'FX', 1 values, engineering units: deg, no filters, extrapolated from 50 to 1000 samples per second.
Digitals combined (event=16, d=8, c=4, b=2, a=1): 3 values, .

0.5	2.5	0
-1	2.5	16
0.25	2.75	0
`, want: "Biometrics|1000|1 Recto Femoral mV|3|[0.5 -1 0.25]|16@1"},
	{name: "Shimmer Consensys", text: `"sep=;"
Arm_Timestamp_Unix_CAL;Arm_Battery_CAL;Arm_ECG_EMG_Status1_CAL;Arm_EMG_CH1_24BIT_CAL;Arm_Ext_Exp_A6_CAL;Arm_Event_Marker_CAL;
ms;mV;no_units;mV;mV;no_units;
1.6000000000000000E12;3700.5;128.0;0.5;12.5;-1.0;
1.6000000000009766E12;3701.5;128.0;-1.0;11.5;2.0;
1.6000000000019531E12;3700.5;128.0;0.25;12.5;-1.0;
1.6000000000048828E12;3700.5;128.0;2.0;12.5;-1.0;
`, want: "Shimmer|1024|4 Arm_EMG_CH1_24BIT_CAL mV|4|[0.5 -1 0.25 2]|2.0@1", warning: "irregular"},
	{name: "ShimmerCapture", text: `Shimmer,Shimmer,Shimmer,Shimmer
Timestamp,Timestamp,EMG CH1,EMG CH1
RAW,CAL,RAW,CAL
no units,mSecs,no units,mVolts
64,1.953125,900,0.5
128,3.90625,-1800,-1
`, want: "Shimmer|512|4 EMG CH1 mVolts|2|[0.5 -1]"},
	{name: "Delsys API", text: "Sensor 1\nEMG 1 (1259.26),ACC X (148.15)\n0.5,0.9\n-1,0.8\n0.25,\n", want: "Delsys|1259.26|1 EMG 1|3|[0.5 -1 0.25]"},
	{name: "Delsys API with times", text: `(1)Avanti,,,,(2)Avanti,
EMG 1 Time Series,EMG 1 (2000.0),ACC X Time Series,ACC X (148.148),EMG 1 Time Series,EMG 1 (2000.0)
0,0.5,0,0.9,0,1
0.0005,-1,,,0.0005,2
`, want: "Delsys|2000|2 (1)Avanti: EMG 1,6 (2)Avanti: EMG 1|2|[0.5 1 -1 2]"},
	{name: "Arduino", text: "w:4,env:3\n" + strings.Repeat("raw:431,env:30.5,max:1023\nraw:-7,env:31,max:1023\n", 3) + "raw:1,en,", opt: at100,
		want: "Arduino plotter|100|1 raw,2 env|6|[431 30.5 -7 31 431 30.5]", warning: "before the first"},
}

func TestTextLayouts(t *testing.T) {
	for _, c := range append(textLayouts,
		textCase{name: "Arduino's monitor", text: "10:00:00.101 -> Ready\n10:00:00.101 -> A0: 5 A1: 7\n10:00:00.134 -> A0: 3 A1: 8\n", opt: at100,
			want: "Arduino plotter|100|1 A0,2 A1|2|[5 7 3 8]", warning: "before the first"},
		textCase{name: "Arduino's monitor, no labels", text: "10:00:00.101 -> 5,7\n10:00:00.134 -> 3,2\n", opt: at100, want: "Arduino plotter|100|1,2|2|[5 7 3 2]"},
		textCase{name: "Biopac, a channel without a unit", text: "1 msec/sample\n2 channels\nVL\n\nRF\n\nCH1\tCH2\n2\t2\n1\t4\n-1\t2\n", want: "Biopac|1000|1 VL,2 RF|2|[1 4 -1 2]"},
		textCase{name: "Vicon, a word among the rows", text: "Devices\n100\nFrame,Sub Frame,a\n,,V\n1,0,5\noops\n2,0,6\n", want: "Vicon Nexus|100|3 a V|1|[5]", warning: `"oops" on line 6`},
		textCase{name: "numbers in brackets", text: "EMG (101),EMG (102)\n1,2\n", opt: at100, want: "100|1 EMG (101),2 EMG (102)|1|[1 2]"},
	) {
		t.Run(c.name, c.check)
	}
}

func TestResavedLayoutsReadTheSame(t *testing.T) {
	for _, c := range textLayouts {
		t.Run(c.name, func(t *testing.T) { checkResaved(t, c.text, c.opt, 48) })
	}
}

func TestResavedExportsOfLaboratoriesReadTheSame(t *testing.T) {
	for _, name := range strings.Fields("arduino.txt biometrics.txt biopac.txt labchart.txt shimmer.csv vicon.csv vicon-sections.csv vicon-unpadded.csv") {
		t.Run(name, func(t *testing.T) {
			content, err := os.ReadFile(testkit.Shared(t, "data/exports/"+name))
			testkit.NoError(t, err)
			lines := strings.SplitAfter(string(content), "\n")
			checkResaved(t, strings.Join(lines[:min(len(lines), 260)], ""), dataset.Options{Rate: map[string]float64{"arduino.txt": 1000}[name]}, 16)
		})
	}
}

// The layout of these is found from the first lines, and the rest comes later.
func TestLongLayouts(t *testing.T) {
	rows := func(format string) string {
		return textOf(5000, func(i, x int) string { return fmt.Sprintf(format, i, x) })
	}
	for text, want := range map[string]string{
		"Devices\n1000\n,,EMG\nFrame,Sub Frame,a\n,,V\n" + rows("%d,0,%d") + "\nTrajectories\n100\n1,0,4\n":                    "Vicon Nexus|1000|3 a V|5000|[-6 8 -1 -10 4 -5]",
		labChartBlock("1 s", "1 V", rows("%d\t0\t%d")) + labChartBlock("1 s", "1 V", rows("%d\t0\t%d")+"5000\t0\t1\t#* end\n"): "LabChart|1|3 Flexor V|10001|[-6 8 -1 -10 4 -5]|block 2@5000|end@10000",
	} {
		if rec := readEveryWay(t, []byte(text), dataset.Options{}); textSummary(rec) != want || len(rec.Warnings) > 1 {
			t.Errorf("got %s with the warnings %q, want %s", textSummary(rec), rec.Warnings, want)
		}
	}
}

func TestLayoutErrorsNameTheCause(t *testing.T) {
	for _, c := range []struct {
		text   string
		cause  error
		phrase string
	}{
		{labChartBlock("1 ms", "2 mV", "0\t5\t1\n") + labChartBlock("2 ms", "2 mV", "0\t5\t1\n"), dataset.ErrAmbiguous, "block 2, from line 12"},
		{labChartBlock("1 ms", "2 mV", ""), emg.ErrEmpty, "ends before"},
		{"Trajectories" + strings.Split(viconSections, "Trajectories")[1], dataset.ErrMissing, `"Trajectories"`},
		{strings.Replace(viconSections, "-1,2,", "-1,?!,", 1), dataset.ErrFormat, "line 21"},
		{biopacNotes + "sec\tCH1\n\t2\n0\t1\n", dataset.ErrFormat, "lists 2 channels"},
		{"a:1,b:2\na:1\na:3,b:1\na:2,b:2\na:1,b:0\n", dataset.ErrFormat, "line 2"},
		{"a:431,302\na:407,592\n", dataset.ErrAmbiguous, "one value or two"},
	} {
		expectRefusal(t, []byte(c.text), dataset.Options{Rate: 200}, c.cause, c.phrase)
	}
}

func FuzzLayouts(f *testing.F) {
	var seeds [][]byte
	for _, c := range textLayouts {
		seeds = append(seeds, []byte(c.text))
	}
	var own bytes.Buffer
	testkit.NoError(f, dataset.WriteCSV(&own, emg.Signal{Data: []float64{1, 2}, Channels: 2, Rate: 5}, dataset.WriteOptions{Time: true, Units: []string{"mV", ""}}))
	fuzzBinary(f, append(seeds, own.Bytes())...)
}
