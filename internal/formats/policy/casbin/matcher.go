package casbin

import (
	"regexp"
	"slices"
	"strings"

	"github.com/casbin/casbin/v2/model"
	"github.com/casbin/govaluate"

	"rolewright/domain/diag"
)

// term is one condition of a matcher. It compares a field of the request with a column of the rule,
// or one of the two with a constant.
type term struct {
	field, column, constant string
	// target is a second field, to which a link must lead from the first, as in g(r.sub, r.obj, p.role).
	target string
	// function is "" for equality, "!=", a role definition such as "g2", or a pattern function.
	function string
	// domain is the third argument of a role definition: "r_dom", "p_dom" or a constant in quotes.
	domain string
	// text is the term as the library holds it.
	text string
}

// Casbin's expression library closes a string at either kind of quote.
const quoted = `["'][^"'\\]+["']`

var (
	comparison   = regexp.MustCompile(`^([rp]_\w+|` + quoted + `)\s*(==|!=)\s*([rp]_\w+|` + quoted + `)$`)
	call         = regexp.MustCompile(`^(\w+)\(\s*r_(\w+)\s*,\s*([rp]_\w+|` + quoted + `)\s*(?:,\s*([rp]_\w+|` + quoted + `)\s*)?\)$`)
	membership   = regexp.MustCompile(`^([rp]_\w+)\s+in\s*\(\s*(` + quoted + `(?:\s*,\s*` + quoted + `)*)\s*\)$`)
	holds        = regexp.MustCompile(`^(\w*)(\(.*\))\s*(?:==\s*true|!=\s*false)$|^(?:true\s*==|false\s*!=)\s*(\w*)(\(.*\))$`)
	constants    = regexp.MustCompile(quoted)
	calledName   = regexp.MustCompile(`(\w+)\s*\(`)
	linkType     = regexp.MustCompile(`^g\d*$`)
	escapedToken = regexp.MustCompile(`\b([rp]\d*)_`)
)

func (t term) isLink() bool {
	return strings.HasPrefix(t.function, "g") && strings.Trim(t.function[1:], "0123456789") == ""
}

// conjunction is one way for a matcher to hold: all of some terms.
type conjunction struct {
	terms []term
	// unknown is the first condition that is not understood.
	unknown string
}

const (
	// maxMatcher keeps the reading of nested brackets, which is quadratic, quick.
	maxMatcher      = 4096
	maxAlternatives = 256
)

// readMatcher multiplies a matcher out into alternatives, in the order in which the library tries them.
func readMatcher(text string) (alternatives []conjunction) {
	text = strings.TrimSpace(text)
	notUnderstood := []conjunction{{unknown: text + " "}}
	if len(splitOutside(text, "?")) > 1 {
		return notUnderstood
	}
	if parts := splitOutside(text, "||"); len(parts) > 1 {
		for _, part := range parts {
			alternatives = append(alternatives, readMatcher(part)...)
		}
		return alternatives
	}
	if parts := splitOutside(text, "&&"); len(parts) > 1 {
		alternatives = []conjunction{{}}
		for _, part := range parts {
			more := readMatcher(part)
			if len(alternatives)*len(more) > maxAlternatives {
				return notUnderstood
			}
			alternatives = multiply(alternatives, more)
		}
		return alternatives
	}
	if isBracketed(text) {
		return readMatcher(text[1 : len(text)-1])
	}
	if condition, ok := saidToHold(text); ok {
		return readMatcher(condition)
	}
	if m := membership.FindStringSubmatch(text); m != nil {
		for _, constant := range constants.FindAllString(m[2], -1) {
			alternatives = append(alternatives, readMatcher(m[1]+" == "+constant)...)
		}
		return alternatives
	}
	if text == "true" {
		return []conjunction{{}}
	}
	if t, ok := readTerm(text); ok {
		return []conjunction{{terms: []term{t}}}
	}
	return notUnderstood
}

// isBracketed reports whether a text ends with the bracket that closes its first one.
func isBracketed(text string) bool {
	inner, ok := strings.CutPrefix(text, "(")
	parts := splitOutside(inner, ")")
	return ok && len(parts) == 2 && parts[1] == ""
}

// saidToHold gives the X of "X == true" and the like. It must be a call or stand in brackets, or the comparison may bind to a part of it.
func saidToHold(text string) (condition string, ok bool) {
	m := holds.FindStringSubmatch(text)
	if m == nil {
		return "", false
	}
	return m[1] + m[2] + m[3] + m[4], isBracketed(m[2] + m[4])
}

// isUnbalanced is false where it is a quote that is not closed.
func isUnbalanced(matcher string) bool {
	whole := "(" + matcher + ")"
	return !isBracketed(whole) && !isBracketed(strings.NewReplacer(`"`, "", "'", "").Replace(whole))
}

// checkSyntax has the library parse the matcher, with any function that it calls taken as known. Its error is a diagnostic.
func (c *conf) checkSyntax() (err error) {
	defer libraryFailure(diag.Position{}, &err)
	builtIn, stub := model.LoadFunctionMap(), func(...any) (any, error) { return false, nil }
	known := builtIn.GetFunctions()
	for name := range c.Model["g"] {
		known[name] = stub
	}
	for _, m := range calledName.FindAllStringSubmatch(c.matcher(), -1) {
		if !strings.EqualFold(m[1], "in") {
			known[m[1]] = stub
		}
	}
	expression, err := govaluate.NewEvaluableExpressionWithFunctions(c.matcher(), known)
	if err != nil {
		return err
	}
	// The library takes a value straight after a bracket, and then drops the rest of the matcher.
	values := []govaluate.TokenKind{govaluate.NUMERIC, govaluate.BOOLEAN, govaluate.STRING, govaluate.PATTERN, govaluate.TIME, govaluate.VARIABLE, govaluate.CLAUSE}
	tokens := expression.Tokens()
	for i := 1; i < len(tokens); i++ {
		if tokens[i-1].Kind == govaluate.CLAUSE_CLOSE && slices.Contains(values, tokens[i].Kind) {
			return diag.New("matcher", "the matcher lacks an operator after a “)”")
		}
	}
	return nil
}

func multiply(first, second []conjunction) (both []conjunction) {
	for _, a := range first {
		for _, b := range second {
			if a.unknown != "" {
				b.unknown = a.unknown
			}
			both = append(both, conjunction{slices.Concat(a.terms, b.terms), b.unknown})
		}
	}
	return both
}

func readTerm(text string) (t term, ok bool) {
	t.text = text
	if m := comparison.FindStringSubmatch(text); m != nil {
		t.function = strings.TrimPrefix(m[2], "==")
		// All but one name is no pattern, so "!=" may only choose among the rules.
		return t, t.take(m[1]) && t.take(m[3]) && (t.function == "" || t.field == "")
	}
	if m := call.FindStringSubmatch(text); m != nil {
		t.function, t.field, t.domain = m[1], m[2], m[4]
		if target, ok := strings.CutPrefix(m[3], "r_"); ok {
			t.target = target
			return t, t.isLink()
		}
		return t, t.take(m[3]) && (t.isLink() || functions[t.function] != "" && t.domain == "")
	}
	return t, false
}

// take notes an operand, unless the term has one of that kind.
func (t *term) take(operand string) bool {
	place, value := &t.constant, operand[1:len(operand)-1]
	switch operand[0] {
	case 'r':
		place, value = &t.field, operand[len("r_"):]
	case 'p':
		place, value = &t.column, operand[len("p_"):]
	}
	free := *place == ""
	*place = value
	return free
}

// splitOutside splits text at an operator that stands outside brackets and quotes.
func splitOutside(text, operator string) []string {
	var parts []string
	depth, start, inString := 0, 0, false
	for i := 0; i < len(text); i++ {
		switch b := text[i]; {
		case b == '\\':
			i++
		case b == '"' || b == '\'':
			inString = !inString
		case inString:
		case depth == 0 && strings.HasPrefix(text[i:], operator):
			parts, start = append(parts, text[start:i]), i+len(operator)
			i = start - 1
		case b == '(':
			depth++
		case b == ')':
			depth--
		}
	}
	return append(parts, text[start:])
}

// asTyped undoes the library's rewriting of "r.sub" to "r_sub".
func asTyped(expression string) string {
	return escapedToken.ReplaceAllString(strings.TrimSpace(expression), "$1.")
}
