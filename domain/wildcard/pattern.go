package wildcard

import (
	"errors"
	"net"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

// pattern is one field of a name, ready to match.
type pattern struct {
	// prefix begins all that it matches. It is the whole field when match is nil.
	prefix string
	match  func(string) bool
	// regex finds just what it matches. It is empty where there is none.
	regex string
}

func (p pattern) matches(value string) bool {
	return p.match == nil && p.prefix == value || p.match != nil && p.match(value)
}

var (
	colonVariable = regexp.MustCompile(`:[^/]+`)
	braceVariable = regexp.MustCompile(`\{[^/]+\}`)
)

func compile(rule Rule, text string) (pattern, error) {
	plain := regexp.QuoteMeta(text) == text
	path := strings.ReplaceAll(text, "/*", "/.*")
	switch {
	case text == "*" && slices.Contains([]Rule{Star, KeyMatch2, KeyMatch3, KeyMatch4, KeyMatch5}, rule):
		return fromPrefix(""), nil
	case rule == KeyMatch && strings.Contains(text, "*"):
		return fromPrefix(text[:strings.IndexByte(text, '*')]), nil
	case rule == Glob && !plain:
		return fromGlob(text)
	case rule == KeyMatch2 && (!plain || strings.Contains(text, ":")):
		return fromRegex("^" + colonVariable.ReplaceAllString(path, "[^/]+") + "$")
	case rule == KeyMatch3 && !plain:
		return fromRegex("^" + braceVariable.ReplaceAllString(path, "[^/]+") + "$")
	case rule == KeyMatch4 && !plain:
		return withEqualVariables(path)
	case rule == KeyMatch5:
		return withoutQuery(path)
	case rule == GlobMatch && strings.ContainsAny(text, `*?[{\`):
		if !doublestar.ValidatePattern(text) {
			return pattern{}, doublestar.ErrBadPattern
		}
		return pattern{
			prefix: strings.TrimRight(text[:strings.IndexAny(text, `*?[{\`)], "/"),
			match: func(value string) bool {
				matches, _ := doublestar.Match(text, value)
				return matches
			},
			regex: pathGlobRegex(text),
		}, nil
	case rule == RegexMatch:
		return fromRegex(text)
	case rule == IPMatch:
		return fromNetwork(text), nil
	}
	return pattern{prefix: text}, nil
}

func fromPrefix(prefix string) pattern {
	return pattern{prefix, func(value string) bool { return strings.HasPrefix(value, prefix) }, "^" + regexp.QuoteMeta(prefix)}
}

func fromRegex(regex string) (pattern, error) {
	compiled, err := regexp.Compile(regex)
	if err != nil {
		return pattern{}, err
	}
	// A \Q that is left open would quote whatever this regex is joined with. Only then is a further \E valid.
	if _, err := syntax.Parse(regex+`\E`, syntax.Perl); err == nil {
		regex += `\E`
	}
	p := pattern{match: compiled.MatchString, regex: "(?:" + regex + ")"}
	tree, _ := syntax.Parse(regex, syntax.Perl)
	if parts := tree.Sub; tree.Op == syntax.OpConcat && parts[0].Op == syntax.OpBeginText && parts[1].Op == syntax.OpLiteral && parts[1].Flags&syntax.FoldCase == 0 {
		p.prefix = string(parts[1].Rune)
	}
	return p, nil
}

// pathGlobRegex says as a regex a pattern of globMatch that has only "*" and "?", and "**" at its end.
func pathGlobRegex(text string) string {
	if text == "**" {
		return "^"
	}
	head, deep := strings.CutSuffix(text, "/**")
	if strings.ContainsAny(head, `[{\`) || strings.Contains(head, "**") || deep && strings.HasSuffix(head, "*") {
		return ""
	}
	regex := "^" + strings.NewReplacer(`\*`, "[^/]*", `\?`, "[^/]").Replace(regexp.QuoteMeta(head))
	if deep {
		regex += "(?:/.*)?"
	}
	return regex + "$"
}

var globPart = regexp.MustCompile(`\\.|\[(?:\\.|[^\]])+\]|.`)

func fromGlob(text string) (pattern, error) {
	if !strings.ContainsAny(text, `*?[{\`) {
		return pattern{prefix: text}, nil
	}
	depth := 0
	return fromRegex("^" + globPart.ReplaceAllStringFunc(text, func(part string) string {
		switch {
		case part == "*":
			return ".*"
		case part == "?":
			return "."
		case part == "{":
			depth++
			return "(?:"
		case part == "}" && depth > 0:
			depth--
			return ")"
		case part == "," && depth > 0:
			return "|"
		case strings.HasPrefix(part, "[!"):
			return "[^" + part[2:]
		case strings.HasPrefix(part, "[^"):
			return `[\` + part[1:]
		case part[0] == '[':
			return part
		}
		return regexp.QuoteMeta(strings.TrimPrefix(part, `\`))
	}) + "$")
}

// withEqualVariables is a path in which a variable that stands twice has one value.
func withEqualVariables(path string) (pattern, error) {
	variables := braceVariable.FindAllString(path, -1)
	regex := "^" + braceVariable.ReplaceAllString(path, "([^/]+)") + "$"
	p, err := fromRegex(regex)
	if err != nil {
		return p, err
	}
	compiled := regexp.MustCompile(regex)
	if compiled.NumSubexp() != len(variables) {
		return pattern{}, errors.New("keyMatch4 takes no groups in round brackets")
	}
	if len(slices.Compact(slices.Sorted(slices.Values(variables)))) == len(variables) {
		return p, nil
	}
	p.regex, p.match = "", func(value string) bool {
		found := compiled.FindStringSubmatch(value)
		for i := 0; found != nil && i < len(variables); i++ {
			if found[1+i] != found[1+slices.Index(variables, variables[i])] {
				return false
			}
		}
		return found != nil
	}
	return p, nil
}

// withoutQuery is a path that is compared up to "?". So are all others of its rule, so its regex may leave that out.
func withoutQuery(path string) (pattern, error) {
	p, err := fromRegex("^" + braceVariable.ReplaceAllString(path, "[^/]+") + "$")
	whole := p.match
	p.match = func(value string) bool {
		value, _, _ = strings.Cut(value, "?")
		return whole(value)
	}
	return p, err
}

func fromNetwork(text string) pattern {
	cidr := text
	if strings.Contains(text, ":") && !strings.Contains(text, "/") {
		cidr += "/128" // an IPv6 address has many spellings
	}
	_, network, err := net.ParseCIDR(cidr)
	if err != nil {
		return pattern{prefix: text}
	}
	return pattern{match: func(value string) bool { return network.Contains(net.ParseIP(value)) }}
}
