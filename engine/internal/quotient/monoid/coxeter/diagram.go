// Package coxeter solves the word problem of a Coxeter group by its minimal roots, and counts its elements by Steinberg's formula.
//
// The sources are Brink and Howlett's "A finiteness property and an automatic structure for Coxeter groups", and
// Casselman's "Computation in Coxeter groups".
package coxeter

import (
	"math/big"
	"slices"

	"github.com/lpgb/lpgb/internal/list"
)

// A Matrix has the order of each product of two generators, with 0 for infinity. Generator 0 is the largest in the order of words.
type Matrix [][]int

// neighbours returns those of the nodes that do not commute with s.
func (m Matrix) neighbours(s int, nodes []int) []int {
	return slices.DeleteFunc(slices.Clone(nodes), func(t int) bool { return t == s || m[s][t] == 2 })
}

// components splits some nodes into the connected parts of their diagram. Each is listed depth first.
func (m Matrix) components(nodes []int) (parts [][]int) {
	for rest := slices.Clone(nodes); len(rest) > 0; {
		var part []int
		stack := []int{rest[0]}
		for rest = rest[1:]; len(stack) > 0; {
			s := stack[len(stack)-1]
			part, stack = append(part, s), append(stack[:len(stack)-1], m.neighbours(s, rest)...)
			rest = slices.DeleteFunc(rest, func(t int) bool { return m[s][t] != 2 })
		}
		parts = append(parts, part)
	}
	return parts
}

// A shape is what tells connected diagrams apart.
type shape struct {
	edges    int
	heavy    [][2]int // the edges whose label is not 3
	branches []int    // the nodes with more than two neighbours
	adjacent map[int][]int
}

func (m Matrix) shape(nodes []int) shape {
	s := shape{adjacent: map[int][]int{}}
	for _, u := range nodes {
		if s.adjacent[u] = m.neighbours(u, nodes); len(s.adjacent[u]) > 2 {
			s.branches = append(s.branches, u)
		}
		for _, v := range s.adjacent[u] {
			if u < v && m[u][v] != 3 {
				s.heavy = append(s.heavy, [2]int{u, v})
			}
		}
		s.edges += len(s.adjacent[u])
	}
	s.edges /= 2
	return s
}

// arm counts the nodes of the path that leaves one node by way of a neighbour.
func (s shape) arm(from, by int) (length int) {
	for length = 1; len(s.adjacent[by]) == 2; length++ {
		from, by = by, s.adjacent[by][0]+s.adjacent[by][1]-from
	}
	return length
}

// degrees returns those of the basic invariants of a connected diagram, by Coxeter's classification, or nil if its group is infinite.
func (m Matrix) degrees(nodes []int) []int {
	n, s := len(nodes), m.shape(nodes)
	steps := func(count, step int) []int { return list.Map(list.UpTo(count), func(i int) int { return 2 + step*i }) }
	switch {
	case s.edges >= n || len(s.heavy)+len(s.branches) > 1:
		return nil
	case len(s.branches) == 1:
		arms := list.Map(s.adjacent[s.branches[0]], func(by int) int { return s.arm(s.branches[0], by) })
		slices.Sort(arms)
		if len(arms) == 3 && arms[1] == 1 {
			return append(steps(n-1, 2), n)
		} else if len(arms) == 3 && arms[0] == 1 && arms[1] == 2 {
			return map[int][]int{6: {2, 5, 6, 8, 9, 12}, 7: {2, 6, 8, 10, 12, 14, 18}, 8: {2, 8, 12, 14, 18, 20, 24, 30}}[n]
		}
		return nil
	case len(s.heavy) == 0:
		return steps(n, 1)
	}
	u, v := s.heavy[0][0], s.heavy[0][1]
	switch label, atEnd := m[u][v], min(s.arm(u, v), s.arm(v, u)) == 1; {
	case n == 2 && label > 0:
		return []int{2, label}
	case label == 4 && atEnd:
		return steps(n, 2)
	case label == 4 && n == 4:
		return []int{2, 6, 8, 12}
	case label == 5 && atEnd:
		return map[int][]int{3: {2, 6, 10}, 4: {2, 12, 20, 30}}[n]
	}
	return nil
}

// Degrees returns those of the basic invariants, or false if the group is infinite.
func (m Matrix) Degrees() ([]int, bool) { return m.allDegrees(list.UpTo(len(m))) }

func (m Matrix) allDegrees(nodes []int) (all []int, finite bool) {
	for _, part := range m.components(nodes) {
		degrees := m.degrees(part)
		if degrees == nil {
			return nil, false
		}
		all = append(all, degrees...)
	}
	return all, true
}

// Order returns the number of elements, or false if it is infinite.
func (m Matrix) Order() (*big.Int, bool) {
	degrees, finite := m.Degrees()
	order := big.NewInt(1)
	for _, d := range degrees {
		order.Mul(order, big.NewInt(int64(d)))
	}
	return order, finite
}

// Growth returns the degree of polynomial growth, or false if the growth is exponential. An affine group of rank n + 1 has a lattice
// of rank n and of finite index. Every other infinite irreducible one has a free subgroup of rank 2, by a theorem of de la Harpe.
func (m Matrix) Growth() (degree int, polynomial bool) {
	for _, part := range m.components(list.UpTo(len(m))) {
		if m.degrees(part) != nil {
			continue
		} else if !m.affine(part) {
			return 0, false
		}
		degree += len(part) - 1
	}
	return degree, true
}

// affine tells that of a connected diagram whose group is infinite. If all smaller ones are finite, it is affine or one of Lannér's.
func (m Matrix) affine(nodes []int) bool {
	for i := range nodes {
		if _, finite := m.allDegrees(slices.Concat(nodes[:i], nodes[i+1:])); !finite {
			return false
		}
	}
	s := m.shape(nodes)
	if len(nodes) == 3 {
		p, q, r := m[nodes[0]][nodes[1]], m[nodes[1]][nodes[2]], m[nodes[0]][nodes[2]]
		return max(p, q, r) <= 6 && p*q+q*r+p*r == p*q*r
	}
	return len(nodes) == 2 || !slices.ContainsFunc(s.heavy, func(e [2]int) bool { return m[e[0]][e[1]] > 4 || s.edges == len(nodes) })
}
