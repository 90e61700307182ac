package reference

// maxLinks bounds the divisors that the chain criterion looks at. Under Inc(N) they can be very many.
const maxLinks = 128

// A chain is the chain criterion at one lcm. Its links are the shifted elements that divide
// the lcm. Two are joined if their own lcm is properly smaller, or if their pair has been
// reduced. A pair of links that are already connected is a sum of such pairs, and is not needed.
// That holds in any order of selection.
type chain[M any] struct {
	lcm    M
	degree int
	links  []link[M]
}

type link[M any] struct {
	element *Element[M]
	lead    M
	class   int
}

func (c *chain[M]) join(i, j int) {
	from, to := c.links[i].class, c.links[j].class
	for k := range c.links {
		if c.links[k].class == from {
			c.links[k].class = to
		}
	}
}

// link returns the index of σ·f in the chain, and adds it if it is new.
func (l *loop[M, S]) link(f *Element[M], sigma S) int {
	c, lead := &l.chain, l.Action.Lead(f, sigma)
	for i, k := range c.links {
		if k.element == f && l.Ring.Compare(k.lead, lead) == 0 {
			return i
		}
	}
	n := len(c.links)
	c.links = append(c.links, link[M]{f, lead, n})
	for i, k := range c.links[:n] {
		if k.class != c.links[n].class && !l.Action.IsLCM(k.lead, lead, c.lcm) {
			c.join(n, i)
		}
	}
	return n
}

// chained reports whether the pair is not needed.
func (l *loop[M, S]) chained(t *task[M, S]) bool {
	c := &l.chain
	if len(c.links) == 0 || c.degree != t.degree || l.Ring.Compare(c.lcm, t.lcm) != 0 {
		*c = chain[M]{t.lcm, t.degree, c.links[:0]}
	}
	i, j := l.link(t.f, t.sigma), l.link(t.g, t.tau)
	if i == j { // one lead with two tails
		return false
	}
	if c.links[i].class != c.links[j].class {
		l.index.Divisors(t.lcm, func(h *Element[M], rho S) bool {
			// A link beyond the pair's degree might never be resolved.
			if !h.dropped && l.Action.Reach(h, rho) <= t.degree {
				l.link(h, rho)
			}
			return c.links[i].class != c.links[j].class && len(c.links) < maxLinks
		})
	}
	return c.links[i].class == c.links[j].class
}

// reduced notes that the pair that chained last looked at has been reduced.
func (l *loop[M, S]) reduced(t *task[M, S]) {
	l.step.Overlaps++
	l.chain.join(l.link(t.f, t.sigma), l.link(t.g, t.tau))
}
