// Package report writes a result as one self-contained web page.
package report

import (
	"context"
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/internal/chart"
	"github.com/lpgb/lpgb/internal/task"
)

//go:embed page.html
var page string

// A page stays small whatever the basis.
const (
	maxLines      = 500
	maxLineLength = 600
	maxHilbert    = 200
)

type list struct {
	Title   string
	Lines   []string
	Omitted int
}

func shorten(title string, s format.Section) list {
	l := list{Title: title, Omitted: max(s.Len()-maxLines, 0)}
	for i := range min(s.Len(), maxLines) {
		line := s.Line(i)
		if len(line) > maxLineLength {
			line = fmt.Sprintf("%s … (%d more characters)", strings.ToValidUTF8(line[:maxLineLength], ""), len(line)-maxLineLength)
		}
		l.Lines = append(l.Lines, line)
	}
	return l
}

func verdict(o task.Outcome) string {
	text := map[engine.Status]string{
		engine.Complete:  "The basis is complete: no overlap is left at any degree.",
		engine.Truncated: "The basis is truncated: the overlaps are resolved only up to degree " + o.Degree().String() + ".",
		engine.Stopped:   "The run stopped early. The last degree that it finished is " + o.Degree().String() + ".",
	}[o.Status()]
	if o.Certainty() == engine.Proved {
		return text + " It is proved."
	}
	return text + " It is probable: it may rest on random choices."
}

func columns(title string, byDegree map[int]float64) template.HTML {
	degrees := slices.Sorted(maps.Keys(byDegree))
	var values []float64
	for _, d := range degrees {
		values = append(values, byDegree[d])
	}
	return template.HTML(chart.Columns(title, degrees, values)) // the chart escapes its own text
}

func charts(t task.Task, o task.Outcome) ([]template.HTML, error) {
	elements, seconds, hilbert := map[int]float64{}, map[int]float64{}, map[int]float64{}
	for _, step := range o.Steps() {
		seconds[step.Degree] += step.Time.Seconds() * 1000
	}
	for _, d := range t.Degrees(o) {
		elements[d]++
	}
	out := []template.HTML{columns("Elements", elements)}
	if len(seconds) > 0 {
		out = append(out, columns("Time in milliseconds", seconds))
	}
	free, err := t.Free()
	if err != nil {
		return out, nil //nolint:nilerr // the other rings have no Hilbert function
	}
	a, err := free.Algebra(o)
	if err != nil {
		return nil, err
	}
	top, title := min(a.Shown(o), maxHilbert), "Hilbert function"
	for d, count := range a.Counted(context.Background(), top) {
		if x, _ := count.Float64(); !math.IsInf(x, 0) {
			hilbert[d] = x
		}
	}
	if !a.Exact && !a.ExactUpTo(top) {
		title = "Upper bounds on the Hilbert function"
	}
	return append(out, columns(title, hilbert)), nil
}

// Write writes the page for an outcome of t, which is the problem or a checkpoint of it.
func Write(w io.Writer, name string, problem, t task.Task, o task.Outcome) error {
	drawn, err := charts(t, o)
	if err != nil {
		return err
	}
	result := t.Result(o)
	return template.Must(template.New("page").Parse(page)).Execute(w, struct {
		Name, Status, Verdict string
		Keys                  format.Keys
		Relations, Basis      list
		Charts                []template.HTML
	}{
		name, o.Status().String(), verdict(o), result.Keys[1:],
		shorten("Relations", problem.Presentation().Sections[0]), shorten("Basis", result.Sections[len(result.Sections)-1]), drawn,
	})
}
