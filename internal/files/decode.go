package files

import (
	"errors"
	"io"
	"io/fs"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
	"golang.org/x/text/unicode/norm"
)

const maxFileSize = 8 << 30

var errTooLarge = errors.New("the file is past the limit of 8 GiB")

// decode returns the text of a file, with \n for every line end. The file is UTF-8, or UTF-16 with a byte-order mark.
// Other bytes become U+FFFD, which a comment may hold and nothing else.
func decode(r io.Reader) (string, error) {
	var all strings.Builder
	if file, ok := r.(fs.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			if info.Size() > maxFileSize {
				return "", errTooLarge
			}
			all.Grow(int(info.Size()))
		}
	}
	r = transform.NewReader(r, unicode.BOMOverride(transform.Nop))
	if n, err := io.Copy(&all, io.LimitReader(r, maxFileSize+1)); err != nil {
		return "", err
	} else if n > maxFileSize {
		return "", errTooLarge
	}
	s := strings.ToValidUTF8(all.String(), "\ufffd")
	s = strings.ReplaceAll(strings.ReplaceAll(s, "\r\n", "\n"), "\r", "\n")
	s = strings.ReplaceAll(s, "\u00a0", " ") // the no-break space of web pages
	return norm.NFC.String(strings.TrimSuffix(s, "\x1a")), nil
}
