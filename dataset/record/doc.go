// Package record records prompted trials from a source, and keeps them in a folder.
//
// A [Recorder] prompts for each gesture in turn, and puts each trial in a [Folder] as
// soon as it ends. Run again, it records only what the folder lacks. The folder has
// a CSV file for each trial, such as fist_2.csv, whose label column is 1 while the
// gesture was prompted, and a session.json with the order of the classes and the
// format. A trial that is removed or redone moves to the folder "removed" within it.
package record
