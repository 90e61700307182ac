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
	"strconv"
	"strings"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/internal/chart"
	"github.com/lpgb/lpgb/internal/files"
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
	l := list{Title: title, Omitted: max(s.Len-maxLines, 0)}
	for i := range min(s.Len, maxLines) {
		line := s.Line(i)
		if len(line) > maxLineLength {
			line = fmt.Sprintf("%s … (%d more characters)", strings.ToValidUTF8(line[:maxLineLength], ""), len(line)-maxLineLength)
		}
		l.Lines = append(l.Lines, line)
	}
	return l
}

func verdict(o *problem.Result) string {
	text := map[engine.Status]string{
		engine.Complete:  "The basis is complete: no overlap is left at any degree.",
		engine.Truncated: "The basis is truncated: the overlaps are resolved only up to degree " + o.Degree().String() + ".",
		engine.Stopped:   "The run stopped early. The last degree that it finished is " + o.Degree().String() + ".",
	}[o.Status()]
	if name := map[string]string{"automatic": "shortlex automatic structure", "coxeter": "table of minimal roots"}[o.Over()]; name != "" {
		text = "The " + name + " stands for the whole basis, which may be infinite."
	}
	if o.Over() == "enumeration" {
		text = "The basis of the module is complete. That of the algebra has not been computed."
	}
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

func charts(ctx context.Context, r *problem.Result) []template.HTML {
	elements, seconds, hilbert := map[int]float64{}, map[int]float64{}, map[int]float64{}
	for _, step := range r.Stats().Steps {
		seconds[step.Degree] += step.Time.Seconds() * 1000
	}
	basis := r.Basis()
	for i := range basis.Len {
		elements[basis.Degree(i)]++
	}
	var out []template.HTML
	if r.Over() == "" || r.Len() > 0 {
		out = append(out, columns("Elements", elements))
	}
	if len(seconds) > 0 {
		out = append(out, columns("Time in milliseconds", seconds))
	}
	counts, exact, err := r.HilbertFunction(ctx, maxHilbert)
	if err != nil {
		return out // the ring has no Hilbert function, or there is no time for it
	}
	for d, count := range counts {
		if x, _ := count.Float64(); !math.IsInf(x, 0) {
			hilbert[d] = x
		}
	}
	if !exact {
		return append(out, columns("Upper bounds on the Hilbert function", hilbert))
	}
	if r.Over() != "" && r.Len() == 0 {
		return append(out, columns("Growth: the elements of each length", hilbert))
	}
	return append(out, columns("Hilbert function", hilbert))
}

// A Page is the report on a result.
type Page struct {
	Title, Version string
	// Problem is as it was given. The result may be from a checkpoint of it.
	Problem *problem.Problem
	Result  *problem.Result
	// Betti may be nil.
	Betti *engine.BettiTable
	// Simples is drawn if it is an answer with simple modules or composition factors. It may be nil.
	Simples *problem.Answer
	// Certainty is that of the Betti numbers, or of the simple modules.
	Certainty engine.Certainty
}

// diagrams draws the quiver and the Betti numbers. A drawing escapes its own text.
func (p Page) diagrams() (out []template.HTML) {
	if q := p.Problem.Info(); len(q.Vertices) > 0 && len(q.Vertices) <= chart.MostVertices && len(q.Letters) <= maxLines {
		out = append(out, template.HTML(chart.Quiver(q.Vertices, q.Letters, q.Ends)))
	}
	if p.Simples != nil && (p.Simples.Simples != nil || p.Simples.Factors != nil) {
		out = append(out, p.simples())
	}
	if p.Betti != nil {
		caption := fmt.Sprintf("<p>The degree up to which these numbers are right: %s. They are %s.</p>", p.Betti.Degree, p.Certainty)
		out = append(out, template.HTML(chart.Adams(p.Betti.Numbers)+strings.Replace(caption, "none", "every degree", 1)))
	}
	return out
}

// simples draws the Gabriel quiver, in which several arrows with the same ends are one with their number.
func (p Page) simples() template.HTML {
	a, caption := p.Simples, "<p>%s, over the algebraic closure: %s. This is %s.</p>"
	if a.Factors != nil {
		return template.HTML(fmt.Sprintf(caption, "The composition factors as dimension:number", a.Get("factors"), p.Certainty))
	}
	text := fmt.Sprintf(caption, "The dimensions of the simple modules", a.Get("simples"), p.Certainty)
	var vertices, labels []string
	var ends [][2]int
	for i, row := range a.Ext {
		vertices = append(vertices, fmt.Sprintf("%d (%d)", i+1, a.Simples[i]))
		for j, n := range row {
			if n == 1 {
				labels, ends = append(labels, ""), append(ends, [2]int{i, j})
			} else if n > 1 {
				labels, ends = append(labels, fmt.Sprint("×", n)), append(ends, [2]int{i, j})
			}
		}
	}
	if len(vertices) == 0 || len(vertices) > chart.MostVertices {
		return template.HTML(text + fmt.Sprintf("<p>A quiver is drawn only if it has from 1 to %d vertices.</p>", chart.MostVertices))
	}
	return template.HTML(text + chart.Quiver(vertices, labels, ends) + "<p>Each vertex is a simple module, with its dimension in brackets.</p>")
}

// Write writes the page.
func (p Page) Write(ctx context.Context, w io.Writer) error {
	keys := append(p.Result.Document().Keys[1:], files.Text("seed", strconv.FormatUint(p.Result.Stats().Seed, 10)), files.Text("lpgb version", p.Version))
	return template.Must(template.New("page").Parse(page)).Execute(w, struct {
		Name, Status, Verdict string
		Keys                  format.Keys
		Relations, Basis      list
		Diagrams, Charts      []template.HTML
	}{
		p.Title, p.Result.Status().String(), verdict(p.Result), keys,
		shorten("Relations", p.Problem.Document().Sections[0]), shorten("Basis", p.Result.Basis().Section), p.diagrams(), charts(ctx, p.Result),
	})
}
