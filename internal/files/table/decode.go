package table

import (
	"bytes"
	"errors"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"
)

// ErrNotText is wrapped by the error for a file that is no text at all.
var ErrNotText = errors.New("not a text file")

// Decode returns the content of a text file as normalised UTF-8. The name is for messages.
func Decode(name string, content []byte) (string, error) {
	return (&File{Name: name}).decode(content, "")
}

// The first bytes of a zip archive, and of an old or encrypted Office file.
const zipMark, officeMark = "PK\x03\x04", "\xd0\xcf\x11\xe0"

// decode uses the code page, or guesses one if that is "", only for text that is not Unicode.
func (f *File) decode(content []byte, codePage string) (string, error) {
	if bytes.HasPrefix(content, []byte(zipMark)) || bytes.HasPrefix(content, []byte(officeMark)) {
		return "", f.Errorf(0, "%w: save a workbook as CSV, or as .xlsx without a password, and unpack an archive", ErrNotText)
	}
	if wide := wideEncoding(content); wide != nil {
		var err error
		if content, err = wide.NewDecoder().Bytes(content); err != nil {
			return "", f.Errorf(0, "%w: %w", ErrNotText, err)
		}
	}
	text := strings.TrimRight(string(content), "\x00\x1a") // padding, and DOS's end of file
	if at := strings.IndexByte(text, 0); at >= 0 {
		return "", f.Errorf(lineAt(text, at), "%w: it has a NUL byte", ErrNotText)
	}
	if utf8.ValidString(text) {
		return Normalize(text), nil
	}
	text, err := f.fromCodePage(strings.TrimPrefix(text, "\ufeff"), codePage)
	return Normalize(text), err
}

// wideEncoding recognises UTF-16 and UTF-32 by a byte-order mark or by the zeros
// in a first character from ASCII. It returns nil for other encodings.
func wideEncoding(content []byte) encoding.Encoding {
	start := string(content[:min(len(content), 4)])
	switch {
	case len(start) < 4:
		return nil
	case start == "\xff\xfe\x00\x00" || start == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case start[:2] == "\xff\xfe" || start[1] == 0 && start[3] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case start[:2] == "\xfe\xff" || start[0] == 0 && start[2] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

func lineAt(text string, offset int) int {
	return 1 + strings.Count(Normalize(text[:offset]), "\n")
}

var invisible = strings.NewReplacer(
	"\r\n", "\n", "\r", "\n",
	"\u00a0", " ", "\u202f", " ", "\u2009", " ", // no-break and thin spaces
	"\ufeff", "", "\u200b", "", // byte-order marks and zero-width spaces
)

// Normalize removes the differences that nobody sees: those between kinds of
// line end, kinds of space, and ways to encode an accent. All cells have been through it.
func Normalize(text string) string {
	for i := range len(text) {
		if text[i] == '\r' || text[i] >= utf8.RuneSelf {
			return norm.NFC.String(invisible.Replace(text))
		}
	}
	return text
}
