package chart

import (
	"fmt"
	"maps"
	"math"
	"math/cmplx"
	"slices"
	"strconv"
)

// MostVertices is the size of the largest quiver that can be read when it is drawn.
const MostVertices = 60

// Quiver draws the vertices on a circle. Each arrow bends to its right, and further for each earlier one with the same ends.
func Quiver(vertices, arrows []string, ends [][2]int) string {
	const height, gap = 520, 15
	d, radius := begin("The quiver", scale{}, height), min(40+20*float64(len(vertices)), height/2-60)
	d.WriteString(`<marker id="tip" viewBox="0 0 8 8" refX="7" refY="4" markerWidth="8" markerHeight="8" orient="auto">` +
		`<path d="M0 0L8 4L0 8z"/></marker>` + "\n")
	outward := func(i int) complex128 { return cmplx.Rect(1, math.Pi*(1+2*float64(i)/float64(len(vertices)))) }
	at := func(i int) complex128 { return complex(width/2, height/2) + complex(radius, 0)*outward(i) }
	towards := func(from, to complex128) complex128 { return from + cmplx.Rect(gap, cmplx.Phase(to-from)) }
	parallel := map[[2]int]float64{}
	for x, e := range ends {
		parallel[e]++
		from, to, bend := at(e[0]), at(e[1]), complex(24*parallel[e], 0)
		aside := bend * 1i * cmplx.Rect(1, cmplx.Phase(to-from))
		first, second := (2*from+to)/3+aside, (from+2*to)/3+aside
		if e[0] == e[1] {
			first, second = from+(bend+30)*outward(e[0])*(1+0.6i), from+(bend+30)*outward(e[0])*(1-0.6i)
		}
		start, end, middle := towards(from, first), towards(to, second), (from+to+3*(first+second))/8
		fmt.Fprintf(&d.Builder, `<path d="M%.1f %.1fC%.1f %.1f %.1f %.1f %.1f %.1f" fill="none" stroke="#555" marker-end="url(#tip)"/>`+"\n",
			real(start), imag(start), real(first), imag(first), real(second), imag(second), real(end), imag(end))
		d.text(real(middle), imag(middle)+4, `text-anchor="middle" fill="`+colours[0]+`" stroke="white" stroke-width="4" paint-order="stroke"`, arrows[x])
	}
	for i, name := range vertices {
		d.text(real(at(i)), imag(at(i))+4, `text-anchor="middle" font-weight="bold"`, name)
	}
	return d.String() + "</svg>\n"
}

// Adams draws Betti numbers, given by term and degree, as topologists do: term i upwards, and the degree less i to the right.
func Adams(numbers []map[int]int) string {
	stems := 1
	for i, byDegree := range numbers {
		for degree := range byDegree {
			stems = max(stems, degree-i+1)
		}
	}
	across, up := min(36, (width-60)/float64(stems)), min(24, 600/float64(len(numbers)))
	floor := 30 + up*float64(len(numbers))
	d := begin("Betti numbers: the term upwards, and the degree less the term across", scale{}, int(floor)+34)
	for stem := 0; stem < stems; stem += int(math.Ceil(26 / across)) {
		d.text(44+across*float64(stem), floor+24, `text-anchor="middle" fill="#555"`, strconv.Itoa(stem))
	}
	for i, byDegree := range numbers {
		y := floor - up*float64(i)
		if i%int(math.Ceil(14/up)) == 0 {
			d.text(28, y+4, `text-anchor="end" fill="#555"`, strconv.Itoa(i))
		}
		for _, degree := range slices.Sorted(maps.Keys(byDegree)) {
			x, n := 44+across*float64(degree-i), byDegree[degree]
			if n > 1 {
				d.text(x, y+4, `text-anchor="middle" fill="`+colours[1]+`"`, strconv.Itoa(n))
			} else {
				const dot = `<circle cx="%.1f" cy="%.1f" r="3" fill="%s"><title>term %d, degree %d</title></circle>`
				fmt.Fprintf(&d.Builder, dot+"\n", x, y, colours[0], i, degree)
			}
		}
	}
	return d.String() + "</svg>\n"
}
