package bench

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/lpgb/lpgb/engine/problem"
)

// A Case is one row of a benchmark.
type Case struct {
	Name string
	// Text is the problem file, and Settings say how it is read.
	Text     string
	Settings problem.Settings
	// Size is the published or independently computed number of elements, or 0 if there is none.
	Size int
	// Dimension is the known dimension, or dimension polynomial, or "" if it is not to be computed.
	Dimension string
	// Quoted is the time that f4ncgb 1.1.2 publishes for two cores of its authors' machine, or 0.
	Quoted float64
	// Sphere is the known number of elements of length 20 in an infinite group, or "". Diagram instead names an affine or a
	// compact hyperbolic Coxeter group, for which Steinberg's formula gives that number. Such a case is timed to its growth series.
	// In a case with a degree bound, Sphere is the dimension in that degree.
	Sphere, Diagram string
	// Prove says that the result must be proved.
	Prove bool
}

// An entry describes a case by the arguments of Example.
type entry struct {
	name, example   string
	degree, size    int // no bound if the degree is 0
	homogenize      bool
	dimension       string
	field           string
	quoted          float64
	sphere, diagram string
}

// Suites returns the names of the built-in suites.
func Suites() []string {
	return []string{
		"coxeter", "groups", "automatic", "algebras", "vectors", "paper", "records", "proofs", "frontier",
		"difference", "equivariant", "actions", "operators", "integers", "nichols",
	}
}

func entries(suite string) []entry {
	// The counts are those of La Scala and Levandovskyy's table.
	groups := []entry{
		{name: "G3-5-6-2d12", example: "G 3 5 6 2", degree: 12, size: 5885, homogenize: true},
		{name: "G2-3-13-4d10", example: "G 2 3 13 4", degree: 10, size: 275, homogenize: true},
		{name: "G3-8-13d8", example: "Gmnp 3 8 13", degree: 8, size: 1490, homogenize: true},
	}
	switch suite {
	case "coxeter":
		for _, g := range strings.Fields("A8=362880 B8=10321920 D8=5160960 E6=51840 E7=2903040 E8=696729600 F4=1152 G2=12 H3=120 H4=14400 I2(7)=14") {
			name, order, _ := strings.Cut(g, "=")
			groups = append(groups, entry{name: name, example: "coxeter " + name, dimension: order})
		}
		for _, d := range strings.Fields("~A7 ~B6 ~C6 ~D7 ~E6 ~E7 ~E8 ~F4 ~G2 [7,3] [3,5,3] [5,3,4] [5,3,5] [5,3^{1,1}] [(4,3,3,3)] [(4,3,4,3)] [(5,3,3,3)] " +
			"[(5,3,4,3)] [(5,3,5,3)] [5,3,3,3] [5,3,3,4] [5,3,3,5] [5,3,3^{1,1}] [(4,3,3,3,3)]") {
			groups = append(groups, entry{name: d, example: "coxeter " + d, diagram: d})
		}
		return groups
	case "automatic":
		// The numbers are from the growth series of KBMAG's word acceptors.
		return []entry{
			{name: "braid-3", example: "braid 3", sphere: "6234140"}, {name: "artin-~A2", example: "artin ~A2", sphere: "3256193174046"},
			{name: "surface-2", example: "surface 2", sphere: "86820787105445232"}, {name: "figure-eight", sphere: "2254430166"},
			{name: "weeks", sphere: "547340432"}, {name: "whitehead", sphere: "4492233060"},
			{name: "F(2,8)", example: "fibonacci 2 8", sphere: "1815404529652158024"}, {name: "F(2,10)", example: "fibonacci 2 10", sphere: "10573949522152360133150"},
			{name: "(2,3,9;6)", example: "lmnq 2 3 9 6", sphere: "896"}, {name: "G^(3,8,16)", example: "mnp 3 8 16", sphere: "370042"},
			{name: "G^(5,5,10)", example: "mnp 5 5 10", sphere: "65782660"},
		}
	case "groups":
		// The orders are those of Coxeter and Moser's tables, and of the ATLAS.
		var finite []entry
		for _, g := range [][3]string{
			{"(2,3,7;8)", "lmnq 2 3 7 8", "10752"}, {"(2,4,7;3)", "lmnq 2 4 7 3", "2184"}, {"G^(3,7,16)", "mnp 3 7 16", "21504"}, {"G^(3,7,17)", "mnp 3 7 17", "1"},
			{"G^(3,9,9)", "mnp 3 9 9", "3420"}, {"F(2,5)", "fibonacci 2 5", "11"}, {"F(2,7)", "fibonacci 2 7", "29"},
			{"M11", "", "7920"}, {"M12", "", "95040"}, {"J1", "", "175560"}, {"M22", "", "443520"}, {"J2", "", "604800"},
		} {
			finite = append(finite, entry{name: g[0], example: g[1], dimension: g[2]})
		}
		return finite
	case "algebras":
		// A Hecke algebra has the order of its group, and the BMW algebra has the dimension (2n-1)!!. By Schmidt's theorem
		// Petersen's graph has only its 120 classical symmetries.
		const prime = "2147483647"
		return []entry{
			{name: "hecke-H4", example: "hecke H4 5", dimension: "14400"}, {name: "hecke-E7", example: "hecke E7", dimension: "2903040"},
			{name: "hecke-E8-mod-p", example: "hecke E8 5", dimension: "696729600", field: prime},
			{name: "bmw-5", example: "bmw 5", dimension: "945"}, {name: "bmw-6-mod-p", example: "bmw 6 7 3", dimension: "10395", field: prime},
			{name: "magic-3", example: "magic 3", dimension: "6"}, {name: "magic-6", example: "magic 6", dimension: "infinite"},
			{name: "small-sl2-5", example: "small-sl2 5", dimension: "125"}, {name: "small-sl2-11", example: "small-sl2 11", dimension: "1331"},
			{name: "pentagon", example: "graph 1-2,2-3,3-4,4-5,5-1", dimension: "10"}, {name: "petersen", example: "graph petersen", dimension: "120"},
		}
	case "vectors":
		// Each dimension is the index of a parabolic subgroup.
		const prime = "2147483647"
		return []entry{
			{name: "cubic5-240", example: "induced cubic5 1,2,3 7", dimension: "240", field: prime},
			{name: "cubic5-2160", example: "induced cubic5 1,2,4 7", dimension: "2160", field: prime},
			{name: "E8-17280", example: "induced E8 1,3,4,5,6,7,8 7", dimension: "17280", field: prime},
			{name: "G29-1280", example: "induced G29 1,2 7", dimension: "1280", field: prime},
			{name: "G31-1920", example: "induced G31 2,4,5 7", dimension: "1920", field: prime},
			{name: "G33-2160", example: "induced G33 1,2,3 7", dimension: "2160", field: prime},
			{name: "G33-2160-over-Q", example: "induced G33 1,2,3 7", dimension: "2160"},
			{name: "G34-756-generic", example: "induced G34 1,2,3,4,5", dimension: "756"},
		}
	case "paper":
		return append(groups, entry{name: "serf-g2d8", example: "serf-g2", degree: 8, size: 6},
			entry{name: "cliff5d9", example: "cliff5 table", degree: 9, size: 168},
			entry{name: "C41d6", example: "C41", degree: 6, size: 50}, entry{name: "C41Wd6", example: "C41W", degree: 6, size: 35})
	case "records":
		return []entry{
			{name: "4nilp5s-10", example: "nilpotent 5 4", degree: 10, size: 1415, quoted: 20.56},
			{name: "braid3-16", example: "braid3", degree: 16, size: 4894, quoted: 6.69},
			{name: "braidX-18", example: "braid3", degree: 18, size: 10800, quoted: 78.61},
			{name: "braidXY-12", example: "braidXY", degree: 12, size: 1059, quoted: 8.19},
			{name: "holt_G3562h-17", example: "G 3 5 6 2", degree: 17, size: 919027, homogenize: true, quoted: 39.52},
			{name: "lv2-100", example: "lv2", degree: 100, size: 9704, quoted: 10.4},
			{name: "serre-e6-17", example: "serre E6", degree: 17, size: 83, quoted: 41.36},
			{name: "serre-ha11-17", example: "serre 2,-1,0/-1,2,-2/0,-2,2", degree: 17, size: 177, quoted: 8.18},
			{name: "fomin-kirillov-6-12", example: "fomin-kirillov 6", degree: 12, size: 8747},
			{name: "lp1-14-mod-p", example: "lp1", degree: 14, size: 285, field: "2147483647"},
		}
	case "proofs":
		// The counts are Singular's.
		return []entry{
			{name: "C41-6", example: "C41", degree: 6, size: 50}, {name: "lp1-11", example: "lp1", degree: 11, size: 84},
			{name: "braid3-13", example: "braid3", degree: 13, size: 1787}, {name: "4nilp5s-8", example: "nilpotent 5 4", degree: 8, size: 1415},
			{name: "braidXY-10", example: "braidXY", degree: 10, size: 270},
			{name: "serre-ha11-17", example: "serre 2,-1,0/-1,2,-2/0,-2,2", degree: 17, size: 177},
		}
	case "integers":
		// Fomin and Kirillov give the dimension over Q, which is the rank.
		return []entry{
			{name: "braid3-11", example: "braid3", degree: 11, field: "Z"}, {name: "serre-G2", example: "serre G2", size: 6, dimension: "infinite", field: "Z"},
			{name: "fomin-kirillov-5", example: "fomin-kirillov 5", dimension: "8294400", field: "Z"},
		}
	case "nichols":
		// The dimensions are published. Those of diagonal type are the products of the heights of the roots.
		var braidings []entry
		for _, b := range strings.Fields("affine-3-2=12 tetrahedron=72 ufo7=144 triangle-gf4=432 transpositions-4=576 transpositions-4-minus=576 cube=576 " +
			"affine-5-2=1280 affine-5-3=1280 standard-g2=4096 tetrahedron-5184=5184 brj=40000 " +
			"affine-7-3=326592 affine-7-5=326592 ufo9=331776 transpositions-5=8294400 transpositions-5-minus=8294400") {
			name, dimension, _ := strings.Cut(b, "=")
			braidings = append(braidings, entry{name: name, example: "nichols " + name, dimension: dimension})
		}
		return braidings
	case "frontier":
		// The numbers are coefficients of the published Hilbert series.
		return []entry{
			{name: "fomin-kirillov-6-13", example: "fomin-kirillov 6", degree: 13, sphere: "137268120"},
			{name: "fomin-kirillov-6-14", example: "fomin-kirillov 6", degree: 14, sphere: "346652740"},
		}
	case "difference":
		return []entry{{name: "periodic", size: 5}, {name: "twisted-cubic", size: 33}, {name: "navier-stokes", size: 4}}
	case "equivariant":
		return []entry{
			{name: "cubic", size: 4}, {name: "hankel", size: 4}, {name: "minors", size: 1},
			{name: "toric-pairs", size: 6}, {name: "two-families", size: 9},
		}
	case "actions":
		// The first three are Gerdt and La Scala's. The dimensions are Björck and Fröberg's, 3^n - 2n, and 2^n.
		const prime = "32003"
		return append(entries("difference"), entry{name: "toric-pairs", size: 6},
			entry{name: "cyclic-6", example: "cyclic 6", dimension: "156"}, entry{name: "cyclic-7-mod-p", example: "cyclic 7", dimension: "924", field: prime},
			entry{name: "noon-7", example: "noon 7", dimension: "2173"}, entry{name: "noon-8-mod-p", example: "noon 8", dimension: "6545", field: prime},
			entry{name: "period-9", example: "period 9", dimension: "512"}, entry{name: "period-11-mod-p", example: "period 11", dimension: "2048", field: prime})
	case "operators":
		return []entry{
			{name: "zw-3-3", dimension: "15/2*t^2 - 11/2*t + 5"}, {name: "zw-3-5", dimension: "8"}, {name: "zw-5-2", dimension: "10*t - 15"},
			{name: "heat-forward", dimension: "5*t"}, {name: "heat-symmetric", dimension: "4*t"}, {name: "two-unknowns", dimension: "9/2*t^2 + 7/2*t + 2"},
			{name: "moving-compatible", dimension: "1"}, {name: "moving-incompatible", dimension: "0"},
		}
	}
	return nil
}

// Suite returns the cases of a built-in suite.
func Suite(name string) (cases []Case, err error) {
	for _, e := range entries(name) {
		args := strings.Fields(e.example)
		if len(args) == 0 {
			args = []string{e.name}
		}
		text, err := Example(args[0], args[1:], e.homogenize)
		if err != nil {
			return nil, err
		}
		settings := problem.Settings{From: "native", Keys: map[string]string{}}
		if e.degree > 0 {
			settings.Keys["degree"] = strconv.Itoa(e.degree)
		}
		if e.field != "" {
			settings.Keys["field"] = e.field
		}
		cases = append(cases, Case{e.name, text, settings, e.size, e.dimension, e.quoted, e.sphere, e.diagram, name == "proofs"})
	}
	if cases == nil {
		return nil, fmt.Errorf("there is no suite %s", name)
	}
	return cases, nil
}
