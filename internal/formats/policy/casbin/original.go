package casbin

import (
	"cmp"
	"slices"
	"strings"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/formats/policy/builder"
	"rolewright/internal/formats/policy/restate"
)

// original is the model that a policy was read under. It undoes what the reader did.
type original struct {
	*conf
	*plan
	text string
	// main is the alternative that rules are written for, and given is what the model allows with no rules.
	main  alternative
	given *rbac.Evaluator
	known *patterns
}

func newOriginal(text string) (*original, error) {
	if strings.HasSuffix(text, ambiguousNames) {
		return nil, diag.New("casbin", "its names do not show where one field ends and the next begins")
	}
	c, given, err := readBack(text, nil)
	if err != nil {
		return nil, err
	}
	p, _ := c.makePlan() // it has just been read by
	columns := func(a alternative) int {
		return len(slices.DeleteFunc(slices.Clone(a.ties), func(t term) bool { return t.column == "" })) - len(a.filters)
	}
	o := &original{conf: c, plan: p, text: text, known: newPatterns(), main: slices.MaxFunc(p.alternatives, func(a, b alternative) int { return columns(a) - columns(b) })}
	o.given, err = rbac.NewEvaluator(given)
	return o, err
}

func (o *original) linksHaveDomains() bool {
	return o.roleType != "" && len(o.Model["g"][o.roleType].Tokens) > 2
}

// subject is a user, a group or a role as Casbin knows it.
type subject struct{ name, domain string }

func (o *original) subjectOf(role string, owners map[string]string) subject {
	if at := strings.LastIndexByte(role, '@'); owners[role] == "" && at > 0 && o.linksHaveDomains() {
		return subject{role[:at], role[at+1:]}
	}
	return subject{name: cmp.Or(owners[role], role)}
}

// rulesOf lists each rule once, though the reader may have repeated it in several domains.
func (o *original) rulesOf(p *rbac.Policy) (rules [][]string, err error) {
	seen := map[string]bool{}
	add := func(rule []string) {
		if slices.Contains(rule, "") {
			err = diag.New("casbin", "the rule “%s” would lack a value", strings.Join(rule, ", "))
		} else if key := strings.Join(rule, "\x00"); !seen[key] {
			seen[key], rules = true, append(rules, rule)
		}
	}
	user := func(name string) string { return o.valueFor(name, o.subject, p.Wildcards.Users) }
	grant := func(to subject, grants []rbac.Grant) {
		// What the matcher gives to a name does not reach those who have it as a role.
		_, onlyUser := o.given.Role(to.name + personalSuffix)
		shared := onlyUser && to.domain != ""
		for _, grant := range grants {
			object := o.split(grant.Object, p)
			for _, right := range grant.Rights {
				if shared || !o.given.Allows(rbac.Question{User: to.name, Object: grant.Object, Right: right}) {
					add(o.grantRule(subject{user(to.name), to.domain}, object, o.valueFor(right, o.action, p.Wildcards.Rights)))
				}
			}
		}
	}
	if o.roleType == "" {
		failure := o.eachHolder(p, grant)
		return rules, cmp.Or(failure, err)
	}
	owners := personalRoles(p)
	var nodes []subject
	for _, role := range p.Roles {
		nodes = append(nodes, o.subjectOf(role.Name, owners))
		grant(nodes[len(nodes)-1], role.Grants)
	}
	for _, group := range p.Groups {
		nodes = append(nodes, subject{name: group.Name})
	}
	for l := range linksOf(p) {
		if from := cmp.Or(user(l.user), nodes[l.from].name); from != nodes[l.to].name {
			add(o.linkRule(from, nodes[l.to]))
		}
	}
	return rules, err
}

// eachHolder is for a model with no links, in which each subject has all its access as its own rules.
func (o *original) eachHolder(p *rbac.Policy, grant func(subject, []rbac.Grant)) error {
	e, err := rbac.NewEvaluator(p)
	if err != nil {
		return err
	}
	holders := slices.Clip(p.Users)
	for _, role := range p.Roles {
		if strings.HasPrefix(role.Name, "role:") {
			holders = append(holders, rbac.User{Name: role.Name, Roles: []string{role.Name}})
		}
	}
	written := 0
	for _, holder := range holders {
		grants := restate.AllGrants(e, holder.Roles...)
		written += len(grants)
		if written > builder.MaxRules {
			return restate.TooMuchWritten(builder.MaxRules)
		}
		grant(subject{name: holder.Name}, grants)
	}
	return nil
}

// split cuts an object's name into the values of its fields.
func (o *original) split(name string, p *rbac.Policy) []string {
	count := len(o.objectFields())
	if rule := p.Wildcards.Objects; len(rule.Fields()) == count && !rule.IsExact() {
		values := rule.Split(name)
		for i, field := range o.objectFields() {
			values[i] = o.valueFor(values[i], field, rule.Fields()[i])
		}
		return values
	}
	values := make([]string, count)
	if at := strings.LastIndexByte(name, '@'); o.domain >= 0 && at >= 0 {
		name, values[count-1] = name[:at], name[at+1:]
	}
	copy(values, strings.SplitN(name, "/", len(o.object)))
	return values
}

func (o *original) grantRule(to subject, object []string, right string) []string {
	values := map[int]string{o.subject: to.name}
	if o.action >= 0 {
		values[o.action] = right
	}
	for i, field := range o.objectFields() {
		values[field] = object[i]
	}
	// A column that the matcher does not use may be a priority, which is a number.
	rule := append([]string{"p"}, slices.Repeat([]string{"0"}, len(o.columns))...)
	set := func(column, value string) {
		if at := slices.Index(o.columns, column); at >= 0 {
			rule[1+at] = value
		}
	}
	set("eft", "allow")
	for _, t := range o.main.filters {
		if t.function == "" {
			set(t.column, t.constant)
		}
	}
	if o.subject >= 0 && to.domain != "" {
		set(strings.TrimPrefix(o.main.ties[o.subject].domain, "p_"), to.domain)
	}
	for field, t := range o.main.ties {
		set(t.column, values[field])
	}
	return rule
}

func (o *original) linkRule(from string, to subject) []string {
	rule := []string{o.roleType, from, to.name}
	if o.linksHaveDomains() {
		rule = append(rule, to.domain)
	}
	return append(rule, slices.Repeat([]string{"_"}, len(o.Model["g"][o.roleType].ParamsTokens))...)
}
