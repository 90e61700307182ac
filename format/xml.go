package format

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"
)

// readXML reads a FreeAlgebras record of The SymbolicData Project. The first variable is largest.
func (p *Problem) readXML() error {
	d := xml.NewDecoder(strings.NewReader(p.source))
	d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // decode has done that
	keys := map[string]string{"vars": "vars", "uptodeg": "degree", "parameters": "params"}
	for {
		before := int(d.InputOffset())
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			break
		}
		content := text{at: int(d.InputOffset())}
		switch t := token.(type) {
		case xml.CharData:
			if stray := (text{string(t), before}).from(0); stray.value != "" {
				return p.errorAt(stray.at, "this text is outside the elements that hold data")
			}
		case xml.StartElement:
			switch name := strings.ToLower(t.Name.Local); {
			case name == "freealgebra":
			case name == "basis":
				p.sections["relations"] = append(p.sections["relations"], []text{}...)
			case name == "comment" || name == "changelog":
				err = d.Skip()
			case name == "ncpoly":
				err = d.DecodeElement(&content.value, &t)
				p.sections["relations"] = append(p.sections["relations"], content.from(0))
			case keys[name] == "" || p.keys[keys[name]].value != "":
				return p.errorAt(before, "the element <%s> is not supported, or is given twice", t.Name.Local)
			default:
				if err = d.DecodeElement(&content.value, &t); content.from(0).value != "" {
					p.keys[keys[name]] = content.from(0)
				}
			}
		}
		if err != nil {
			return p.errorAt(int(d.InputOffset()), "%v", err)
		}
	}
	if len(p.sections) == 0 {
		return p.errorAt(len(p.source), "there is no element <basis>")
	}
	return nil
}
