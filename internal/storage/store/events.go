package store

import (
	"encoding/json"
	"reflect"
	"slices"
	"strconv"

	"rolewright/domain/diag"
)

const eventAfterDamage = "after-damage"

// AfterDamage is the summary of a save that was made on the last good revision, and not on the newest.
func AfterDamage(summary diag.Text, lastGood int) diag.Text {
	return diag.Textf("%s (made on revision %s, as later ones were damaged)", summary, strconv.Itoa(lastGood))
}

// Base is the revision that this one was made on. It is 0 for the first.
func (r Revision) Base() int {
	base := r.Number - 1
	if eventCodes[r.Summary.Format] == eventAfterDamage {
		if lastGood, err := strconv.Atoi(r.Summary.Args[1].(string)); err == nil {
			base = min(base, lastGood)
		}
	}
	return base
}

var eventCodes = func() map[string]string {
	codes := map[string]string{}
	for code, wording := range wordings {
		codes[wording.Format] = code
	}
	return codes
}()

// event is a summary as it is stored. An argument may be another event.
type event struct {
	Code string `json:"event,omitempty"`
	// Format keeps a sentence that has no code, since no save is refused for its summary.
	Format string `json:"format,omitempty"`
	Args   []any  `json:"args,omitempty"`
}

func eventOf(text diag.Text) event {
	e := event{Code: eventCodes[text.Format], Args: slices.Clone(text.Args)}
	if e.Code == "" {
		e.Format = text.Format
	}
	for i, arg := range e.Args {
		if inner, ok := arg.(diag.Text); ok {
			e.Args[i] = eventOf(inner)
		}
	}
	return e
}

// storedSummary reads a revision's event as today's sentence. It never fails, since the text does not depend on it.
type storedSummary struct{ into *Revision }

func (s storedSummary) Scan(value any) error {
	source, _ := value.(string)
	var decoded any
	// What is no JSON stays nil, which is no event.
	_ = json.Unmarshal([]byte(source), &decoded)
	text, ok := sentenceOf(decoded)
	if !ok {
		text = lostSummary
	}
	s.into.Summary, s.into.SummaryLost = text, !ok
	return nil
}

var lostSummary = diag.Textf("A change whose description is lost")

func sentenceOf(decoded any) (text diag.Text, ok bool) {
	fields, ok := decoded.(map[string]any)
	text.Format, _ = fields["format"].(string)
	text.Args, _ = fields["args"].([]any)
	for i, arg := range text.Args {
		switch arg := arg.(type) {
		case map[string]any:
			inner, readable := sentenceOf(arg)
			text.Args[i], ok = inner, ok && readable
		case float64:
			text.Args[i] = int(arg)
		}
	}
	code, _ := fields["event"].(string)
	if code == "" {
		code = eventCodes[text.Format]
	}
	if code == "" {
		none := len(fields) == 0 || fields["format"] == "" && len(text.Args) == 0
		return text, ok && (text.Format != "" || none)
	}
	wording, known := wordings[code]
	text.Format = wording.Format
	return text, ok && known && slices.EqualFunc(text.Args, wording.Args, func(a, b any) bool { return reflect.TypeOf(a) == reflect.TypeOf(b) })
}
