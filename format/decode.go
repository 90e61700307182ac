package format

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"io/fs"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"
)

const maxFileSize = 8 << 30

var errTooLarge = errors.New("the file is past the limit of 8 GiB")

// decode returns the text of a file in UTF-8, with \n for every line end.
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
	buffered := bufio.NewReader(r)
	head, _ := buffered.Peek(512) // a failure shows again below
	r = buffered
	if wide := wideEncoding(head); wide != nil {
		r = wide.NewDecoder().Reader(r)
	} else if bytes.IndexByte(head, 0) >= 0 {
		return "", errors.New("this is not a text file")
	}
	if n, err := io.Copy(&all, io.LimitReader(r, maxFileSize+1)); err != nil {
		return "", err
	} else if n > maxFileSize {
		return "", errTooLarge
	}
	s := all.String()
	if !utf8.ValidString(s) {
		// Windows-1252 is Latin-1 with a few more signs, and decodes any bytes.
		s, _ = charmap.Windows1252.NewDecoder().String(strings.TrimPrefix(s, "\ufeff"))
	}
	s = strings.ReplaceAll(strings.ReplaceAll(strings.TrimPrefix(s, "\ufeff"), "\r\n", "\n"), "\r", "\n")
	s = strings.ReplaceAll(s, "\u00a0", " ") // the no-break space of web pages
	return norm.NFC.String(strings.TrimSuffix(s, "\x1a")), nil
}

// wideEncoding knows UTF-16 and UTF-32 by their byte-order mark, or by a first character that is ASCII.
func wideEncoding(head []byte) encoding.Encoding {
	if len(head) < 4 {
		return nil
	}
	switch s := string(head[:4]); {
	case s == "\xff\xfe\x00\x00":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case s == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case s[:2] == "\xff\xfe" || s[0] != 0 && s[1] == 0 && s[2] != 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case s[:2] == "\xfe\xff" || s[0] == 0 && s[1] != 0 && s[3] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}
