package files

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"github.com/lpgb/lpgb/format"
)

// readXML reads a FreeAlgebras record of The SymbolicData Project. The first variable is largest.
func (p *Problem) readXML() error {
	source := strings.NewReader(p.source)
	d, skipped := xml.NewDecoder(source), 0
	offset := func() int { return int(d.InputOffset()) + skipped }
	d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // decode has done that
	keys := map[string]string{"vars": "vars", "uptodeg": "degree", "parameters": "params"}
	for {
		before := offset()
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			break
		}
		content := text{at: offset()}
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
				// The decoder is slow, and need not see plain text.
				if n := plainXML(p.source[content.at:]); p.source[content.at-2] != '/' {
					content.value, skipped = p.source[content.at:][:n], skipped+n
					_, _ = source.Seek(int64(n), io.SeekCurrent) // that is within it
				}
				err = p.xmlText(d, &content, offset)
				p.sections["relations"] = append(p.sections["relations"], content.from(0))
			case keys[name] == "" || p.keys[keys[name]].value != "":
				return p.errorAt(before, "the element <%s> is not supported, or is given twice", t.Name.Local)
			default:
				err = p.xmlText(d, &content, offset)
				if content.from(0).value != "" {
					p.keys[keys[name]] = content.from(0)
				}
			}
		}
		if _, placed := errors.AsType[*format.Error](err); placed {
			return err
		} else if err != nil {
			return p.errorAt(offset(), "%v", err)
		}
	}
	if len(p.sections) == 0 {
		return p.errorAt(len(p.source), "there is no element <basis>")
	}
	return nil
}

// xmlText appends the text up to the end of an element. To drop an element inside it would change its meaning.
func (p *Problem) xmlText(d *xml.Decoder, content *text, offset func() int) error {
	all := []byte(content.value)
	for {
		before := offset()
		token, err := d.Token()
		switch t := token.(type) {
		case xml.CharData:
			all = append(all, t...)
		case xml.StartElement:
			return p.errorAt(before, "the element <%s> is not supported inside this one, which takes only text", t.Name.Local)
		case xml.EndElement, nil:
			content.value = string(all)
			return err
		}
	}
}

// plainXML returns the length of the text that begins s and stands for itself.
func plainXML(s string) (n int) {
	for n < len(s) && ' ' <= s[n] && s[n] <= '~' && s[n] != '<' && s[n] != '&' && s[n] != ']' {
		n++
	}
	return n
}
