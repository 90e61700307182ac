package server

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/internal/expr"
	"github.com/lpgb/lpgb/internal/memory"
)

// A term travels as ["3/2", ["x", "y"]].
type term problem.Term

func (t *term) UnmarshalJSON(text []byte) error {
	var pair []json.RawMessage
	var whole big.Int
	if json.Unmarshal(text, &pair) != nil || len(pair) != 2 {
		return errors.New("no pair")
	} else if pair[0][0] != 'n' && whole.UnmarshalJSON(pair[0]) == nil && pair[0][0] != '"' {
		pair[0] = encode(string(pair[0]))
	}
	return errors.Join(json.Unmarshal(pair[0], &t.Coefficient), json.Unmarshal(pair[1], &t.Letters))
}

// polynomialKeys are those of a document that hold lists of polynomials.
var polynomialKeys = []string{"basis", "relations", "normal-forms", "words", "polynomials"}

// bytesPerLetter bounds the memory that a polynomial takes as terms, for each of its [letters].
const bytesPerLetter = 32

// writeTerms passes on a list of polynomials as terms, a few at a time.
func (r *reply) writeTerms(ctx context.Context, e *encoder, d *json.Decoder) error {
	const lettersAtOnce = 1 << 14
	if first, err := d.Token(); err != nil {
		return err
	} else if first != json.Delim('[') {
		return e.copyFrom(first, d)
	}
	params, _, _ := r.ring.Names()
	unknown := func(text string) bool { return r.partial && text == "unknown" }
	for e.open("["); d.More(); {
		var texts []string
		size := uint64(0)
		for size < lettersAtOnce && d.More() {
			var text string
			if err := d.Decode(&text); err != nil {
				return err
			}
			texts, size = append(texts, text), size+letters(text, params)
		}
		if size > mostLetters || !memory.Afford(ctx, bytesPerLetter*size) {
			return fail(codeStopped, "stopped: as terms, a polynomial would pass the memory limit; ask for it as text")
		}
		known, err := r.ring.Expand(ctx, slices.DeleteFunc(slices.Clone(texts), unknown))
		if err != nil {
			return err
		}
		next := 0
		for _, text := range texts {
			if unknown(text) {
				e.item([]byte("null"))
				continue
			}
			e.terms(known.Terms(next))
			next++
		}
	}
	return e.closeFrom(d)
}

func (e *encoder) terms(terms []problem.Term) {
	e.open("[")
	for _, t := range terms {
		e.open("[")
		e.item(encode(t.Coefficient))
		e.item(encode(t.Letters))
		e.close("]")
	}
	e.close("]")
}

// mostLetters is more than any memory holds. It serves before the limit of the machine is known.
const mostLetters = 1 << 30

// letters bounds those in the terms of a printed polynomial, where a power is spelt out.
func letters(text string, params []string) uint64 {
	count := uint64(len(text))
	for base, rest, found := strings.Cut(text, "^"); found && count <= mostLetters; base, rest, found = strings.Cut(rest, "^") {
		digits := strings.TrimPrefix(rest, "-")
		digits = digits[:len(digits)-len(strings.TrimLeft(digits, "0123456789"))]
		if name := base[1+strings.LastIndexAny(base, " */(-"):]; !slices.Contains(params, name) {
			exponent, _ := strconv.ParseUint(digits, 10, 62) // one that is too long counts as the largest
			count += exponent
		}
	}
	return count
}

// textsOf returns polynomials as text, whichever way they have come. No name and no coefficient can reach outside its term.
func textsOf(polynomials []json.RawMessage, params []string) ([]string, error) {
	texts := make([]string, len(polynomials))
	for i, f := range polynomials {
		var terms []term
		if len(f) > 0 && f[0] == '"' && json.Unmarshal(f, &texts[i]) == nil {
			continue
		} else if json.Unmarshal(f, &terms) != nil || terms == nil {
			return nil, fail(codeParams, `polynomial %d must be a string, or a list of terms such as ["3/2", ["x", "y"]]`, i+1)
		}
		// The sum keeps one word from being read as a relator.
		text := []byte("0 + 0")
		for _, t := range terms {
			if !isScalar(t.Coefficient, params) {
				return nil, &engine.QueryError{Index: i, Err: fmt.Errorf("%q is not a coefficient", expr.Clip(t.Coefficient))}
			}
			text = append(text, " + ("+t.Coefficient+")"...)
			for _, name := range t.Letters {
				if !expr.IsName(strings.TrimSuffix(name, "^-1")) {
					return nil, &engine.QueryError{Index: i, Err: fmt.Errorf("%q is not a name", expr.Clip(name))}
				}
				text = append(append(text, '*'), name...)
			}
		}
		texts[i] = string(text)
	}
	return texts, nil
}

// isScalar reports whether a text has only numbers, parameters, arithmetic and brackets that match.
func isScalar(text string, params []string) bool {
	depth := 0
	for token, end := expr.Next(text, 0); token.Kind != expr.End && depth >= 0; token, end = expr.Next(text, end) {
		if indices, after := expr.Indices(text, end); token.Kind == expr.Name && indices != nil {
			token.Text, end = expr.Indexed(token.Text, indices), after
		}
		switch token.Kind {
		case '(':
			depth++
		case ')':
			depth--
		case expr.Number, '+', '-', '*', '/', '^':
		default:
			if token.Kind != expr.Name || !slices.Contains(params, token.Text) {
				return false
			}
		}
	}
	return depth == 0 && strings.TrimSpace(text) != ""
}
