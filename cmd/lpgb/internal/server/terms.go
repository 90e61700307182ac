package server

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/lpgb/lpgb/engine"
	"github.com/lpgb/lpgb/engine/problem"
	"github.com/lpgb/lpgb/internal/expr"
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
				if !expr.IsLetter(name) {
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
