package source_test

import (
	"bytes"
	"testing"
	"unicode/utf8"

	"rolewright/domain/diag"
	"rolewright/internal/formats/input/source"
)

func FuzzDecode(f *testing.F) {
	for i, text := range []string{"\xff\xfea\x00\r\x00\n\x00", "\x00a\x00,\x00b", "\xd0\xee\xeb\xfc;a\r\n", "caf\xe9\r\x1a", "\ufeffя\xff"} {
		f.Add([]byte(text), uint8(i))
	}
	f.Fuzz(func(t *testing.T, data []byte, choice uint8) {
		named := []string{"", "", "utf-8", "utf-16", "windows-1251", "shift_jis"}[choice%6]
		text, err := source.Decode(source.File{Name: "f", Data: data}, named)
		if err != nil {
			if mistakes := diag.From(err); mistakes == nil || mistakes[0].Position.File != "f" {
				t.Fatalf("a refusal with no place: %v", err)
			}
			return
		}
		if !utf8.Valid(text.Data) || bytes.ContainsAny(text.Data, "\x00\r") {
			t.Fatalf("decoded as %q", text.Data)
		}
		if utf8.Valid(data) && !bytes.ContainsAny(data, "\x00\r\x1a\ufeff") && !bytes.Equal(text.Data, data) {
			t.Fatalf("plain UTF-8 became %q", text.Data)
		}
	})
}
