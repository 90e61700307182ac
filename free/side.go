package free

// A Side says from where an ideal absorbs products.
type Side int

// The sides. A left ideal holds u·f for each of its elements f.
const (
	TwoSided Side = iota
	Left
	Right
)

// String returns the name of the side in a problem file.
func (s Side) String() string {
	switch s {
	case Left:
		return "left"
	case Right:
		return "right"
	}
	return "two-sided"
}
