package diag_test

import (
	"testing"

	"rolewright/domain/diag"
)

func TestAMessageIsOnePrintableLine(t *testing.T) {
	for name, want := range map[string]string{
		"Ёж \ufffd 😀 שלום \\n":  "Ёж \ufffd 😀 שלום \\n",
		"\x1b[2J\x00\x7f\u009b": `\x1b[2J\x00\x7f\u009b`,
		"a\nerror: b\r\u2028":   `a\nerror: b\r\u2028`,
		"\u202ea\u2066":         `\u202ea\u2066`,
		"\xffя\uffff\U0010fffe": `\xffя\uffff\U0010fffe`,
	} {
		d := diag.New("", "%s!", diag.Textf("“%s”", name)).At(diag.Position{File: name})
		if got := d.Error(); got != want+": “"+want+"”!" {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
