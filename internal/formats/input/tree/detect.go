package tree

import (
	"bytes"
	"regexp"
)

// firstLine returns the first line that is neither empty nor a comment.
func firstLine(data []byte) []byte {
	for line := range bytes.Lines(data) {
		line = bytes.TrimSpace(line)
		if len(line) > 0 && line[0] != '#' {
			return line[:min(len(line), 1000)]
		}
	}
	return nil
}

var (
	documentStart = regexp.MustCompile(`^(\{|\[\s*(\{|/[/*]|$)|---(\s|$)|%YAML|- +\w+:(\s|$))`)
	leadingKey    = regexp.MustCompile(`^["']?[\w-]+["']?\s*:(\s|$)`)
	knownKey      = regexp.MustCompile(`(?m)^\s*["']?(version|name|hierarchy|objects|roles|users|apiVersion|kind)["']?[ \x{a0}]*:[\s\x{a0}"\[{]`)
)

// IsDocument tells YAML and JSON from a table, whose title may well hold a colon.
func IsDocument(data []byte) bool {
	if isBareDocument(data) {
		return true
	}
	blocks, _ := fencedDocuments(data)
	return len(blocks) > 0
}

func isBareDocument(data []byte) bool {
	if start := afterComments(data); bytes.HasPrefix(start, []byte{'{'}) || bytes.HasPrefix(start, []byte{'['}) {
		data = start
	}
	if head := data[:min(len(data), 1<<16)]; bytes.Contains(head, []byte(noBreak)) {
		data = plainSpaces(head)
	}
	line := firstLine(data)
	keys := len(knownKey.FindAllIndex(data[:min(len(data), 1<<16)], 2))
	// A document whose first line is broken must not pass for pairs of words.
	if documentStart.Match(line) || keys > 1 && !bytes.ContainsAny(line, ",;\t") {
		return true
	}
	if !leadingKey.Match(line) {
		return false
	}
	_, rest, _ := bytes.Cut(data, line)
	second := firstLine(rest)
	return second == nil || leadingKey.Match(second) || keys > 0
}

// IsBlank reports whether a text has nothing but empty lines and comments.
func IsBlank(data []byte) bool { return firstLine(data) == nil }
