package matrix

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"regexp"
	"strings"
)

// underscore stands for those of an escape such as _xFFFF_ until the library has written the cell, since it would
// escape the escape. It is a control character, which no name has.
const underscore = "\u0080"

// likeEscape begins text that would be read as an escape.
var likeEscape = regexp.MustCompile(`^_x[0-9A-Fa-f]{4}[_\x{FFFE}\x{FFFF}]`)

// escapeCell writes what XML cannot hold in a workbook's own way. The library would lose it, and so make two names one.
func escapeCell(text string) string {
	if !strings.Contains(text, "_x") && !strings.ContainsAny(text, "\ufffe\uffff") {
		return text
	}
	var escaped []byte
	for at, r := range text {
		if r == 0xfffe || r == 0xffff || likeEscape.MatchString(text[at:]) {
			escaped = fmt.Appendf(escaped, "%sx%04X%[1]s", underscore, r)
		} else {
			escaped = append(escaped, string(r)...)
		}
	}
	return string(escaped)
}

func copyWithEscapes(to *zip.Writer, part *zip.File) error {
	from, err := part.Open()
	if err != nil {
		return err
	}
	content, err := io.ReadAll(from)
	if err != nil {
		return err
	}
	w, err := to.Create(part.Name)
	if err == nil {
		_, err = w.Write(bytes.ReplaceAll(content, []byte(underscore), []byte("_")))
	}
	return err
}
