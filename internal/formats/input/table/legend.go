package table

import (
	"regexp"
	"strings"
)

// legendReach is how far from either end of a long text a legend is looked for.
const legendReach = 1 << 15

const (
	legendSign    = `([^\s,;|"=:]{1,8}|:\w+:)`
	legendMeaning = `((?:no|not|none|denied|deny|forbidden|prohibited|cannot|blocked|restricted|limited|partial|conditional|own|only|нет|не|запрещ\pL*|частичн\pL*|только)(?:[ \t][^,;|"\n]{0,40})?)`
)

// legendEntry finds "X = no access" in prose, and a row that has only a sign and such words.
var legendEntry = regexp.MustCompile(`(?im)(?:^|[\s,;|"(])` + legendSign + `[ \t]*(?:=|:[ \t]|[ \t](?:[-–—]|means|indicates|denotes)[ \t])[ \t*_]*` + legendMeaning + `(?:[^\pL]|$)` +
	`|^[ \t|"]*` + legendSign + `[ \t"]*[,;|\t][ \t"]*` + legendMeaning + `[ \t,;|"]*$`)

// Reservations finds the signs that a legend explains as less than a plain yes, each with its explanation.
func Reservations(text string) map[string]string {
	if len(text) > 2*legendReach {
		text = text[:legendReach] + "\n" + text[len(text)-legendReach:]
	}
	found := map[string]string{}
	for _, entry := range legendEntry.FindAllStringSubmatch(strings.ReplaceAll(text, ",", ",  "), -1) {
		found[strings.ToLower(Shown(plainText(entry[1]+entry[3])))] = strings.TrimRight(entry[2]+entry[4], " .)*_")
	}
	return found
}
