package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"rolewright/domain/diag"
	"rolewright/domain/rbac"
	"rolewright/internal/formats/input/table"
)

// batchQuestion is a row of the file of can --batch.
type batchQuestion struct {
	rbac.Question
	groups []string
	answer string // empty when none is given
	at     diag.Position
}

var answerWords = map[bool]string{true: "allow", false: "deny"}

func answerBatch(in *input, out *output, path string, paths []string) error {
	if path == "-" && slices.Contains(paths, "-") {
		return errors.New("only one of the policy and the questions can come from standard input")
	}
	file, err := readText(in.cmd, path)
	if err != nil {
		return err
	}
	questions, err := readBatch(table.FromText(file))
	if err != nil {
		return err
	}
	evaluator, err := in.evaluator(paths...)
	if err != nil {
		return err
	}
	differ, found, seen := 0, map[string][]string{}, map[string]bool{}
	inquiries := make([]rbac.Inquiry, len(questions))
	for i, q := range questions {
		key := strings.Join(q.groups, "\n")
		if _, known := found[key]; !known {
			found[key] = findGroups(in.cmd, evaluator, splitGroups(evaluator, q.groups), q.at)
		}
		inquiries[i] = rbac.Inquiry{Question: q.Question, Groups: found[key]}
	}
	allowed := evaluator.AllowsEach(inquiries)
	err = out.writeCSV([]string{"user", "object", "right", "answer"}, func(write func(...string)) {
		for i, q := range questions {
			answer := answerWords[allowed[i]]
			write(q.User, q.Object, q.Right, answer)
			if !seen[q.User] && evaluator.NamesARole(q.Question) {
				fmt.Fprintf(in.cmd.ErrOrStderr(), "warning: %s: “%s” was read as a role, and is asked about here as a user, who lacks it: use can --role\n", q.at, diag.Printable(q.User))
			}
			seen[q.User] = true
			if q.answer != "" && q.answer != answer {
				differ++
				fmt.Fprintf(in.cmd.ErrOrStderr(), "%s: %s, not %s: %s\n", q.at, answer, q.answer, evaluator.DecideIn(q.Question, inquiries[i].Groups...).Text)
			}
		}
	})
	if err != nil || differ == 0 {
		return err
	}
	fmt.Fprintf(in.cmd.ErrOrStderr(), "%s of %d not as given\n", counted(differ, "answer"), len(questions))
	return exitNo
}

// splitGroups cuts a cell at each ";", unless it is the name of one group.
func splitGroups(evaluator *rbac.Evaluator, cells []string) (groups []string) {
	for _, cell := range cells {
		_, err := evaluator.FindGroup(cell)
		groups = slices.AppendSeq(groups, strings.FieldsFuncSeq(cell, func(r rune) bool { return r == ';' && err != nil }))
	}
	return groups
}

// readBatch passes over other columns, and takes each column called "group".
func readBatch(t *table.Table) (questions []batchQuestion, err error) {
	columns, header := map[string][]int{}, table.Row{Line: 1}
	for _, header = range t.Head {
		clear(columns)
		for i, title := range header.Cells {
			columns[strings.ToLower(title)] = append(columns[strings.ToLower(title)], i)
		}
		if len(header.Filled()) > 2 {
			break
		}
	}
	for _, title := range []string{"user", "object", "right"} {
		if len(columns[title]) != 1 {
			return nil, cmp.Or(t.Err(), fmt.Errorf("%s: the header needs the columns user, object and right, once each, and has “%s” %d times", t.At(header.Line), title, len(columns[title])))
		}
	}
	for row := range t.Rows(header.Line) {
		name := func(title string) string { return t.NameIn(row.Cell(columns[title][0])) }
		q := batchQuestion{at: t.At(row.Line), Question: rbac.Question{User: name("user"), Object: name("object"), Right: name("right")}}
		for _, column := range slices.Concat(columns["group"], columns["groups"]) {
			q.groups = append(q.groups, row.Cell(column))
		}
		for _, column := range columns["answer"] {
			q.answer = strings.ToLower(row.Cell(column))
		}
		switch {
		case len(row.Filled()) > len(header.Cells):
			return nil, fmt.Errorf("%s: this row has more cells than the header: put a name with a comma in quotes", q.at)
		case q.User == "" || q.Object == "" || q.Right == "":
			return nil, fmt.Errorf("%s: a question needs a user, an object and a right", q.at)
		case q.answer != "" && q.answer != "allow" && q.answer != "deny":
			return nil, fmt.Errorf("%s: an answer is allow or deny, not “%s”", q.at, diag.Printable(q.answer))
		}
		questions = append(questions, q)
	}
	return questions, t.Err()
}
