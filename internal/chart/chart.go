// Package chart draws bar charts as SVG. All text in them is escaped.
package chart

import (
	"fmt"
	"html"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A Series is one value for each label. Zero draws no bar.
type Series struct {
	Name   string
	Values []float64
}

const width = 760

var colours = []string{"#1f6fb4", "#c9701a", "#8a8a8a"}

// A scale maps values to [0, 1]. It is logarithmic if they span more than a factor of 100.
type scale struct {
	low, high float64
	log       bool
}

func newScale(values []float64) scale {
	positive := slices.DeleteFunc(slices.Clone(values), func(x float64) bool { return x <= 0 })
	if len(positive) == 0 {
		return scale{high: 1}
	}
	low, high := slices.Min(positive), slices.Max(positive)
	if high > 100*low {
		return scale{math.Log10(low) - 0.5, math.Log10(high), true}
	}
	return scale{high: high}
}

func (s scale) at(x float64) float64 {
	if s.log && x > 0 {
		x = math.Log10(x)
	} else if s.log {
		return 0
	}
	return (x - s.low) / (s.high - s.low)
}

type drawing struct{ strings.Builder }

func begin(title string, s scale, height int) *drawing {
	if s.log {
		title += " (logarithmic scale)"
	}
	d := new(drawing)
	const opening = `<svg xmlns="http://www.w3.org/2000/svg" role="img" viewBox="0 0 %d %d" width="%[1]d" font-family="sans-serif" font-size="12">`
	fmt.Fprintf(&d.Builder, opening+"\n", width, height)
	fmt.Fprintf(&d.Builder, `<title>%s</title><rect width="100%%" height="100%%" fill="white"/>`+"\n", html.EscapeString(title))
	d.text(8, 18, `font-weight="bold"`, title)
	return d
}

func (d *drawing) text(x, y float64, attributes, s string) {
	fmt.Fprintf(&d.Builder, `<text x="%.1f" y="%.1f" %s>%s</text>`+"\n", x, y, attributes, html.EscapeString(s))
}

func (d *drawing) bar(x, y, w, h float64, colour int, tip string) {
	const rectangle = `<rect x="%.1f" y="%.1f" width="%.1f" height="%.1f" fill="%s"><title>%s</title></rect>`
	fmt.Fprintf(&d.Builder, rectangle+"\n", x, y, w, h, colours[colour%len(colours)], html.EscapeString(tip))
}

func short(x float64) string {
	if 100 <= x && x < 1e6 {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', 3, 64)
}

// Bars draws a group of horizontal bars for each label.
func Bars(title string, labels []string, series []Series) string {
	const left, thick = 170, 13
	var all []float64
	for _, s := range series {
		all = append(all, s.Values...)
	}
	s, pitch, top := newScale(all), thick*len(series)+10, 36+16*len(series)
	d := begin(title, s, top+pitch*len(labels))
	for j, one := range series {
		d.bar(left, float64(26+16*j), 10, 10, j, one.Name)
		d.text(left+16, float64(35+16*j), "", one.Name)
		for i, x := range one.Values {
			if y, length := float64(top+pitch*i+thick*j), s.at(x)*(width-left-60); x > 0 {
				d.bar(left, y, length, thick-1, j, labels[i])
				d.text(left+length+4, y+10, "", short(x))
			}
		}
	}
	for i, label := range labels {
		d.text(left-8, float64(top+pitch*i+thick*len(series)/2+4), `text-anchor="end"`, label)
	}
	return d.String() + "</svg>\n"
}

// Columns draws one vertical bar for each degree.
func Columns(title string, degrees []int, values []float64) string {
	const floor, tall = 200, 150
	s := newScale(values)
	d, pitch := begin(title, s, floor+40), min(60, (width-40)/float64(max(len(values), 1)))
	every := int(math.Ceil(44 / pitch))
	for i, x := range values {
		left, h := 20+pitch*float64(i), s.at(x)*tall
		d.bar(left+pitch/10, floor-h, pitch*0.8, h, 0, fmt.Sprintf("degree %d: %s", degrees[i], short(x)))
		if (len(values)-1-i)%every == 0 {
			d.text(left+pitch/2, floor+15, `text-anchor="middle"`, strconv.Itoa(degrees[i]))
			d.text(left+pitch/2, floor-h-4, `text-anchor="middle" font-size="10"`, short(x))
		}
	}
	d.text(20, floor+33, `fill="#555"`, "degree")
	return d.String() + "</svg>\n"
}
