// Package source turns the bytes of an input file into UTF-8 text, within the size limit.
package source

import (
	"bytes"
	"compress/gzip"
	"io"

	"rolewright/domain/diag"
)

// MaxSize is the limit of one input file, also after unzipping or alias expansion.
const MaxSize = 64 << 20

// File is an input file. Its name is used in messages only.
type File struct {
	Name string
	Data []byte
	// InFolder says that nobody named the file, so it may be no part of the policy.
	InFolder bool
}

// Line returns the position of a line of the file; 0 stands for the whole file.
func (f File) Line(line int) diag.Position {
	return diag.Position{File: f.Name, Line: line}
}

// LineAt returns the position of the line that holds the byte at offset.
func (f File) LineAt(offset int) diag.Position {
	return f.Line(1 + bytes.Count(f.Data[:offset], []byte{'\n'}))
}

// TooLarge is the refusal of a file past MaxSize.
func TooLarge(name string) *diag.Diagnostic {
	return diag.New(diag.CodeLimit, "the file is larger than the limit of %d MiB", MaxSize>>20).At(diag.Position{File: name})
}

// TooLargeUnpacked is the refusal of an archive whose content is past MaxSize.
func TooLargeUnpacked(name string) *diag.Diagnostic {
	return diag.New(diag.CodeLimit, "unpacked, the file is larger than the limit of %d MiB", MaxSize>>20).At(diag.Position{File: name})
}

// Damaged is the refusal of an archive that cannot be unpacked.
func Damaged(name string, cause error) *diag.Diagnostic {
	return diag.New("bad-archive", "the archive is damaged: %s", cause.Error()).At(diag.Position{File: name})
}

// CheckSize refuses a file past MaxSize.
func CheckSize(f File) error {
	if len(f.Data) > MaxSize {
		return TooLarge(f.Name)
	}
	return nil
}

// Beginning keeps what is written to it until that is past MaxSize: enough to tell whether it can be read again.
type Beginning []byte

func (b *Beginning) Write(data []byte) (int, error) {
	if len(*b) <= MaxSize {
		*b = append(*b, data...)
	}
	return len(data), nil
}

// Load reads a file from r, and stops as soon as it is past the limit.
func Load(name string, r io.Reader) (File, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxSize+1))
	if err != nil {
		return File{}, err
	}
	if len(data) > MaxSize {
		return File{}, TooLarge(name)
	}
	return File{Name: name, Data: data}, nil
}

// Unpack checks the size of a file, and takes it out of gzip if it is in it.
func Unpack(f File) (File, error) {
	if len(f.Data) > MaxSize {
		return f, TooLarge(f.Name)
	}
	if !IsGzip(f.Data) {
		return f, nil
	}
	var unpacked File
	r, err := gzip.NewReader(bytes.NewReader(f.Data))
	if err == nil {
		unpacked, err = Load(f.Name, r)
	}
	switch {
	case diag.From(err) != nil:
		return f, TooLargeUnpacked(f.Name)
	case err != nil:
		return f, Damaged(f.Name, err)
	}
	unpacked.InFolder = f.InFolder
	return unpacked, nil
}

// IsGzip reports whether Unpack would decompress the data.
func IsGzip(data []byte) bool { return bytes.HasPrefix(data, []byte{0x1f, 0x8b}) }
