package screen

import (
	"maps"
	"net/url"
	"slices"
	"strconv"
)

// Query is the part of the editor's address that says what is shown. Its methods never change it.
type Query url.Values

// SelectionKeys say what the inspector shows. A new selection replaces them all, as in selection.js.
var SelectionKeys = []string{"role", "class", "command", "user", "group", "object", "permission", "right", "link", "near", "find", "more", "skip", "row", "search"}

// sharedKeys, like the selection, mean the same in every view.
var sharedKeys = []string{"around", "whole", "classes", "full", "findings", "ask", "who", "in", "may", "on"}

// Get returns the first value of a key, or "".
func (q Query) Get(key string) string { return url.Values(q).Get(key) }

// On reports whether a key has a value.
func (q Query) On(key string) bool { return q.Get(key) != "" }

// Int returns the number under a key, or else otherwise.
func (q Query) Int(key string, otherwise int) int {
	if number, err := strconv.Atoi(q.Get(key)); err == nil {
		return number
	}
	return otherwise
}

// With returns the query with other values, given as keys and values in turn. An empty value removes its key.
func (q Query) With(pairs ...string) Query {
	next := Query{}
	maps.Copy(next, q)
	for pair := range slices.Chunk(pairs, 2) {
		next[pair[0]] = []string{pair[1]}
		if pair[1] == "" {
			delete(next, pair[0])
		}
	}
	return next
}

// Select returns the query with one thing selected, and the diagram free to move to it.
func (q Query) Select(key, name string) Query {
	next := q.With("around", "", "ask", "", "who", "", "in", "", "may", "", "on", "")
	for _, key := range SelectionKeys {
		delete(next, key)
	}
	return next.With(key, name)
}

// InView returns the query of another view. The selection goes along; what belongs to this view does not.
func (q Query) InView(name string) Query {
	next := q.With()
	maps.DeleteFunc(next, func(key string, _ []string) bool {
		return !slices.Contains(SelectionKeys, key) && !slices.Contains(sharedKeys, key)
	})
	return next.With("view", name, "search", "", "skip", "", "row", "")
}

// Encode writes the query without its question mark.
func (q Query) Encode() string { return url.Values(q).Encode() }

// Href is the address of a link that shows the query in place.
func (q Query) Href() string { return "?" + q.Encode() }
