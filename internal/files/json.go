package files

import (
	"encoding/json"
	"errors"
	"slices"
	"strings"

	"github.com/lpgb/lpgb/internal/expr"
)

// readJSON reads what Document.WriteJSON writes. A key whose value is null has its default.
func (p *Problem) readJSON() error {
	d := json.NewDecoder(strings.NewReader(p.source))
	d.UseNumber()
	fault := func(err error) error {
		return p.errorAt(int(d.InputOffset()), "this is not whole, valid JSON: %v", err)
	}
	if token, err := d.Token(); token != json.Delim('{') {
		return fault(errors.Join(err, errors.New("expected an object")))
	}
	for seen := map[string]bool{}; d.More(); {
		token, err := d.Token()
		if err != nil {
			return fault(err)
		}
		key, _ := token.(string)
		key, at := strings.ToLower(key), max(int(d.InputOffset())-len(key)-2, 0)
		items, null, err := jsonItems(d)
		switch {
		case err != nil:
			return fault(err)
		case seen[key]:
			return p.errorAt(at, "the key %s is given twice", key)
		case slices.Contains(sectionNames, key):
			p.sections[key] = items
		case !slices.Contains(keyNames, key):
			return p.errorAt(at, "unknown key %s%s", expr.Clip(key), expr.Suggest(key, slices.Concat(keyNames, sectionNames)))
		case !null:
			p.keys[key] = text{strings.Join(values(items), ", "), at}
		}
		seen[key] = true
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

// jsonItems flattens one value, or reports that it is null. Inner lists are blocks of variables.
func jsonItems(d *json.Decoder) (items []text, null bool, err error) {
	for depth := 0; ; {
		token, err := d.Token()
		if err != nil || token == nil && depth == 0 {
			return nil, true, err
		}
		value := ""
		switch t := token.(type) {
		case string:
			value = t
		case json.Number:
			value = t.String()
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
				return nil, false, errors.New("expected a string, a number or a list")
			}
		}
		if value != "" {
			items = append(items, text{value, max(int(d.InputOffset())-len(value)-1, 0)})
		}
		if depth == 0 {
			return items, false, nil
		}
	}
}
