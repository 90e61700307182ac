package server

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/lpgb/lpgb/cmd/lpgb/internal/question"
	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/format"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/list"
	"github.com/lpgb/lpgb/internal/memory"
)

// A value writes itself as JSON. Its text can be many times as large as the basis behind it, so that is made only while it is sent.
// Nothing that has been sent can be taken back, so whoever makes a value first rules out its faults. The writer keeps its own error for Flush.
type value func(*bufio.Writer)

func verbatim(text string) value { return func(w *bufio.Writer) { _, _ = w.WriteString(text) } }

// encoded is for what is small.
func encoded[T any](v T) value { return verbatim(string(encode(v))) }

// joined writes n values with commas between them, and a text before and after.
func joined(before, after string, n int, item func(i int) value) value {
	return func(w *bufio.Writer) {
		_, _ = w.WriteString(before)
		for i := range n {
			if i > 0 {
				_ = w.WriteByte(',')
			}
			item(i)(w)
		}
		_, _ = w.WriteString(after)
	}
}

func between(before string, v value, after string) value {
	return joined(before, after, 1, func(int) value { return v })
}

func array(n int, item func(i int) value) value { return joined("[", "]", n, item) }

func stringArray(texts []string) value {
	return array(len(texts), func(i int) value { return verbatim(expr.Quote(texts[i])) })
}

// A reply is the result of a call.
type reply map[string]value

func (r reply) write(w *bufio.Writer) {
	keys := slices.Sorted(maps.Keys(r))
	joined("{", "}", len(keys), func(i int) value { return between(expr.Quote(keys[i])+":", r[keys[i]], "") })(w)
}

// file returns a file as a string. Its write must fail only if its writer does.
func file(write func(io.Writer) error) value {
	return func(w *bufio.Writer) {
		_, _, _ = w.WriteByte('"'), write(inString{w}), w.WriteByte('"')
	}
}

// export adds a file in some format as the key text. Another system may be unable to hold it, so that is tried first.
func (r reply) export(write func(w io.Writer, to string) error, to string) error {
	if to == "" {
		to = "native"
	} else if err := write(io.Discard, to); err != nil {
		return err
	}
	r["text"] = file(func(w io.Writer) error { return write(w, to) })
	return nil
}

// inString writes text inside a string of JSON. It escapes byte by byte, so a character may be split between two writes.
type inString struct{ w *bufio.Writer }

func (s inString) Write(text []byte) (n int, err error) {
	for _, c := range text {
		if c < ' ' || c == '"' || c == '\\' {
			quoted := encode(string(rune(c)))
			_, err = s.w.Write(quoted[1 : len(quoted)-1])
		} else {
			err = s.w.WriteByte(c)
		}
	}
	return len(text), err
}

// replyOf returns a document with the keys of --json, and the verdict yes.
func replyOf(d format.Document) reply {
	r := reply{"verdict": encoded(engine.Yes.String()), "notes": stringArray(nil)}
	for _, k := range d.Keys {
		if k.JSON != "" {
			r[k.Name] = encoded(json.RawMessage(k.JSON)) // that drops the spaces, which GAP's client does not read
		} else {
			r[k.Name] = stringArray(strings.Split(k.Value, ", "))
		}
	}
	for _, s := range d.Sections {
		r[s.Name] = array(s.Len, func(i int) value { return verbatim(expr.Quote(s.Line(i))) })
	}
	return r
}

// asTerms puts terms in the place of those lists of polynomials that a reply has, if the call asks for that.
func (c *call) asTerms(r reply, lists ...problem.Polynomials) error {
	// No memory holds more letters than this. That serves before the limit of the machine is known.
	const mostLetters, bytesPerLetter = 1 << 30, 32
	for _, fs := range lists {
		if !c.Terms || r[fs.Name] == nil {
			continue
		}
		var letters uint64
		for i := range fs.Len {
			letters = max(letters, fs.Letters(i))
		}
		if letters > mostLetters || letters > 1<<14 && !memory.Afford(c.ctx, bytesPerLetter*letters) {
			return stopped("memory", "as terms, a polynomial would pass the memory limit; ask for it as text")
		}
		r[fs.Name] = array(fs.Len, func(i int) value { return termArray(fs.Terms(i)) })
	}
	return nil
}

func termArray(terms []problem.Term) value {
	if terms == nil {
		return verbatim("null")
	}
	return array(len(terms), func(i int) value {
		return between("["+expr.Quote(terms[i].Coefficient)+",", stringArray(terms[i].Letters), "]")
	})
}

// answer returns the reply with an answer.
func (c *call) answer(a *problem.Answer) (reply, error) {
	r := replyOf(a.Document())
	r["verdict"], r["notes"] = encoded(a.Verdict.String()), stringArray(a.Notes)
	if a.Limit != nil {
		r["limit"] = encoded(question.LimitName(c.ctx, a.Limit.Cause))
	}
	if a.Series != nil {
		r["numerator"] = stringArray(list.Map(a.Series.Numerator, (*big.Int).String))
		r["denominator"] = stringArray(list.Map(a.Series.Denominator, (*big.Int).String))
	}
	if a.Blocks != nil {
		r["members"] = encoded(a.Blocks)
	}
	if a.Factors != nil {
		dimensions := slices.Sorted(maps.Keys(a.Factors))
		r["numbers"] = array(len(dimensions), func(i int) value { return encoded([]int{dimensions[i], a.Factors[dimensions[i]]}) })
	}
	if a.Betti != nil {
		r.addBetti(a.Betti)
	}
	if a.Matrices != nil {
		r.addMatrices(a.Matrices)
	}
	if a.Problem != nil {
		if c.Saved {
			if err := r.export(a.Problem.Export, ""); err != nil {
				return nil, err
			}
		}
		return r, c.asTerms(r, a.Problem.Relations())
	}
	result := a.Presentation
	if result == nil {
		return r, c.asTerms(r, a.Elements)
	}
	if c.Saved || c.To != "" {
		if err := r.export(func(w io.Writer, to string) error { return result.Export(w, to, false) }, c.To); err != nil {
			return nil, err
		}
	}
	return r, c.asTerms(r, result.Basis(), result.Pending())
}

func (r reply) addBetti(b *engine.BettiTable) {
	ranks, numbers := slices.Clone(b.Ranks), make([][][2]int, len(b.Numbers))
	for i, byDegree := range b.Numbers {
		numbers[i], ranks = [][2]int{}, append(ranks[:i], 0)
		for _, degree := range slices.Sorted(maps.Keys(byDegree)) {
			numbers[i] = append(numbers[i], [2]int{degree, byDegree[degree]})
			ranks[i] += byDegree[degree]
		}
	}
	if r["ranks"] = encoded(ranks); b.Numbers != nil {
		r["numbers"] = encoded(numbers)
	}
}

func (r reply) addMatrices(m *format.Matrices) {
	r["matrices"] = joined("{", "}", len(m.Letters), func(x int) value {
		entries := m.Entries[x]
		return joined(expr.Quote(m.Letters[x])+":[", "]", len(entries), func(i int) value {
			return verbatim(fmt.Sprintf("[%d,%d,%s]", entries[i].Row, entries[i].Column, expr.Quote(entries[i].Value)))
		})
	})
	r["side"], r["words"] = encoded("right"), stringArray(m.Words)
	if m.Left {
		r["side"] = encoded("left")
	}
}
