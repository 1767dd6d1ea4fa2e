package main

import (
	"bufio"
	"crypto/rand"
	"errors"
	"io"
	"os"
	"path/filepath"

	"rolewright/internal/formats/input/source"

	"github.com/spf13/cobra"
)

// output is where a command's result goes: standard output, or the file named with -o.
type output struct {
	cmd  *cobra.Command
	path string
	// forSpreadsheet guards the cells of CSV.
	forSpreadsheet bool
}

func addOutputFlag(cmd *cobra.Command) *output {
	out := &output{cmd: cmd}
	cmd.Flags().StringVarP(&out.path, "output", "o", "", "write the result to this `file` (default: standard output)")
	return out
}

func (o *output) isStandard() bool { return o.path == "" || o.path == "-" }

// write passes produce a buffered writer. If produce fails, a file stays as it was.
func (o *output) write(produce func(io.Writer) error) error {
	if o.isStandard() {
		return buffered(o.cmd.OutOrStdout(), produce)
	}
	return writeFile(o.path, produce)
}

func (o *output) print(text string) error {
	return o.write(func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

func buffered(w io.Writer, produce func(io.Writer) error) (err error) {
	if isTerminal(w) {
		shown := &terminal{out: w}
		defer func() { err = errors.Join(err, shown.flush()) }()
		w = shown
	}
	buffer := bufio.NewWriterSize(w, 64<<10)
	if err := produce(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}

// writeFile replaces a file only once its new content is whole.
func writeFile(path string, produce func(io.Writer) error) error {
	existing, err := os.Lstat(path)
	if err == nil && !existing.Mode().IsRegular() {
		// A link, a device or a pipe must be written through, not replaced.
		return source.PathError(path, writeTo(path, os.O_TRUNC, 0o666, produce))
	}
	mode := os.FileMode(0o666)
	if err == nil {
		mode = existing.Mode().Perm()
	}
	temporary := filepath.Join(filepath.Dir(path), ".rolewright-"+rand.Text())
	defer os.Remove(temporary)
	if err := writeTo(temporary, os.O_EXCL, mode, produce); err != nil {
		return source.PathError(path, err)
	}
	return os.Rename(temporary, path)
}

func writeTo(path string, flag int, mode os.FileMode, produce func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|flag, mode)
	if err != nil {
		return err
	}
	return errors.Join(buffered(file, produce), file.Close())
}
