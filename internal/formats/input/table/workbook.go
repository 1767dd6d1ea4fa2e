package table

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"path"
	"regexp"
	"strconv"
	"strings"

	"rolewright/domain/diag"
	"rolewright/internal/formats/input/source"
)

const (
	maxSheets   = 100
	maxXMLDepth = 64
	maxXMLToken = 1 << 20
)

// IsZip reports whether a file is a zip archive, as a workbook is.
func IsZip(data []byte) bool { return bytes.HasPrefix(data, []byte("PK\x03\x04")) }

// workbook streams the parts of an XLSX file. A spreadsheet library would build
// styles and empty cells too, which a small file can make as large as it likes.
type workbook struct {
	archive *zip.Reader
	shared  []string
	// room is how much text the sheets may still come to.
	room int
}

var errNoRoom = errors.New("no room")

// FromWorkbook reads the visible sheets that hold anything, and warns of hidden ones.
func FromWorkbook(f source.File, archive *zip.Reader) (tables []*Table, warnings diag.List, err error) {
	w := &workbook{archive: archive, room: source.MaxSize}
	tables, warnings, err = w.read(f.Name)
	switch {
	case errors.Is(err, errNoRoom):
		err = source.TooLargeUnpacked(f.Name)
	case err != nil:
		err = diag.New("bad-archive", "the workbook is damaged: %s", err.Error()).At(f.Line(0))
	}
	return tables, warnings, err
}

func (w *workbook) read(file string) (tables []*Table, warnings diag.List, err error) {
	targets, sharedPart := map[string]string{}, ""
	err = w.scan("xl/_rels/workbook.xml.rels", func(e element) error {
		if target := e.attribute("Target"); e.name == "Relationship" && !e.ends {
			if !strings.HasPrefix(target, "/") {
				target = path.Join("/xl", target)
			}
			targets[e.attribute("Id")] = target[1:]
			if strings.HasSuffix(e.attribute("Type"), "/sharedStrings") {
				sharedPart = target[1:]
			}
		}
		return nil
	})
	if err == nil && sharedPart != "" {
		err = w.readShared(sharedPart)
	}
	if err != nil {
		return nil, nil, err
	}
	sheets := 0
	err = w.scan("xl/workbook.xml", func(e element) error {
		if e.name != "sheet" || e.ends {
			return nil
		}
		sheets++
		if sheets > maxSheets {
			return errors.New("more than " + strconv.Itoa(maxSheets) + " sheets")
		}
		t := &Table{Name: file + "[" + e.attribute("name") + "]", Heading: e.attribute("name"), Sheet: true, delimiter: ','}
		if cmp.Or(e.attribute("state"), "visible") != "visible" {
			warnings = append(warnings, diag.New("skipped", "this sheet is hidden, and is left out").At(t.At(0)))
			return nil
		}
		part := targets[e.attribute("id")]
		// Each part is read once, however many sheets name it.
		delete(targets, e.attribute("id"))
		text, err := w.readSheet(part)
		t.text = text
		t.readHead()
		if len(t.Head) > 0 {
			tables = append(tables, t)
		}
		return err
	})
	return tables, warnings, err
}

func (w *workbook) readShared(part string) error {
	var text strings.Builder
	return w.scan(part, func(e element) error {
		switch {
		case e.ends && e.name == "t" && !e.phonetic:
			text.WriteString(e.text)
		case e.ends && e.name == "si":
			w.shared = append(w.shared, unescape(text.String()))
			text.Reset()
		}
		return nil
	})
}

var escaped = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// unescape reads the form in which a workbook keeps characters that XML cannot hold.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escaped.ReplaceAllStringFunc(text, func(code string) string {
		number, _ := strconv.ParseUint(code[2:6], 16, 16)
		return string(rune(number))
	})
}

// element is the start of an XML element, or its end with the text just before it.
type element struct {
	name       string
	attributes []xml.Attr
	ends       bool
	text       string
	// phonetic is set inside a reading aid, which is no part of a cell's text.
	phonetic bool
}

func (e element) attribute(name string) string {
	for _, attribute := range e.attributes {
		if attribute.Name.Local == name {
			return attribute.Value
		}
	}
	return ""
}

func (w *workbook) scan(part string, visit func(element) error) error {
	file, err := w.archive.Open(part)
	if err != nil {
		return err
	}
	defer file.Close()
	// The limit is renewed for each token, so that none can be huge.
	limited := &io.LimitedReader{R: file}
	decoder := xml.NewDecoder(limited)
	depth, text, phonetic := 0, "", false
	for err == nil {
		limited.N = maxXMLToken
		var token xml.Token
		token, err = decoder.RawToken()
		switch token := token.(type) {
		case xml.StartElement:
			text, phonetic = "", phonetic || token.Name.Local == "rPh"
			depth++
			if depth > maxXMLDepth {
				return errors.New(part + " is nested too deeply")
			}
			err = visit(element{name: token.Name.Local, attributes: token.Attr})
		case xml.CharData:
			if len(text) < 1<<16 {
				text += string(token)
			}
		case xml.EndElement:
			depth, phonetic = depth-1, phonetic && token.Name.Local != "rPh"
			err, text = visit(element{name: token.Name.Local, ends: true, text: text, phonetic: phonetic}), ""
		}
	}
	if !errors.Is(err, io.EOF) {
		return err
	}
	if depth != 0 {
		return io.ErrUnexpectedEOF
	}
	return nil
}
