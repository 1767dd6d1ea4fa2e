// Command tables turns the output of the benchmarks, on standard input, into the
// tables of docs/performance.md. Given that file, it also replaces the tables in it.
package main

import (
	"bytes"
	"fmt"
	"io"
	"log"
	"os"
)

const (
	beginMark  = "<!-- begin: written by scripts/bench.sh -->\n"
	growthMark = "<!-- begin: written by scripts/bench.sh --growth -->\n"
	endMark    = "<!-- end -->\n"
)

func main() {
	log.SetFlags(0)
	if err := run(os.Stdin, os.Stdout, os.Args[1:]); err != nil {
		log.Fatal(err)
	}
}

func run(in io.Reader, out io.Writer, pages []string) error {
	output, err := io.ReadAll(in)
	if err != nil {
		return err
	}
	r := parse(string(output))
	mark, tables := beginMark, r.tables
	if bytes.Contains(output, []byte("BenchmarkGrowth/")) {
		mark, tables = growthMark, r.growthOfCommands
	}
	text := tables()
	if _, err := io.WriteString(out, text); err != nil {
		return err
	}
	for _, path := range pages {
		if r.incomplete {
			return fmt.Errorf("%s is left as it was: some figures were not measured", path)
		}
		if err := replace(path, mark, text); err != nil {
			return err
		}
	}
	return nil
}

func replace(path, mark, tables string) error {
	page, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	before, rest, _ := bytes.Cut(page, []byte(mark))
	_, after, found := bytes.Cut(rest, []byte(endMark))
	if !found {
		return fmt.Errorf("%s lacks the lines %q and %q", path, mark, endMark)
	}
	return os.WriteFile(path, fmt.Appendf(nil, "%s%s%s%s%s", before, mark, tables, endMark, after), 0o666)
}
