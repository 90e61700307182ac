package bench

import (
	"embed"
	"strings"
)

// Each file is a presentation without arguments. Its first line says what it is.
//
//go:embed examples/*.alg
var examples embed.FS

func fixedFamilies() (families []family) {
	entries, _ := examples.ReadDir("examples") // embedded files cannot fail
	for _, entry := range entries {
		data, _ := examples.ReadFile("examples/" + entry.Name())
		about, text, _ := strings.Cut(string(data), "\n")
		families = append(families, family{
			Name: strings.TrimSuffix(entry.Name(), ".alg"), About: strings.Trim(about, "# \r"),
			make: func([]string) (string, error) { return text, nil },
		})
	}
	return families
}
