package dataset_test

import (
	"encoding/json"
	"os"
	"strings"
	"testing"

	"github.com/semg-go/semg/dataset"
	"github.com/semg-go/semg/emg"
	"github.com/semg-go/semg/internal/testkit"
)

// textExports has invented values in the layouts of several versions of each program.
var textExports = []textCase{
	{name: "OpenSignals, mixed sensors", text: `# OpenSignals Text File Format. Version 1
# {"00:01": {"position": 0, "sampling rate": 700, "sync interval": 2, "sensor": ["ECG", "EMG", "XYZ"], "column": ["nSeq", "DI", "CH1", "CH2", "CH3"], "special": [{}, {}, {}]}}
# EndOfHeader
0	0	100	32700	5	
1	0	101	32800	6	
`, want: "OpenSignals|700|4 CH2|2|[32700 32800]"},
	{name: "OpenSignals, two devices", text: `# OpenSignals Text File Format
# {"b": {"sensor": ["EMGBITREV"], "column": ["nSeq", "DI", "CH1"], "position": 1, "sampling rate": 1000}, "a": {"sensor": ["EMGBITREV", "EDABITREV"], "column": ["nSeq", "I1", "O1", "A1", "A2"], "position": 0, "sampling rate": 1000}}
# EndOfHeader
0	0	1	500	9	0	0	510
1	0	1	490	9	1	0	520
`, want: "OpenSignals|1000|4 A1,8 CH1|2|[500 510 490 520]"},
	{name: "OpenSignals, first versions", text: `# {"SamplingFrequency": "1000", "ColumnLabels": ["SeqN", "Digital0", "EMG", "ACC"]}
# EndOfHeader
0	1	512	300
1	1	508	301
`, want: "OpenSignals|1000|3 EMG|2|[512 508]"},
	{name: "OpenSignals, through a spreadsheet", text: `# OpenSignals Text File Format;;
"# {""a"": {""sensor"": [""RAW""], ""column"": [""nSeq"", ""I1"", ""A1""], ""sampling rate"": 100}}";;
# EndOfHeader;;
0;1;512
1;1;508
`, want: "OpenSignals|100|3 A1|2|[512 508]"},
	{name: "OpenBCI 2", text: `%OpenBCI Raw EEG Data
%
%Sample Rate = 200.0 Hz
%First Column = SampleIndex
%Other Columns = EEG data in microvolts followed by Accel Data (in G)
0, 1.50, -2.00, 3.00, 4.00, 0.00, 0.10, 0.90, 12:00:01.100
1, 2.50, -1.00, 1.00, 2.00, 0.00, 0.00, 0.00, 12:00:01.100
`, want: "OpenBCI|200|2 EXG Channel 0 uV,3 EXG Channel 1 uV,4 EXG Channel 2 uV,5 EXG Channel 3 uV|2|[1.5 -2 3 4 2.5 -1]"},
	{name: "OpenBCI 4", text: `%OpenBCI Raw EEG Data
%Number of channels = 2
%Sample Rate = 250.0 Hz
%Last Column = Timestamp 
0, 1.50, -2.00, 0.040, 0.420, 0.238, 12:00:01.100, 1500000001100
1, 2.50, -1.00, 0.000, 0.000, 0.000, 12:00:01.107, 1500000001107
`, want: "OpenBCI|250|2 EXG Channel 0 uV,3 EXG Channel 1 uV|2|[1.5 -2 2.5 -1]"},
	{name: "OpenBCI 5", text: `%OpenBCI Raw EXG Data
%Number of channels = 1
%Sample Rate = 125 Hz
Sample Index, EXG Channel 0, Accel Channel 0, Other, Analog Channel 0, Timestamp, Marker Channel, Timestamp (Formatted)
0.0, 1.5, 0.1, 192.0, 0.0, 1.600000001100E9, 0.0, 2020-09-13 12:26:41.100
2.0, -2.5, 0.1, 192.0, 0.0, 1.600000001101E9, 3.0, 2020-09-13 12:26:41.101
4.0, 0.5, 0.1, 192.0, 0.0, 1.600000001121E9, 0.0, 2020-09-13 12:26:41.121
`, want: "OpenBCI|125|2 EXG Channel 0 uV|3|[1.5 -2.5 0.5]|3.0@1"},
	{name: "OpenBCI's BrainFlow table", text: strings.Repeat("0\t1.5\t2\t3\t4\t0.1\t0.2\t0.9\t0\t0\t0\t0\t0\t1600000001.1\t0\n", 2), opt: dataset.Options{Rate: 200},
		want: "OpenBCI|200|2 EXG Channel 0 uV,3 EXG Channel 1 uV,4 EXG Channel 2 uV,5 EXG Channel 3 uV|2|[1.5 2 3 4 1.5 2]"},
	{name: "EMGworks", text: `Label: R BICEPS: EMG 1 Sampling frequency: 1.925926e+003 Number of points: 3 X start: 0.000000e+000 Unit: Volts Domain Unit: s
Label: R BICEPS: ACC X 1 Sampling frequency: 1.481481e+002 Number of points: 1 X start: 0.000000e+000 Unit: g Domain Unit: s
X [s],R BICEPS: EMG 1 [Volts],X [s],R BICEPS: ACC X 1 [g]
0,1.5E-05,0,0.9
0.0005192308,-2E-05,,
0.001038462,3E-06,,
`, want: "Delsys|1925.926|2 R BICEPS: EMG 1 Volts|3|[1.5e-05 -2e-05 3e-06]"},
	{name: "EMGworks without notes", text: `X[s],"Avanti sensor 2: ACC.X 2",X[s],"Avanti sensor 2: EMG 2"
0,0.9,0,0.5
0.00675,0.8,0.0005,-0.25
,,0.001,1
`, want: "2000|4 Avanti sensor 2: EMG 2|3|[0.5 -0.25 1]", warning: "ACC.X"},
	{name: "Trigno Discover 1.4", text: `Application:, Trigno Discover (1.4.2)
Collection Length (seconds):, 0.0016
Left (101), , Right (102), , Sync (103), 
sensor mode: 55, , sensor mode: 55, , sensor mode: 423, 
EMG 1 (1259Hz), ACC X (148Hz), EMG 1 (1259Hz), ACC X (148Hz), Analog I (4444Hz), 
0.5, 0.9, -0.25, 0.8, 0.1
-1.5, , 2, , 0.2
, , , , 0.1
`, want: "Delsys|1259|1 Left (101): EMG 1,3 Right (102): EMG 1|2|[0.5 -0.25 -1.5 2]"},
	{name: "Trigno Discover 1.6, two rates", text: `Application:, Trigno Discover (1.6.4)
Date/Time:, 1/2/2024 10:00:00 AM
Left (101), Right (102)
sensor mode: 40, sensor mode: 296
EMG 1 (mV), EMG 1 (mV), Resp. Rate (BrPM)
2148.1481 Hz, 2222.2222 Hz, -1 Hz
0.5, 0.9, 
-1.5, 0.7, 
, 0.8, 
`, opt: dataset.Options{Rate: 2148.1481}, want: "Delsys|2148.1481|1 Left (101): EMG 1 mV|2|[0.5 -1.5]"},
	{name: "Trigno Discover 2", text: `Application:, Trigno Discover (2.1.0.7)
Collection Length (seconds):, 0.002
Left (101), , Right (102)
sensor mode: 40, , sensor mode: 40
EMG 1 Time Series (s), EMG 1 (mV), EMG 1 Time Series (s), EMG 1 (mV)
, 1000 Hz, , 1000 Hz
, 0.001 s, , 0.001 s, , Type, Name, Label, Time (s)
0, 0.5, 0, 1, , General, E1, E1, 0.001
0.001, -1.5, 0.001, 2, 
0.002, 0.25, 0.002, 0, 
`, want: "Delsys|1000|2 Left (101): EMG 1 mV,4 Right (102): EMG 1 mV|3|[0.5 1 -1.5 2 0.25 0]"},
	{name: "Noraxon MR3", text: `"type","begin_time","frequency","count"
"record","0.00000","1500","3"

"time","Activity","Marker","Ultium EMG.RT TIB.ANT. (uV)","Ultium EMG.Internal Accel 1 Ax (mG)","Ultium EMG.Switch 1 (On)"
0.00000,"Walk",,4.5,980,0
0.00067,,"Heel",-2,981,0
0.00133,,,1,979,1
`, want: "Noraxon|1500|4 Ultium EMG.RT TIB.ANT. uV|3|[4.5 -2 1]|Walk@0|Heel@1"},
	{name: "Noraxon, a file for each channel", text: `"type","name","time_units","begin_time","frequency","count","units"
"signal","","s",0.0000,2000.36,2,"uV"

"time","value"
0.0000,4.5
0.0005,-2
`, want: "Noraxon|2000.36|2 value uV|2|[4.5 -2]"},
	{name: "Noraxon ASCII", text: "Name\tTrial 1\nFrequency\t1000\nDate\t03.05.2014 11:53\n\nTime,s\tBICEPS RT,uV\tKnee flexion,deg\tMarkers\n0,000\t4,5\t10\t\n0,001\t-2\t11\t\n",
		want: "1000|2 BICEPS RT uV|2|[4.5 -2]"},
	{name: "BioSPPy", text: "# Simple Text Format\n# Sampling Rate (Hz):= 500.00\n# Date:= 2020-01-01T10:00:00\n# Units:= mV\n# Labels:= EMG left\tECG\tEMG right\n# Data Type:= float64\n1.5\t9\t2\n-1\t8\t0.5\n",
		want: "BioSPPy|500|1 EMG left mV,3 EMG right mV|2|[1.5 2 -1 0.5]", warning: `"ECG"`},
	{name: "Myo logger", text: `Device ID, Warm?, Arm, Timestamp, Orientation_W, Acc_X, Gyro_X, Pose, EMG_1, EMG_2, Locked, RSSI, Roll
7, warm, right, 2017-03-01 10:00:00 5, 0.5, 0.9, 2.5, rest, -3, 4, False, 0, 9
7, warm, right, 2017-03-01 10:00:00 5, 0.5, 0.9, 2.5, fist, 12, -40, False, 0, 9
`, opt: dataset.Options{Rate: 200}, want: `200|9 EMG_1,10 EMG_2|2|[-3 4 12 -40]|[0 1]["rest" "fist"]`, warning: `"Acc_X"`},
	{name: "LabChart", text: "Interval=\t0.0005 s\nChannelTitle=\tFlexor\tExtensor\nRange=\t2.000 mV\t2.000 mV\n0\t0.5\t1\n0.0005\t-1\t2\n0.001\t0.25\t0\n",
		want: "LabChart|2000|2 Flexor mV,3 Extensor mV|3|[0.5 1 -1 2 0.25 0]"},
	{name: "Vicon", text: "Devices\n1000\n,,Analog EMG - Voltage,\nFrame,Sub Frame,Soleus,Tibialis\n,,V,V\n1,0,0.5,1\n1,1,-1,2\n",
		want: "Vicon Nexus|1000|3 Soleus V,4 Tibialis V|2|[0.5 1 -1 2]"},
}

func TestTextExports(t *testing.T) {
	for _, c := range textExports {
		t.Run(c.name, c.check)
	}
}

// A textSample is a real export, and what an independent reader found in it.
type textSample struct {
	Rate       float64
	StatesRate bool `json:"file_states_rate"`
	Channels   int
	Samples    int
	MeanAbs    []float64 `json:"mean_abs"`
}

func (s textSample) options() dataset.Options {
	if s.StatesRate {
		return dataset.Options{}
	}
	return dataset.Options{Rate: s.Rate}
}

func eachTextSample(t *testing.T, test func(t *testing.T, path string, want textSample)) {
	content, err := os.ReadFile(testkit.Shared(t, "data/formats/expected.json"))
	testkit.NoError(t, err)
	var all map[string]textSample
	testkit.NoError(t, json.Unmarshal(content, &all))
	for name, want := range all {
		if strings.HasSuffix(name, ".txt") || strings.HasSuffix(name, ".csv") {
			t.Run(name, func(t *testing.T) { test(t, testkit.Shared(t, "data/formats/"+name), want) })
		}
	}
}

func TestTextOfDevices(t *testing.T) {
	eachTextSample(t, func(t *testing.T, path string, want textSample) {
		rec, err := dataset.ReadFile(path, want.options())
		testkit.NoError(t, err)
		s := rec.Signal
		if s.Rate != want.Rate || s.Channels != want.Channels || s.Len() != want.Samples || len(rec.Warnings) > 0 {
			t.Fatalf("got %d samples of %v, with warnings %q; want %+v", s.Len(), s.Format(), rec.Warnings, want)
		}
		means := make([]float64, s.Channels)
		for i, v := range s.Data {
			means[i%s.Channels] += max(v, -v) / float64(s.Len())
		}
		testkit.AllNear(t, "mean absolute value", means, want.MeanAbs, 1e-10, 0)
		if !want.StatesRate {
			_, err := dataset.ReadFile(path, dataset.Options{})
			testkit.IsError(t, err, emg.ErrRate, "irregular", "Options.Rate")
		}
	})
}
