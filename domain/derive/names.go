package derive

import (
	"iter"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"rolewright/domain/rbac"
)

// A name in the model is a prefix and a label. The prefixes keep classes,
// resources and users apart, so a label needs to be unique only among its kind.
const (
	classPrefix    = "k_"
	resourcePrefix = "o_"
	userPrefix     = "o*_"

	maxLabel    = 480 // characters; leaves room for a prefix and a number
	maxSetLabel = 60
)

type names struct {
	classes   []string // by role class
	resources []string // by resource class
	rights    []string // by right: the label of its commands
	labels    labelSet // of all classes
	// The few objects and users whose label is not their own name.
	objects, users map[string]string
}

// labelSet holds the labels that are taken, each with how often it was asked for.
type labelSet map[string]int

// free returns the label, or the label and a number when it is taken already.
func (s labelSet) free(label string) string {
	label = shorten(label, maxLabel)
	unique := label
	for n := s[label] + 1; s[unique] > 0; n++ {
		unique = label + "_" + strconv.Itoa(n)
	}
	return unique
}

func (s labelSet) take(label string) string {
	unique := s.free(label)
	s[shorten(label, maxLabel)]++
	s[unique] = 1
	return unique
}

func shorten(label string, limit int) string {
	if len(label) > limit && utf8.RuneCountInString(label) > limit {
		return string([]rune(label)[:limit])
	}
	return label
}

func (d *Derivation) chooseNames() *names {
	var n names
	rights := labelSet{}
	for _, right := range d.rights {
		n.rights = append(n.rights, rights.take(right))
	}
	// No object is called like a parameter of a session command: o_c, o_u, o_u1, o*_u.
	n.objects = relabel(d.policy.Names(rbac.PartObject), func(name string) bool { return name == "c" || strings.TrimRight(name, "0123456789") == "u" })
	n.users = relabel(d.policy.SubjectNames(), func(name string) bool { return name == "u" })
	return d.nameClasses(n)
}

// nameClasses returns the names with new ones for all the classes.
func (d *Derivation) nameClasses(n names) *names {
	n.classes, n.resources = make([]string, len(d.classes)), make([]string, len(d.resources))
	n.labels = make(labelSet, len(d.classes)+len(d.resources)+2)
	n.labels["U"], n.labels["C"] = 1, 1
	// Single roles choose first, so that they keep their own names.
	for _, single := range []bool{true, false} {
		for k, class := range d.classes {
			if (len(class.roles) == 1) == single {
				n.classes[k] = classPrefix + n.labels.take(d.setLabel(class.roles))
			}
		}
	}
	for x := range n.resources {
		n.resources[x] = classPrefix + n.labels.take("X"+strconv.Itoa(x+1))
	}
	return &n
}

func (d *Derivation) setLabel(roles []int32) string {
	if len(roles) == 0 {
		return "none"
	}
	label := d.roleName(roles[0])
	for i, role := range roles[1:] {
		longer := label + "+" + d.roleName(role)
		if utf8.RuneCountInString(longer) > maxSetLabel {
			return shorten(label, maxSetLabel) + "+" + strconv.Itoa(len(roles)-1-i) + "more"
		}
		label = longer
	}
	return label
}

// relabel finds other labels for the names that are reserved or too long.
func relabel(names iter.Seq[string], reserved func(string) bool) map[string]string {
	var unfit []string
	for name := range names {
		if reserved(name) || shorten(name, maxLabel) != name {
			unfit = append(unfit, name)
		}
	}
	if len(unfit) == 0 {
		return nil
	}
	taken := labelSet{}
	for name := range names {
		taken[name] = 1
	}
	labels := make(map[string]string, len(unfit))
	for _, name := range unfit {
		labels[name] = taken.take(name)
	}
	return labels
}

func (n *names) object(name string) string { return labelled(resourcePrefix, name, n.objects) }
func (n *names) user(name string) string   { return labelled(userPrefix, name, n.users) }
func (n *names) class(k int32) string      { return n.classes[k] }

func labelled(prefix, name string, labels map[string]string) string {
	if label, ok := labels[name]; ok {
		return prefix + label
	}
	return prefix + name
}

// ranks sorts the numbers below count by their names, and returns them with the place of each.
func ranks(count int, name func(int32) string) (order, rank []int32) {
	order, rank = make([]int32, count), make([]int32, count)
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortFunc(order, func(a, b int32) int { return strings.Compare(name(a), name(b)) })
	for place, n := range order {
		rank[n] = int32(place)
	}
	return order, rank
}
