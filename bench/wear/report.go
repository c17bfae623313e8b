package main

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"text/tabwriter"
)

// A figure is one score of one run. NaN means that the run has none.
type figure struct {
	name  string
	value float64
}

// A result is the figures of one run of a protocol on a person.
type result struct {
	protocol, person string
	figures          []figure
}

type report struct {
	Recogniser string               `json:"recogniser"`
	Synthetic  bool                 `json:"synthetic"`
	Seed       uint64               `json:"seed"`
	Protocols  map[string]*protocol `json:"protocols"`
	order      []string
}

// A protocol has each person's mean over their runs, and the mean over people.
// Its keys are the names of figures, which differ from one protocol to the next.
type protocol struct {
	Mean   map[string]float64            `json:"mean"`
	People map[string]map[string]float64 `json:"people"`

	columns, people []string
	runs            []result
}

func (r *report) add(results ...result) {
	for _, run := range results {
		if r.Protocols[run.protocol] == nil {
			if r.Protocols == nil {
				r.Protocols = make(map[string]*protocol)
			}
			r.Protocols[run.protocol], r.order = new(protocol), append(r.order, run.protocol)
		}
		p := r.Protocols[run.protocol]
		p.runs, p.people = append(p.runs, run), appendNew(p.people, run.person)
		for _, f := range run.figures {
			p.columns = appendNew(p.columns, f.name)
		}
	}
}

func appendNew(names []string, name string) []string {
	if slices.Contains(names, name) {
		return names
	}
	return append(names, name)
}

func (p *protocol) summarise() {
	p.People = make(map[string]map[string]float64)
	var means []figure
	for _, person := range p.people {
		var figures []figure
		for _, run := range p.runs {
			if run.person == person {
				figures = append(figures, run.figures...)
			}
		}
		p.People[person] = meanByName(figures)
		for name, value := range p.People[person] {
			means = append(means, figure{name, value})
		}
	}
	p.Mean = meanByName(means)
}

func meanByName(figures []figure) map[string]float64 {
	means, counts := make(map[string]float64), make(map[string]float64)
	for _, f := range figures {
		if !math.IsNaN(f.value) {
			counts[f.name]++
			means[f.name] += (f.value - means[f.name]) / counts[f.name]
		}
	}
	return means
}

func (r *report) writeJSON(w io.Writer) error {
	for _, p := range r.Protocols {
		p.summarise()
	}
	return json.NewEncoder(w).Encode(r)
}

func (r *report) writeTable(w io.Writer, each bool) error {
	text := r.Recogniser + " on recordings\n"
	if r.Synthetic {
		text = r.Recogniser + " on synthetic people\n"
	}
	var columns []string
	for _, name := range r.order {
		p := r.Protocols[name]
		p.summarise()
		if !slices.Equal(columns, p.columns) {
			columns = p.columns
			text += "\nprotocol\tpeople\t" + strings.Join(columns, "\t") + "\t\n"
		}
		text += p.row(name, fmt.Sprint(len(p.people)), p.Mean)
		for _, person := range p.people {
			if each {
				text += p.row("", person, p.People[person])
			}
		}
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.AlignRight)
	if _, err := io.WriteString(table, text); err != nil {
		return err
	}
	return table.Flush()
}

func (p *protocol) row(name, who string, figures map[string]float64) string {
	row := name + "\t" + who + "\t"
	for _, column := range p.columns {
		switch value, ok := figures[column]; {
		case !ok:
			row += "-\t"
		case math.Abs(value) < 10:
			row += fmt.Sprintf("%.2f\t", value)
		default:
			row += fmt.Sprintf("%.1f\t", value)
		}
	}
	return row + "\n"
}
