package guess

import (
	"slices"
	"strings"
	"unicode"

	"rolewright/internal/formats/input/table"
	"rolewright/internal/formats/policy/tables/layout"
)

// heading is what the title of a column says that it holds.
type heading int

const (
	unknown heading = iota
	ofUser
	ofRole
	ofObject
	ofAddress // of a page or an endpoint, which often has a name too
	ofRight
	ofPermission
	ofParent
	ofEffect
	ofEnabled
	ofDisabled
	ofName // of whatever the rows are
	ofEmail
	ofPerson    // a name that two people may share
	ofAttribute // a fact about the row that is no access
	ofLimit     // a fact that may narrow the row
	ofNumber
	ofNote
)

var headings = table.Vocabulary(map[heading]string{
	ofUser: `user username login subject principal account member employee person identity uid usr samaccountname upn assignee people staff
		пользователь пользователи пользователя логин субъект сотрудник сотрудники сотрудника участник участники учётнаязапись учетнаязапись benutzer usuario utilisateur 用户`,
	ofRole: `role group profile persona actor grantee memberof who whocan roleaccess allowedrole requiredrole роль роли ролей группа группы должность кто rolle rollen rol rôle perfil papel 角色`,
	ofObject: `object obj resource area module feature entity entities table page screen section category categories asset system application app
		model component service menu submodule subcategory doctype document report folder collection schema database functionality functionalities item
		объект объекты объекта ресурс ресурсы ресурса раздел подраздел модуль система страница экран документ сущность таблица категория справочник отчёт функциональность
		ressource recurso módulo modul bereich 模块 资源`,
	ofAddress: "path url uri route endpoint api путь адрес маршрут эндпоинт",
	ofRight: `right action act operation verb access accesslevel accessright accesstype permissionlevel method
		право права прав действие действия операция операции доступ праводоступа правадоступа уровеньдоступа метод recht aktion acción ação 操作`,
	ofPermission: `permission perm pid privilege entitlement capability capabilities function task activity activities ability abilities authority authorities
		полномочие полномочия разрешение разрешения привилегия привилегии функция функции возможность возможности задача
		berechtigung funktion permiso permissão funcionalidad funcionalidade fonctionnalité 权限 功能 権限 機能`,
	ofParent:   "inherits inherit inherited inheritsfrom inheritance parent parentrole extends basedon baserole наследует наследуетот наследование родитель родители родительская наследуемые",
	ofEffect:   "effect eft decision allow allowed granted permitted hasaccess эффект решение разрешено",
	ofEnabled:  "enabled active isactive isenabled status state статус состояние активен активна включен включён",
	ofDisabled: "disabled locked blocked suspended inactive deleted revoked deactivated lockedout terminated void voided retired заблокирован отключен отключён уволен",
	ofName:     "name slug title label имя название наименование",
	ofEmail:    "email mail emailaddress почта",
	ofPerson:   "firstname lastname fullname displayname givenname surname фио фамилия отчество",
	ofAttribute: `type kind department dept division office phone mobile jobtitle company city country location required supported implemented deprecated
		optional default builtin mfarequired version since priority risk level auth authentication тип отдел подразделение телефон город`,
	ofLimit: `scope condition constraint restriction limit limitation filter expires expiry expiration expire until validto validfrom enddate startdate
		tenant domain namespace project org organization organisation workspace region branch environment env context ifowner
		условие условия ограничение ограничения срок область проект организация филиал`,
	ofNumber: "no id uuid guid num nr sno srno slno номер пп",
	ofNote: `note comment description desc remark detail reason total summary purpose explanation example usecase created createdat updatedat modified lastlogin
		примечание примечания комментарий комментарии описание заметки назначение итого всего beschreibung descripción descrição 说明 描述 备注`,
})

func (h heading) isSubject() bool { return h == ofUser || h == ofRole }
func (h heading) isTarget() bool  { return h >= ofObject && h <= ofPermission }
func (h heading) isName() bool    { return h >= ofUser && h <= ofParent }
func (h heading) isSwitch() bool  { return h >= ofEffect && h <= ofDisabled }
func (h heading) isAside() bool   { return h == ofNumber || h == ofNote }

// title is what is read from the title of a column.
type title struct {
	heading
	// exact is set when the whole title is a known one, and not only a word of it.
	exact, plural, numbered bool
}

// wordsOf cuts a name at signs and at capitals within a word, in lower case.
func wordsOf(text string) []string {
	var spaced strings.Builder
	before := ' '
	for _, r := range text {
		if unicode.IsUpper(r) && unicode.IsLower(before) || unicode.IsDigit(r) && unicode.IsLetter(before) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(r))
		before = r
	}
	return strings.FieldsFunc(spaced.String(), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

var (
	fillers     = table.Vocabulary(map[bool]string{true: "name names id ids code codes key keys list s slug название наименование имя код список"})
	pluralWords = table.Vocabulary(map[bool]string{true: "memberof who whocan people роли ролей группы кто пользователи сотрудники участники права правадоступа действия операции полномочия разрешения привилегии функции возможности rollen"})
)

func lookUp(word string) title {
	for _, ending := range []string{"", "s", "name", "names", "id", "ids"} {
		if stem, ok := strings.CutSuffix(word, ending); ok && headings[stem] != unknown {
			return title{heading: headings[stem], plural: strings.HasSuffix(ending, "s") || strings.HasSuffix(word, "ies") || pluralWords[word]}
		}
	}
	return title{}
}

// readTitle reads a title in any letter case: "User", "USER_ID" and "User names" are one heading.
// Of "Role \ Permission", the first half is about the rows.
func readTitle(text string) title {
	if text == "#" || text == "№" {
		return title{heading: ofNumber, exact: true}
	}
	if len(text) > 80 {
		return title{}
	}
	if at := strings.IndexAny(text, `\/(`); at > 0 {
		if first := readTitle(text[:at]); first.heading != unknown {
			first.plural = first.plural || strings.HasPrefix(text[at:], "(s)")
			return first
		}
	}
	words := wordsOf(text)
	t := lookUp(strings.Join(words, ""))
	if t.heading != unknown {
		t.exact = true
		return t
	}
	numbered := len(words) > 1 && isNumber(words[len(words)-1])
	words = slices.DeleteFunc(words, func(word string) bool { return fillers[word] || isNumber(word) })
	t = readWords(words)
	t.numbered = numbered
	return t
}

// readWords goes by the noun that the others describe: the last in English, and the first in Russian.
func readWords(words []string) title {
	if len(words) == 0 || len(words) > 4 {
		return title{}
	}
	if len(words) > 1 && slices.Contains([]string{"requires", "needs", "требует"}, words[0]) && !lookUp(words[len(words)-1]).isName() {
		return title{heading: ofAttribute, exact: true}
	}
	noun := lookUp(words[len(words)-1])
	for i, word := range words {
		t := lookUp(word)
		switch {
		case t.heading == ofParent && slices.ContainsFunc(words, func(w string) bool { return lookUp(w).heading == ofRole }):
			return title{heading: ofParent, plural: true}
		case word == "last" || word == "created" || word == "modified" || word == "updated" || word == "count" || word == "number":
			return title{heading: ofNote}
		case t.heading == ofLimit && (noun.heading == unknown || noun.heading == ofLimit):
			return t
		case t.heading != unknown && (word[0] >= 0x80 || i+1 < len(words) && slices.Contains([]string{"with", "of", "for", "assigned", "granted", "allowed", "required"}, words[i+1])):
			return t
		}
	}
	return noun
}

var roleWords = strings.Fields(`admin manager editor viewer reader writer owner guest member operator auditor analyst developer staff
	support supervisor author contributor accountant maintainer moderator reporter reviewer approver anonymous clerk cashier customer
	employee officer director teacher student doctor nurse engineer assistant visitor subscriber superuser librarian
	админ менеджер редактор гость оператор аудитор бухгалтер кассир руководитель владелец модератор директор читатель наблюдатель
	сотрудник пользователь клиент специалист начальник аналитик разработчик 管理员 管理者`)

func isRoleWord(word string) bool {
	return word == "user" || word == "administrator" || word == "администратор" || slices.Contains(roleWords, word)
}

// looksLikeRole is false for "Manage members" and "admin.users", which are about roles.
func looksLikeRole(name string) bool {
	if len(name) > 60 || strings.Contains(name, "/") && !strings.Contains(name, " ") || looksLikePermission(name) && !strings.Contains(strings.ToLower(name), "only") {
		return false
	}
	return slices.ContainsFunc(wordsOf(name), func(word string) bool {
		return word == "user" || word == "role" || slices.ContainsFunc(roleWords, func(role string) bool { return strings.Contains(word, role) })
	})
}

// looksLikePermission finds "view orders", "orders.view" and "can_edit".
func looksLikePermission(name string) bool {
	words := wordsOf(name[:min(len(name), 200)])
	isVerb := func(word string) bool {
		return layout.IsRightWord(word) && !strings.HasPrefix(word, "admin") && word != "store"
	}
	if len(words) == 0 {
		return false
	}
	last := words[len(words)-1]
	isAgent := len(words) > 1 && !isVerb(last) && slices.ContainsFunc(roleWords, func(role string) bool {
		return last == role && role != "member" && role != "customer" && role != "employee"
	})
	return (isVerb(words[0]) || words[0] == "can" || words[0] == "perm") && !isAgent || isVerb(last) || last == "access" && strings.HasSuffix(name, "_access")
}

// namesRight finds the title of a column that is one right: "Read", "perm_write", "can delete", "R".
func namesRight(title string) bool {
	words := slices.DeleteFunc(wordsOf(title), func(word string) bool {
		return slices.Contains([]string{"can", "perm", "allow", "may", "is", "has", "access", "permission", "priv", "only"}, word)
	})
	return len(words) == 1 && (layout.IsRightWord(words[0]) || len(words[0]) == 1 && letters[rune(words[0][0])] != "")
}

func isNumber(cell string) bool { return cell != "" && strings.Trim(cell, "0123456789") == "" }

func count[T any](items []T, is func(T) bool) (n int) {
	for _, item := range items {
		if is(item) {
			n++
		}
	}
	return n
}

func most[T any](items []T, is func(T) bool) bool { return count(items, is)*2 > len(items) }
func all[T any](items []T, is func(T) bool) bool  { return count(items, is) == len(items) }
