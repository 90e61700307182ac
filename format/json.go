package format

import (
	"encoding/json"
	"errors"
	"slices"
	"strings"

	"github.com/lpgb/lpgb/internal/expr"
)

// readJSON reads what Document.WriteJSON writes.
func (p *Problem) readJSON() error {
	d := json.NewDecoder(strings.NewReader(p.source))
	d.UseNumber()
	fault := func(err error) error {
		return p.errorAt(int(d.InputOffset()), "this is not whole, valid JSON: %v", err)
	}
	if token, err := d.Token(); token != json.Delim('{') {
		return fault(errors.Join(err, errors.New("expected an object")))
	}
	for d.More() {
		token, err := d.Token()
		if err != nil {
			return fault(err)
		}
		key, _ := token.(string)
		at := int(d.InputOffset()) - len(key) - 2
		items, err := jsonItems(d)
		switch {
		case err != nil:
			return fault(err)
		case slices.Contains(sectionNames, key):
			p.sections[key] = items
		case slices.Contains(keyNames, key):
			p.keys[key] = text{strings.Join(values(items), ", "), at}
		default:
			return p.errorAt(max(at, 0), "unknown key %s%s", expr.Clip(key), expr.Suggest(key, slices.Concat(keyNames, sectionNames)))
		}
		if err := p.checkVersion(); err != nil {
			return err
		}
	}
	if _, err := d.Token(); err != nil {
		return fault(err)
	}
	if strings.TrimSpace(p.source[d.InputOffset():]) != "" || len(p.sections) == 0 {
		return fault(errors.New("expected one object, with relations or a basis"))
	}
	p.source += "\n" // the closing brace shows that the last line is whole
	return nil
}

// jsonItems flattens one value. Inner lists are blocks of variables.
func jsonItems(d *json.Decoder) (items []text, err error) {
	for depth := 0; ; {
		token, err := d.Token()
		if err != nil {
			return nil, err
		}
		value := ""
		switch t := token.(type) {
		case string:
			value = t
		case json.Number:
			value = t.String()
		case nil:
			value = "none"
		default:
			switch t {
			case json.Delim(']'):
				depth--
			case json.Delim('['):
				depth++
				if depth > 1 && len(items) > 0 {
					value = ">>"
				}
			default:
				return nil, errors.New("expected a string, a number or a list")
			}
		}
		if value != "" {
			items = append(items, text{value, max(int(d.InputOffset())-len(value)-1, 0)})
		}
		if depth == 0 {
			return items, nil
		}
	}
}
