// Package formats reads a policy from files of any format that the product
// knows, told apart by content, and lists the formats that it can be written in.
package formats

import (
	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/formats/policyfile"
	"rolewright/internal/formats/source"
)

// File is an input file. Its name is used in messages and never decides its format.
type File = source.File

// MaxSize is the limit of one input file.
const MaxSize = source.MaxSize

// Format names a kind of input, as --from does.
type Format string

// The formats that Read knows.
const (
	PolicyFile Format = "policy"
)

// Options correct what Read would guess. The zero value guesses everything.
type Options struct {
	From     Format
	Encoding string
}

// Result is what was read.
type Result struct {
	Policy *rbac.Policy
	Format Format
	// Warnings name each rule that was narrowed, skipped or guessed.
	Warnings diag.List
}

// Read makes one valid policy of the files. An error about their content is a diagnostic.
func Read(files []File, options Options) (*Result, error) {
	if len(files) != 1 {
		return nil, diag.New("bad-input", "give one file")
	}
	file, err := source.Unpack(files[0])
	if err != nil {
		return nil, err
	}
	text, err := source.Decode(file, options.Encoding)
	if err != nil {
		return nil, err
	}
	result := &Result{Format: PolicyFile}
	if text.Doubt != nil {
		result.Warnings = append(result.Warnings, text.Doubt)
	}
	if result.Policy, err = policyfile.Read(text.Name, text.Data); err != nil {
		return nil, err
	}
	return result, nil
}
